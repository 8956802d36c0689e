"""From the times that a timetable prints to a path in whole minutes, with a time at every station."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple


class Timing(NamedTuple):
    """A train at a point of its journey. Times are seconds from midnight."""

    km: float
    arrival: float
    departure: float


def timings_at(posts: Iterable[float], known: Sequence[Timing]) -> list[Timing]:
    """The train at each post. Between two known timings, whose km rise, it runs at a steady speed."""
    timings = []
    for km in posts:
        at = bisect_left(known, km, key=lambda timing: timing.km)
        after = known[at]
        if after.km != km:
            before = known[at - 1]
            time = before.departure + (after.arrival - before.departure) * (km - before.km) / (after.km - before.km)
            after = Timing(km, time, time)
        timings.append(after)
    return timings


def whole_minutes(timings: Sequence[Timing]) -> tuple[int, list[int], list[int]]:
    """The start, dwells and runs. Clock times are rounded, not durations, so that no error is carried along."""
    times = [(_minute(timing.arrival), _minute(timing.departure)) for timing in timings]
    dwells = [departure - arrival for arrival, departure in times]
    return times[0][0], dwells, [arrival - departure for (_, departure), (arrival, _) in pairwise(times)]


def _minute(seconds: float) -> int:
    return math.floor(round(seconds, 3) / 60 + 0.5)
