"""Laying a trip on the corridor: the stretches that it runs there, with a time at every station."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..passing_times import Timing, timings_at
from .geography import Shape, distance, is_on_the_way
from .stops import Stops
from .trips import BLANK, StopTime, Trip


class UnusableTripError(Exception):
    """Its text says why, to follow 'trips'."""


class Journey(NamedTuple):
    """One stretch in one direction."""

    stations: list[int]
    timings: list[Timing]
    passes_an_end: bool


class _Call(NamedTuple):
    time: StopTime
    passes: bool = False


class Placer:
    def __init__(
        self, line: Sequence[int], posts: Sequence[float], stops: Stops, beyond: Mapping[int, set[int]]
    ) -> None:
        self.line, self.posts, self.stops, self.beyond = line, posts, stops, beyond
        self.position = {station: at for at, station in enumerate(line)}

    def journeys(self, trip: Trip, shape: Shape | None) -> list[Journey]:
        calls = self._with_passed_ends(_merged_platforms(trip.stop_times()), shape)
        stretches = list(self._stretches(calls))
        return [self._journey(calls, stretch, shape) for stretch in stretches]

    def _with_passed_ends(self, times: list[StopTime], shape: Shape | None) -> list[_Call]:
        calls = [_Call(time) for time in times[:1]]
        for near, far in pairwise(times):
            passed = self._passed_ends(near.station, far.station, shape)
            calls += [*(_Call(StopTime(end, BLANK, BLANK), passes=True) for end in passed), _Call(far)]
        return calls

    def _passed_ends(self, near: int, far: int, shape: Shape | None) -> list[int]:
        """The ends of the corridor that lie between two successive stops."""
        ends = self.line[0], self.line[-1]
        for entrance, way_out in ends, ends[::-1]:
            enters, leaves = near in self.beyond[entrance], far in self.beyond[way_out]
            starts = enters or (near in self.position and near != way_out)
            finishes = leaves or (far in self.position and far != entrance)
            passed = [entrance] * enters + [way_out] * leaves
            if starts and finishes and passed:
                points = [self.stops.point(station) for station in (near, *passed, far)]
                if shape and shape.post(points[0]) is not None and shape.post(points[-1]) is not None:
                    # A shape that only joins the stops with straight lines says nothing of the track.
                    along = shape.between(points[0], points[-1]) or 0
                    bends = along > 1.001 * distance(points[0], points[-1])
                    if bends and any(shape.post(point) is None for point in points):
                        continue
                    if bends and is_on_the_way(points, along):
                        return passed
                if is_on_the_way(points):
                    return passed
        return []

    def _stretches(self, calls: list[_Call]) -> Iterator[list[int]]:
        """The calls on the corridor, split where the trip turns back or goes round by another line."""
        at = {n: self.position[call.time.station] for n, call in enumerate(calls) if call.time.station in self.position}
        stretch: list[int] = []
        for near, far in pairwise(at):
            stays = at[near] != at[far] and (
                far == near + 1
                or is_on_the_way(
                    [self.stops.point(call.time.station) for call in calls[near : far + 1]],
                    abs(self.posts[at[far]] - self.posts[at[near]]),
                )
            )
            if stretch and (not stays or (at[far] - at[near]) * (at[near] - at[stretch[0]]) < 0):
                yield stretch
                stretch = []
            if stays:
                stretch = [*(stretch or [near]), far]
        if stretch:
            yield stretch

    def _journey(self, calls: list[_Call], stretch: list[int], shape: Shape | None) -> Journey:
        timed = [n for n, call in enumerate(calls) if call.time.arrival != BLANK]
        low = max((n for n in timed if n <= stretch[0]), default=None)
        high = min((n for n in timed if n >= stretch[-1]), default=None)
        if low is None or high is None:
            raise UnusableTripError("with no time at the first or last stop")
        clock = [time for n in timed if low <= n <= high for time in calls[n].time[1:]]
        if clock != sorted(clock):
            raise UnusableTripError("whose times go backwards")
        first, last = (self.position[calls[n].time.station] for n in (stretch[0], stretch[-1]))
        way = 1 if first < last else -1
        km = {n: way * self.posts[self.position[calls[n].time.station]] for n in stretch}
        km.setdefault(low, km[stretch[0]] - self._length(calls[low : stretch[0] + 1], shape))
        km.setdefault(high, km[stretch[-1]] + self._length(calls[stretch[-1] : high + 1], shape))
        for near, far in pairwise(stretch):  # a stop that is not a station of the corridor still times the train
            steps = [self._length(calls[n : n + 2], None) for n in range(near, far)] if far > near + 1 else []
            for n, done in enumerate(accumulate(steps[:-1]), near + 1):
                km[n] = km[near] + (km[far] - km[near]) * done / sum(steps)
        known = [Timing(km[n], *calls[n].time[1:]) for n in timed if n in km]
        route = range(first, last + way, way)
        timings = timings_at([way * self.posts[at] for at in route], known)
        return Journey([self.line[at] for at in route], timings, any(calls[n].passes for n in stretch))

    def _length(self, calls: list[_Call], shape: Shape | None) -> float:
        legs = pairwise(self.stops.point(call.time.station) for call in calls)
        return sum((shape and shape.between(*leg)) or max(distance(*leg), 0.001) for leg in legs)


def _merged_platforms(times: list[StopTime]) -> list[StopTime]:
    """Two successive stop times at one station are one call."""
    merged: list[StopTime] = []
    for time in times:
        if not merged or merged[-1].station != time.station:
            merged.append(time)
        elif time.arrival != BLANK:
            merged[-1] = time if merged[-1].arrival == BLANK else merged[-1]._replace(departure=time.departure)
    return merged


def stops_beyond(line: Sequence[int], trips: Iterable[Trip]) -> dict[int, set[int]]:
    """For each end, the stops on its far side: those that trains reach from the corridor by calling at that end."""
    inside = set(line)
    beyond: dict[int, set[int]] = {line[0]: set(), line[-1]: set()}
    for trip in trips:
        if beyond.keys().isdisjoint(trip.stations()):
            continue
        stations = [time.station for time in _merged_platforms(trip.stop_times())]
        for order in stations, stations[::-1]:
            on_line = [at for at, station in enumerate(order) if station in inside]
            if len(on_line) > 1 and order[on_line[0]] in beyond:
                beyond[order[on_line[0]]].update(order[: on_line[0]])
    return beyond
