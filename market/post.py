"""Carries messages between agents on the SimPy clock, holds them to the protocol, and keeps the log."""

import simpy

from ..protocols.machine import Conversation, Protocol, Side
from ..protocols.messages import PROVIDER, Message, Move
from .setup import MarketSettings
from .timing import TICKS, ticks


class Post:
    def __init__(self, clock: simpy.Environment, settings: MarketSettings) -> None:
        self.clock = clock
        self.log: list[Message] = []
        self.transit, self.thinking = ticks(settings.message_time), ticks(settings.reply_time)

    def send(self, request: str, round_: int, sender: str, recipient: str, move: Move, after: int = 0) -> simpy.Event:
        """Send a move some ticks from now. The event fires with the message when it arrives."""
        time = (self.clock.now + after) / TICKS
        message = Message(len(self.log) + 1, time, request, round_, sender, recipient, *move)
        self.log.append(message)
        return simpy.Timeout(self.clock, after + self.transit, message)


class Channel(Conversation):
    """One request's conversation with the provider."""

    def __init__(self, post: Post, protocol: Protocol, request: str) -> None:
        super().__init__(protocol)
        self._post, self._request = post, request

    def to_provider(self, move: Move) -> simpy.Event:
        self.advance(Side.OPERATOR, move)
        return self._post.send(self._request, self.round, self._request, PROVIDER, move)

    def to_operator(self, move: Move, *, at_once: bool = False) -> simpy.Event:
        """The provider takes its time over a reply."""
        self.advance(Side.PROVIDER, move)
        after = 0 if at_once else self._post.thinking
        return self._post.send(self._request, self.round, PROVIDER, self._request, move, after)
