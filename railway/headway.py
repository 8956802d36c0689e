"""The headway rule, and the conflicts that it finds in a timetable."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .corridor import Corridor
from .path import Train, leg_times

NEVER = 1 << 40
"""Later than any time."""

Passage = tuple[int, int, int]
"""A train's entry to a section, its exit, and its way."""


def allowed_exits(entry: int, way: int, other: Passage, headway: int) -> tuple[int, int]:
    """The earliest and latest exit that keep the headway to another train on the track; none if they cross."""
    other_entry, other_exit, other_way = other
    if way != other_way:
        return (-NEVER, NEVER) if entry >= other_exit + headway else (-NEVER, other_entry - headway)
    follows, leads = entry >= other_entry + headway, entry <= other_entry - headway
    # With no headway, a train that enters together with the other may be first or second.
    earliest = -NEVER if leads else other_exit + headway if follows else NEVER
    latest = NEVER if follows else other_exit - headway if leads else -NEVER
    return earliest, latest


def keeps_headway(passage: Passage, other: Passage, headway: int) -> bool:
    earliest, latest = allowed_exits(passage[0], passage[2], other, headway)
    return earliest <= passage[1] <= latest


class Conflict(NamedTuple):
    section: int
    first: str
    second: str
    entry: int
    """When the second train enters the section."""


def conflicts(corridor: Corridor, trains: Iterable[Train]) -> Iterator[Conflict]:
    """Every pair of trains that breaks a headway, track by track."""
    tracks: defaultdict[int, list[tuple[Passage, str]]] = defaultdict(list)
    for train in trains:
        for leg, times in zip(corridor.route(train.origin, train.destination), leg_times(train), strict=True):
            tracks[leg.track].append(((*times, leg.way), train.name))
    for track in sorted(tracks):
        headway = corridor.leg(track // 2, 1).headway
        near: list[tuple[Passage, str]] = []
        for passage, name in sorted(tracks[track]):
            near = [(other, ahead) for other, ahead in near if other[1] + headway > passage[0]]
            for other, ahead in near:
                if not keeps_headway(passage, other, headway):
                    yield Conflict(track // 2, ahead, name, passage[0])
            near.append((passage, name))
