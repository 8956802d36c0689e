"""Distances on the ground: in a straight line, and along the feed's shapes."""

import math
from array import array
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

from ..problems import fatal
from .feed import Feed

Point = tuple[float, float]
"""Latitude and longitude in degrees."""

_EARTH_KM = 6371.0088
NEAR_KM = 0.5
"""How far from its track a station's coordinates may lie."""
_DETOUR = 1.5


def parse_point(latitude: str, longitude: str) -> Point | None:
    try:
        north, east = float(latitude.replace(",", ".")), float(longitude.replace(",", "."))
    except ValueError:
        return None
    return (north, east) if abs(north) <= 90 and abs(east) <= 180 else None


def distance(one: Point, other: Point) -> float:
    """The great-circle km."""
    north, east, far_north, far_east = map(math.radians, (*one, *other))
    across = math.cos(north) * math.cos(far_north) * math.sin((far_east - east) / 2) ** 2
    return 2 * _EARTH_KM * math.asin(min(1, math.sqrt(math.sin((far_north - north) / 2) ** 2 + across)))


def length(points: Sequence[Point]) -> float:
    return sum(distance(*pair) for pair in pairwise(points))


def is_on_the_way(points: Sequence[Point], straight: float | None = None) -> bool:
    """Whether going by the inner points is no great detour between the outer two."""
    return length(points) <= _DETOUR * (distance(points[0], points[-1]) if straight is None else straight)


class Shape:
    def __init__(self, points: np.ndarray) -> None:
        self.points = points
        steps = [distance(*pair) for pair in pairwise(points.tolist())]
        self.km = np.concatenate([[0], np.cumsum(steps)])

    def post(self, point: Point) -> float | None:
        """The km along the shape at which it comes nearest to a point, if it comes near."""
        flat = np.radians(self.points - point) * _EARTH_KM * (1, math.cos(math.radians(point[0])))
        starts, steps = flat[:-1], np.diff(flat, axis=0)
        shares = np.clip(-(starts * steps).sum(1) / np.maximum((steps**2).sum(1), 1e-18), 0, 1)
        gaps = np.hypot(*(starts + shares[:, None] * steps).T)
        at = int(gaps.argmin())
        return float(self.km[at] + shares[at] * (self.km[at + 1] - self.km[at])) if gaps[at] <= NEAR_KM else None

    def between(self, one: Point, other: Point) -> float | None:
        """The km of track between two points, unless the shape misses one or gives an unlikely length."""
        near, far, straight = self.post(one), self.post(other), distance(one, other)
        if near is None or far is None:
            return None
        return abs(far - near) if 0.8 * straight <= abs(far - near) <= 4 * straight else None


def read_shapes(feed: Feed, wanted: Collection[str]) -> dict[str, Shape]:
    found: defaultdict[str, array[float]] = defaultdict(lambda: array("d"))
    columns = ("shape_id", "shape_pt_sequence", "shape_pt_lat", "shape_pt_lon")
    for line, (shape, sequence, latitude, longitude) in feed.rows("shapes.txt", columns) if wanted else ():
        if shape in wanted:
            point = parse_point(latitude, longitude)
            if point is None or not sequence.isdecimal():
                raise fatal(feed.at("shapes.txt", line), "a point needs coordinates and a sequence number")
            found[shape].extend((float(sequence), *point))
    tables = {shape: np.reshape(values, (-1, 3)) for shape, values in found.items() if len(values) > 3}
    return {shape: Shape(table[table[:, 0].argsort(kind="stable"), 1:]) for shape, table in tables.items()}
