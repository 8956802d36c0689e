"""The bargain over the schedule: Pareto elimination, and the pairs of offers that each side would accept.

Among undominated schedules, what the agency gains the railroad loses. So the agency's payoff identifies a point of a
frontier, and the acceptable answers to an offer are a range, which is found by bisection and never listed.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from operator import neg

from .outcome import Pairs

Point = tuple[Fraction, Fraction]
"""The agency's payoff and the railroad's."""


class Frontier:
    """The schedules that are not Pareto dominated for one type of railroad, nor worse for it than breaking off."""

    def __init__(self, points: Mapping[str, Point], passenger: Fraction, freight: Fraction) -> None:
        best = dict(_undominated(points.values()))
        self.members = {name: agency for name, (agency, railroad) in points.items() if best.get(agency) == railroad}
        """The agency's payoff from each, in the order given."""
        self._agency, railroad = list(best), list(best.values())
        # As the agency's offer gets better for it, both of its bounds on the railroad's offer tighten.
        self._answers: dict[Fraction, tuple[Fraction, Fraction | None]] = {}
        waiting = [-freight * payoff for payoff in railroad]
        falling = list(map(neg, railroad))
        for offer, agency in enumerate(self._agency):
            boldest = bisect_left(self._agency, passenger * agency)  # (16.2)
            first = max(boldest, bisect_left(waiting, falling[offer]))  # (16.1)
            is_best = bisect_right(falling, waiting[boldest]) - 1 == offer
            self._answers[agency] = self._agency[first], self._agency[boldest] if is_best else None

    def least_counter(self, offer: Fraction) -> Fraction:
        """The least that a counter-offer may leave the agency, in an acceptable pair with its `offer`."""
        return self._answers[offer][0]

    def stationary_counter(self, offer: Fraction) -> Fraction | None:
        """The railroad's best acceptable counter-offer, if `offer` is in turn the agency's best against that."""
        return self._answers[offer][1]


def acceptable_pairs(frontiers: Sequence[Frontier]) -> tuple[Pairs, ...]:
    """Those that hold for all these types. Of schedules that give everyone the same, the first stands for all."""
    names: dict[Fraction, str] = {}
    for name, payoff in frontiers[0].members.items():
        if all(name in frontier.members for frontier in frontiers):
            names.setdefault(payoff, name)
    offers, pairs = sorted(names), []
    for offer in offers:
        first = bisect_left(offers, max(frontier.least_counter(offer) for frontier in frontiers))
        counter, *others = (frontier.stationary_counter(offer) for frontier in frontiers)
        stationary = names.get(counter) if counter is not None and all(other == counter for other in others) else None
        pairs.append(Pairs(names[offer], names[offers[first]], len(offers) - first, stationary))
    return tuple(pairs)


def chosen(pairs: Sequence[Pairs]) -> Pairs | None:
    """The agency opens, with its favourite of the stationary pairs or, if there are none, of all."""
    stationary = [each for each in pairs if each.stationary_counter is not None]
    return (stationary or pairs)[-1] if pairs else None


def _undominated(points: Iterable[Point]) -> list[Point]:
    """From the railroad's favourite to the agency's."""
    kept: list[Point] = []
    # Floats settle nearly every comparison, and far sooner than fractions.
    for point in sorted(points, key=lambda point: (float(point[0]), point), reverse=True):
        if point[1] > kept[-1][1] if kept else point[1] >= 0:
            kept.append(point)
    return kept[::-1]
