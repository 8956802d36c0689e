"""Prioritised fuzzy constraints: how content an operator is with each value, and the levels it concedes through."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import skfuzzy

from ..protocols.messages import CHARGE, time_attributes
from ..railway.path import Path
from ..railway.tariff import cents
from .request import Request, Shape, Wish

DECIMALS = 9
"""Memberships and satisfactions are rounded to this before they are compared."""

_POWER = {"linear": 1, "quadratic": 2}


class Level(NamedTuple):
    """One constraint on an attribute, and the satisfaction that every value within it gives at least."""

    attribute: str
    low: int
    high: int
    satisfaction: float


class Preferences:
    """An operator's private view of one request."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.wishes = request.wishes()
        self._top_priority = max(wish.priority for wish in self.wishes.values())
        self.levels = {name: self._levels(name, wish) for name, wish in self.wishes.items()}
        """By attribute, from the most preferred down to the last that the threshold allows."""

    def satisfaction(self, values: Mapping[str, int]) -> float:
        """That of the least satisfied among these attributes."""
        return min(self.satisfaction_with(name, value) for name, value in values.items())

    def value(self, path: Path) -> int:
        """A path's worth to the operator, in cents: its highest charge, scaled by its satisfaction with the times."""
        return self.value_at(self.satisfaction(time_attributes(path.start, path.dwell, path.run)))

    def value_at(self, satisfaction: float) -> int:
        return cents(self.request.charge.max * satisfaction)

    def limits(self) -> dict[str, tuple[int, int]]:
        """The constraints once everything is conceded."""
        return {name: (levels[-1].low, levels[-1].high) for name, levels in self.levels.items()}

    def boxes(self) -> list[tuple[float, dict[str, tuple[int, int]]]]:
        """Each satisfaction that the times can give, from 1 down, with the widest constraints that keep it."""
        times = [level for name, levels in self.levels.items() if name != CHARGE for level in levels]
        box, boxes = {}, {}
        for level in sorted(times, key=lambda level: -level.satisfaction):
            box[level.attribute] = level.low, level.high
            boxes[level.satisfaction] = dict(box)
        return list(boxes.items())

    def satisfaction_with(self, attribute: str, value: int) -> float:
        wish = self.wishes[attribute]
        if value == wish.best or (attribute == CHARGE and value < wish.best):
            return 1.0
        room = wish.max - wish.best if value > wish.best else wish.best - wish.min
        return self._weigh(wish, _membership(abs(value - wish.best), room, self.request.shape))

    def _weigh(self, wish: Wish, membership: float) -> float:
        return round(1 - wish.priority / self._top_priority * (1 - membership), DECIMALS)

    def _levels(self, name: str, wish: Wish) -> list[Level]:
        if name == CHARGE:
            caps = [*range(wish.best, wish.max, self.request.charge.step), wish.max]
            levels = [Level(name, 0, cap, self.satisfaction_with(name, cap)) for cap in caps]
        else:
            cuts = _cuts(wish.best - wish.min, wish.max - wish.best, self.request.shape)
            levels = [
                Level(name, wish.best + low, wish.best + high, self._weigh(wish, grade)) for grade, low, high in cuts
            ]
        return [level for level in levels if level.satisfaction >= self.request.threshold]


@lru_cache(maxsize=1 << 16)
def _membership(distance: int, room: int, shape: Shape) -> float:
    """The membership of a value this far from the best, with this much room up to the limit on its side."""
    if distance > room:
        return 0.0
    remoteness = skfuzzy.trimf(np.array([distance]), [0, room, room]) if distance else np.zeros(1)
    return round(float(skfuzzy.fuzzy_not(remoteness ** _POWER[shape])[0]), DECIMALS)


@lru_cache(maxsize=1 << 12)
def _cuts(below: int, above: int, shape: Shape) -> list[tuple[float, int, int]]:
    """Each distinct membership from 1 down, with the offsets from the best value that have at least as much."""
    offsets = np.arange(-below, above + 1)
    grades = np.array([_membership(abs(x), above if x > 0 else below, shape) for x in offsets.tolist()])
    cuts = []
    for grade in sorted(set(grades.tolist()), reverse=True):
        # scikit-fuzzy's cut leaves out values at the level itself, so cut half a rounding step below it.
        inside = offsets[skfuzzy.lambda_cut(grades, grade - 0.5 * 10**-DECIMALS) == 1]
        cuts.append((grade, int(inside[0]), int(inside[-1])))
    return cuts
