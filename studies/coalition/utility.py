"""Piecewise-linear utilities of a departure time, in exact fractions."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from .setup import Departure

ZERO = Fraction(0)


def exact(number: float) -> Fraction:
    """The decimal that the user wrote, not the binary fraction nearest to it."""
    return Fraction(str(number))


@dataclass(frozen=True)
class Curve:
    """Linear between its points, and defined from the first to the last, both included. It may be a single point."""

    times: tuple[Fraction, ...]
    values: tuple[Fraction, ...]

    @classmethod
    def through(cls, points: Mapping[int, float]) -> "Curve":
        times = sorted(points)
        return cls(tuple(map(Fraction, times)), tuple(exact(points[time]) for time in times))

    @cached_property
    def slopes(self) -> list[Fraction]:
        points = zip(self.times, self.values, strict=True)
        return [(after - before) / (end - start) for (start, before), (end, after) in pairwise(points)]

    def at(self, time: Fraction) -> Fraction:
        place = bisect_left(self.times, time)
        if self.times[place] == time:
            return self.values[place]
        return self.values[place] - self.slopes[place - 1] * (self.times[place] - time)

    def rescaled(self, origin: Fraction, factor: Fraction) -> "Curve":
        return Curve(self.times, tuple((value - origin) * factor for value in self.values))

    def between(self, start: Fraction, end: Fraction) -> "Curve":
        times = tuple(sorted({start, end, *(time for time in self.times if start < time < end)}))
        return Curve(times, tuple(map(self.at, times)))

    def outside(self, blocked: Iterable[tuple[Fraction, Fraction]]) -> Iterator["Curve"]:
        """What is left without these open intervals."""
        start, end = self.times[0], self.times[-1]
        for low, high in sorted(blocked):
            if low < high and start < high and low < end:
                if start <= low:
                    yield self.between(start, low)
                start = high
            if start > end:
                return
        yield self.between(start, end)

    def at_least(self, floor: Fraction) -> Iterator["Curve"]:
        """The parts that reach a value."""
        pieces = zip(pairwise(self.times), pairwise(self.values), self.slopes, strict=True)
        crossings = [
            start + (floor - a) / slope for (start, _), (a, b), slope in pieces if (a - floor) * (b - floor) < 0
        ]
        kept: list[Fraction] = []
        for time in sorted([*self.times, *crossings]):
            if self.at(time) >= floor:
                kept.append(time)
            elif kept:
                yield self.between(kept[0], kept[-1])
                kept = []
        if kept:
            yield self.between(kept[0], kept[-1])

    def concave_parts(self) -> list["Curve"]:
        bends = [time for time, (a, b) in zip(self.times[1:], pairwise(self.slopes), strict=False) if b > a]
        return [self.between(*ends) for ends in pairwise([self.times[0], *bends, self.times[-1]])]


def triangle(window: tuple[int, int], ideal: int, peak: float) -> dict[int, float]:
    return dict(sorted((dict.fromkeys(window, 0.0) | {ideal: peak}).items()))


def declared_utility(train: Departure) -> Curve:
    return Curve.through(triangle(train.window, train.ideal, train.declared))
