"""The passenger schedule against which the others are drawn up and measured. It does not depend on `max_delay`."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from . import slotted
from .demand import best_departures, preferred
from .fitting import Fitting, Timetable, spreads
from .setup import MOST_DELAY, Line
from .track import DOWN, UP, Run, Track

_WORK = 20_000
"""Runs tried in one search."""

Departures = tuple[tuple[int, int], ...]
"""Each train's slot and direction, in order of time."""


def baseline(line: Line) -> Timetable | None:
    """In order of departure. None if the trains could not be fitted together."""
    track, given, trains = slotted.track(line, line.passenger.speed), line.passenger.baseline, line.passenger.trains
    if given:
        slots = [[(time - line.day[0]) // line.slot for time in times] for times in (given.down, given.up)]
        return _with_waits(track, _in_order(slots))
    last = track.slots - track.duration
    if not trains or trains > last + 1:
        return None
    wishes = [preferred(line, travel) for travel in (line.demand.down, line.demand.up)]
    return _without_waits(track, _in_order([best_departures(each, trains, last) for each in wishes]))


def _in_order(slots: Sequence[Sequence[int]]) -> Departures:
    return tuple(sorted((slot, direction) for direction in (DOWN, UP) for slot in slots[direction]))


@lru_cache(maxsize=64)
def _without_waits(track: Track, ideal: Departures) -> Timetable | None:
    """Each train in turn takes the nearest departure from which it need not stop."""

    def options(before: Sequence[Run]) -> Iterator[Run]:
        slot, direction = ideal[len(before)]
        for departure in sorted(range(track.slots - track.duration + 1), key=lambda other: abs(other - slot)):
            yield Run(direction, departure, (0,) * len(track.tracks))

    runs = next(Fitting(track, len(ideal), _WORK).timetables(options), None)
    return runs and tuple(sorted(runs, key=lambda run: (run.departure, run.direction)))


@lru_cache(maxsize=64)
def _with_waits(track: Track, departures: Departures) -> Timetable | None:
    """The departures are kept. The longest wait is as short as the search finds, and earlier trains wait least."""

    def options(longest: int, before: Sequence[Run]) -> Iterator[Run]:
        slot, direction = departures[len(before)]
        for delay in range(longest + 1):
            yield from (Run(direction, slot, waits) for waits in spreads(delay, len(track.tracks)))

    searches_left = 5
    for longest in range(MOST_DELAY + 1):
        fitting = Fitting(track, len(departures), _WORK)
        runs = next(fitting.timetables(partial(options, longest)), None)
        searches_left -= fitting.gave_up
        if runs or not searches_left:
            return runs
    return None
