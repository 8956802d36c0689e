"""Bargaining over departure times, without side payments. Nobody accepts less than the manager's schedule gives."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from .aims import PRODUCT, TOTAL, WORST_FIRST, Aim
from .line import Line
from .scheduling import Times, best_times
from .utility import ZERO

_ONE = Fraction(1)


class Bargain:
    def __init__(self, line: Line, operators: Sequence[str]) -> None:
        self.line, self.operators = line, operators
        self.fallback = line.utilities(line.before)
        self.best_gains = {name: self._best_gain(name) for name in operators}
        """The most that each can gain while no other loses."""

    def nash(self) -> Times:
        return self._best(PRODUCT, dict.fromkeys(self.operators, _ONE))

    def kalai_smorodinsky(self) -> Times:
        return self._best(WORST_FIRST, {name: gain and 1 / gain for name, gain in self.best_gains.items()})

    def egalitarian(self) -> Times:
        return self._best(WORST_FIRST, dict.fromkeys(self.operators, _ONE))

    def _best_gain(self, name: str) -> Fraction:
        times = self._best(TOTAL, dict.fromkeys(self.operators, ZERO) | {name: _ONE})
        return self.line.utilities(times)[name] - self.fallback[name]

    def _best(self, aim: Aim, weights: Mapping[str, Fraction]) -> Times:
        wishes = []
        for name, weight in weights.items():
            floor, clear = self.fallback[name], self.line.open_to(name, self.operators)
            gains = [part.rescaled(floor, weight) for curve in clear for part in curve.at_least(floor)]
            wishes.append(self.line.wish(name, gains, None if floor else ZERO))
        return self.line.before | best_times(aim, self.line.headway, wishes)
