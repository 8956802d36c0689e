"""`bsbp`: in turn, each operator negotiates with the provider."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from ...agents.concession import Strategy, least_loss
from ...agents.operator import Operator
from ...agents.provider import Provider
from ...protocols.bsbp import BSBP
from ...protocols.messages import MessageType, Move
from ..model import Market
from ..post import Channel, Post


class Negotiated(Market):
    strategies: Mapping[str, Strategy] = MappingProxyType({})
    """By the name of the request."""

    def _serve(self) -> None:
        name, waited = self._next_in_turn()
        operator = Operator(self, self.venue.preferences[name], self.strategies.get(name, least_loss))
        (last,) = self._deliver([Negotiation(self.post, self.provider, operator).closed])
        if last.type is MessageType.DEAL:
            self._agree(name, last.round, waited)
        else:
            reason = "Its strategy gave up while it could still concede." if operator.could_concede else None
            self._fail(name, last.round, waited, reason)


class Negotiation:
    """One operator's conversation with the provider. `closed` fires with its last message."""

    def __init__(self, post: Post, provider: Provider, operator: Operator) -> None:
        self.closed = post.clock.event()
        self._provider, self._operator = provider, operator
        self._channel = Channel(post, BSBP, operator.request.name)
        self._from_operator(operator.open())

    def _from_operator(self, move: Move) -> None:
        self._channel.to_provider(move).callbacks.append(self._to_provider)

    def _to_provider(self, delivery: Any) -> None:
        move = self._provider.answer(delivery.value)
        if move is None:
            self.closed.succeed(delivery.value)
        else:
            self._channel.to_operator(move).callbacks.append(self._to_operator)

    def _to_operator(self, delivery: Any) -> None:
        self._from_operator(self._operator.answer(delivery.value))
