"""The pairs of utilities that two operators can reach on a line while everyone else stays put."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, product

from .line import Line

Point = tuple[Fraction, Fraction]


def region(line: Line, one: str, other: str) -> Iterator[list[tuple[float, float]]]:
    """Convex polygons whose union is the region, for both running. Some may be mere segments or points."""
    pieces = [
        [
            ends
            for curve in line.open_to(name, (one, other))
            for ends in pairwise(curve.times * (1 + (not curve.slopes)))
        ]
        for name in (one, other)
    ]
    for (left, right), (low, high) in product(*pieces):
        box = [(left, low), (right, low), (right, high), (left, high)]
        for sign, gap in (1, line.gap(one, other)), (-1, line.gap(other, one)):
            corners = _clipped(box, [sign * (second - first) - gap for first, second in box])
            if corners:
                yield [
                    (float(line.real[one].at(first)), float(line.real[other].at(second))) for first, second in corners
                ]


def _clipped(corners: list[Point], slack: list[Fraction]) -> list[Point]:
    """The part of a polygon where a linear slack, given at its corners, is not negative."""
    kept = []
    for (start, here), (end, there) in pairwise(zip([*corners, corners[0]], [*slack, slack[0]], strict=True)):
        if here >= 0:
            kept.append(start)
        if here * there < 0:
            share = here / (here - there)
            kept.append((start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])))
    return kept
