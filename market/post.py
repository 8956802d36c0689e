"""Carries messages between agents on the SimPy clock, holds them to the protocol, and keeps the log."""

import simpy

from ..agents.operator import Operator
from ..agents.provider import Provider
from ..protocols.bsbp import BSBP
from ..protocols.machine import Conversation, Side
from ..protocols.messages import PROVIDER, Message, Move


class Negotiation:
    """One operator's conversation with the provider. `closed` fires with its last message."""

    def __init__(self, clock: simpy.Environment, log: list[Message], provider: Provider, operator: Operator) -> None:
        self.closed = clock.event()
        self._clock, self._log, self._provider, self._operator = clock, log, provider, operator
        self._name = operator.request.name
        self._conversation = Conversation(BSBP)
        self._from_operator(operator.open())

    def _from_operator(self, move: Move) -> None:
        self._conversation.advance(Side.OPERATOR, move)
        self._send(self._name, PROVIDER, move).callbacks.append(self._to_provider)

    def _to_provider(self, delivery: simpy.Event) -> None:
        move = self._provider.answer(delivery.value)  # pyright: ignore[reportArgumentType]
        if move is None:
            self.closed.succeed(delivery.value)
        else:
            self._conversation.advance(Side.PROVIDER, move)
            self._send(PROVIDER, self._name, move).callbacks.append(self._to_operator)

    def _to_operator(self, delivery: simpy.Event) -> None:
        self._from_operator(self._operator.answer(delivery.value))  # pyright: ignore[reportArgumentType]

    def _send(self, sender: str, recipient: str, move: Move) -> simpy.Event:
        round_ = self._conversation.round
        message = Message(len(self._log) + 1, self._clock.now, self._name, round_, sender, recipient, *move)
        self._log.append(message)
        return self._clock.timeout(0, message)
