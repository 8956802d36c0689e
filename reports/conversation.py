"""A market's log as lines of conversation, with long strings of RELAX rounds folded."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..market.setup import MarketSetup
from ..protocols.messages import Message, MessageType
from .narrator import Narrator

SHORTEST_FOLD = 3
"""Fewer RELAX rounds in a row read better in full."""


class Line(NamedTuple):
    messages: Sequence[Message]
    """Those that it tells: one, or several of one type and request."""
    text: str


def conversation(setup: MarketSetup, messages: Iterable[Message], *, fold: bool) -> Iterator[Line]:
    """Tell the messages, which must hold the whole of each negotiation that they touch."""
    narrators = {request.name: Narrator(setup.corridor, request) for request in setup.requests}
    for name, group in groupby(messages, lambda message: message.request):
        narrator, exchange, told = narrators[name], list(group), 0
        while told < len(exchange):
            end = _end_of_concessions(exchange, told) if fold else told
            if end - told >= 2 * SHORTEST_FOLD:
                sides = exchange[told:end:2], exchange[told + 1 : end : 2]
                yield from map(Line, sides, narrator.summarise(*sides))
                told = end
            else:
                yield Line([exchange[told]], narrator.tell(exchange[told]))
                told += 1


def _end_of_concessions(exchange: Sequence[Message], index: int) -> int:
    while [message.type for message in exchange[index : index + 2]] == [MessageType.RELAX, MessageType.FIND]:
        index += 2
    return index
