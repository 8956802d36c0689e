"""Carries messages between agents on the SimPy clock, holds them to the protocol, and keeps the log."""

from typing import Any

import simpy

from ..agents.operator import Operator
from ..agents.provider import Provider
from ..protocols.bsbp import BSBP
from ..protocols.machine import Conversation, Side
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


class Negotiation:
    """One operator's conversation with the provider. `closed` fires with its last message."""

    def __init__(self, post: Post, provider: Provider, operator: Operator) -> None:
        self.closed = post.clock.event()
        self._post, self._provider, self._operator = post, provider, operator
        self._name = operator.request.name
        self._conversation = Conversation(BSBP)
        self._from_operator(operator.open())

    def _from_operator(self, move: Move) -> None:
        self._conversation.advance(Side.OPERATOR, move)
        delivery = self._post.send(self._name, self._conversation.round, self._name, PROVIDER, move)
        delivery.callbacks.append(self._to_provider)

    def _to_provider(self, delivery: Any) -> None:
        move = self._provider.answer(delivery.value)
        if move is None:
            self.closed.succeed(delivery.value)
            return
        self._conversation.advance(Side.PROVIDER, move)
        reply = self._post.send(self._name, self._conversation.round, PROVIDER, self._name, move, self._post.thinking)
        reply.callbacks.append(self._to_operator)

    def _to_operator(self, delivery: Any) -> None:
        self._from_operator(self._operator.answer(delivery.value))
