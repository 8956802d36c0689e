"""The corridor's stations in line order, and their kilometre posts, from the trips that run its whole length."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from .geography import Shape, distance, is_on_the_way, length
from .stops import Stops
from .trips import Trip

_SHORTEST_KM = 0.01


def through_pattern(trip: Trip, origin: int, destination: int) -> tuple[int, ...]:
    """The stations of a trip from one end to the other, in that order; the shorter way if it goes round."""
    if origin not in trip.stations() or destination not in trip.stations():
        return ()
    stations = [call.station for call in trip.stop_times()]
    ends = [at for at, station in enumerate(stations) if station in (origin, destination)]
    ways = [stations[near : far + 1] for near, far in pairwise(ends) if stations[near] == origin != stations[far]]
    return tuple(dict.fromkeys(min(ways, key=len, default=[])))


def line_order(patterns: Iterable[tuple[int, ...]], stops: Stops) -> list[int]:
    """The pattern with most stops, and the stops of the others wherever they lie on the way."""
    counts = Counter(patterns)
    fullest, *others = sorted(counts, key=lambda pattern: (-len(pattern), -counts[pattern], pattern))
    line = list(fullest)
    for pattern in others:
        before = pattern[0]
        for at, station in enumerate(pattern):
            if station not in line:
                after = next(later for later in pattern[at:] if later in line)
                _insert(line, station, range(line.index(before), line.index(after)), stops)
            if station in line:
                before = station
    return line


def _insert(line: list[int], station: int, sections: range, stops: Stops) -> None:
    ways = {at: [stops.point(stop) for stop in (line[at], station, line[at + 1])] for at in sections}
    best = min(ways, key=lambda at: length(ways[at]) - length(ways[at][::2]), default=None)
    if best is not None and is_on_the_way(ways[best]):
        line.insert(best + 1, station)


def kilometre_posts(line: Sequence[int], stops: Stops, shapes: Sequence[Shape]) -> tuple[list[float], int]:
    """The posts, and the number of sections measured along a shape. The rest are straight lines."""
    lengths, measured = [], 0
    for near, far in pairwise(map(stops.point, line)):
        along = next(filter(None, (shape.between(near, far) for shape in shapes)), None)
        lengths.append(max(along or distance(near, far), _SHORTEST_KM))
        measured += along is not None
    return [round(km, 3) for km in accumulate(lengths, initial=0.0)], measured
