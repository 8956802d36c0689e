"""Rubinstein's alternating offers, between a passenger agency and a freight railroad."""

from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from .machine import Protocol, Side
from .messages import MessageType

OTHER = {Side.PASSENGER: Side.FREIGHT, Side.FREIGHT: Side.PASSENGER}


class Proposal(NamedTuple):
    schedule: str
    payment: Fraction | None = None
    """None while the schedule itself is in question."""


class Move(NamedTuple):
    """What a side says, and the private reckoning behind it, which the other does not hear."""

    type: MessageType
    offer: Proposal | None = None
    """The one that it makes or answers."""
    gain: Fraction | None = None
    """What accepting is worth to it."""
    continuation: Fraction | None = None
    """What refusing is worth to it."""


class State(StrEnum):
    PASSENGER_PROPOSES = "the agency's turn to propose"
    FREIGHT_ANSWERS = "the railroad weighs an offer"
    FREIGHT_PROPOSES = "the railroad's turn to propose"
    PASSENGER_ANSWERS = "the agency weighs an offer"
    AGREED = "agreed"
    FAILED = "failed"


_PROPOSES = {Side.PASSENGER: State.PASSENGER_PROPOSES, Side.FREIGHT: State.FREIGHT_PROPOSES}
_ANSWERS = {Side.PASSENGER: State.PASSENGER_ANSWERS, Side.FREIGHT: State.FREIGHT_ANSWERS}


def alternating_offers(opener: Side) -> Protocol:
    """Whoever refuses an offer makes the next one, a round later, or breaks off."""
    moves: dict[tuple[str, Side, MessageType], str] = {}
    for side, other in OTHER.items():
        moves[_PROPOSES[side], side, MessageType.PROPOSE] = _ANSWERS[other]
        moves[_PROPOSES[side], side, MessageType.FAIL] = State.FAILED
        moves[_ANSWERS[side], side, MessageType.ACCEPT] = State.AGREED
        moves[_ANSWERS[side], side, MessageType.REJECT] = _PROPOSES[side]
    return Protocol(_PROPOSES[opener], moves, frozenset({MessageType.PROPOSE, MessageType.FAIL}))
