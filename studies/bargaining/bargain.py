"""The whole bargain, as a function of its rules and a sequence of schedules."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from random import Random

from .outcome import BOTH, CostType, Outcome, Pairs, Payoffs, PricedSchedule, Settlement
from .pairs import Frontier, acceptable_pairs, chosen
from .payment import ONE, PaymentGame, Stakes, Terms, exact
from .setup import Rules, Schedule


class Bargain:
    """Each schedule gets its payment, and the sides then choose among them. The names must differ."""

    def __init__(self, rules: Rules, schedules: Sequence[Schedule]) -> None:
        self.rules, self.game, self.private = rules, PaymentGame(rules.discount), rules.belief is not None
        self.belief = ONE if rules.belief is None else exact(rules.belief)
        chances: dict[CostType, Fraction] = {"high": self.belief, "low": 1 - self.belief}
        self.chances: dict[CostType, Fraction] = (
            {cost_type: chance for cost_type, chance in chances.items() if chance} if self.private else {"known": ONE}
        )
        """A type that has no chance has no say."""
        self.schedules = schedules
        self.stakes = {
            each.name: Stakes.of(each.utility, each.cost, low_cost(rules, each) if self.private else None)
            for each in schedules
        }
        priced = ((name, self.game.terms(rules.opens, stakes, self.belief)) for name, stakes in self.stakes.items())
        self.terms = {name: terms for name, terms in priced if terms}
        """For the schedules that allow an agreement."""
        self._frontiers: dict[CostType, Frontier] = {each: self._frontier(each) for each in self.chances}
        self._common = acceptable_pairs(list(self._frontiers.values()))

    @cached_property
    def offers(self) -> tuple[str, str] | None:
        """The schedule that the agency offers, and the one that the railroad would offer in return."""
        if pair := chosen(self._common):
            return pair.offer, pair.stationary_counter or pair.offer
        favourite = max(self.terms, key=lambda name: self.terms[name].agency_payoff, default=None)
        return None if favourite is None else (favourite, favourite)

    def nearest(self) -> str:
        """The schedule that comes nearest to allowing an agreement."""
        lowest = list(self.chances)[-1]
        return max(self.stakes, key=lambda name: self.stakes[name].utility - self.stakes[name].cost(lowest))

    def outcome(self) -> Outcome:
        schedules = {each.name: self._priced(each) for each in self.schedules}
        if self.offers is None:
            return Outcome(schedules=tuple(schedules.values()))
        name = self.offers[0]
        terms, stakes = self.terms[name], self.stakes[name]
        freight = sum(chance * terms.deal(cost_type).payoff for cost_type, chance in self.chances.items())
        return Outcome(
            schedule=name,
            payment=float(terms.offer),
            payoffs=Payoffs(float(terms.agency_payoff), float(freight)),
            first_mover_effect=self._first_mover_effect(stakes),
            types={cost_type: self._settlement(cost_type, stakes, terms) for cost_type in self.chances},
            threshold=schedules[name].threshold,
            regime=schedules[name].regime,
            pooling_equilibrium=bool(self._common) if self.private else None,
            stationary=any(each.stationary_counter for each in self._common) if self.private else None,
            high_cost_loses="high" in self.chances and terms.high.payoff < 0,
            pairs=self._pairs() if self.private else {},
            schedules=tuple(schedules.values()),
        )

    def _frontier(self, cost_type: CostType) -> Frontier:
        points = {name: (terms.agency_payoff, terms.deal(cost_type).payoff) for name, terms in self.terms.items()}
        return Frontier(points, self.game.passenger, self.game.freight)

    def _pairs(self) -> dict[str, tuple[Pairs, ...]]:
        return {name: acceptable_pairs([each]) for name, each in self._frontiers.items()} | {BOTH: self._common}

    def _settlement(self, cost_type: CostType, stakes: Stakes, terms: Terms) -> Settlement:
        deal = terms.deal(cost_type)
        paid = (None, None) if deal.payment is None else (float(deal.payment), deal.round)
        return Settlement(float(self.chances[cost_type]), float(stakes.cost(cost_type)), *paid, float(deal.payoff))

    def _first_mover_effect(self, stakes: Stakes) -> float | None:
        offered, asked = (self.game.terms(opens, stakes, self.belief) for opens in ("passenger", "freight"))
        # A share of next to nothing says nothing, and may be too large for a float.
        return float(asked.offer / offered.offer - 1) if offered and asked and offered.offer > 1e-9 else None

    def _priced(self, schedule: Schedule) -> PricedSchedule:
        name, stakes, terms = schedule.name, self.stakes[schedule.name], self.terms.get(schedule.name)
        given = name, schedule.utility, schedule.cost, float(stakes.low) if self.private else schedule.low_cost
        if terms is None:
            return PricedSchedule(*given)
        threshold = self.game.threshold(stakes) if self.private else None
        return PricedSchedule(
            *given,
            payment=float(terms.offer),
            passenger_payoff=float(terms.agency_payoff),
            freight_payoff=float(terms.high.payoff),
            low_cost_payoff=float(terms.low.payoff) if self.private else None,
            threshold=None if threshold is None else float(threshold),
            regime=terms.regime if self.private else None,
            undominated=tuple(cost_type for cost_type, each in self._frontiers.items() if name in each.members),
        )


def low_cost(rules: Rules, schedule: Schedule) -> float | None:
    """Its own, or else the rules' share of its cost. A cost below 0 is a saving, and grows by as much."""
    if schedule.low_cost is not None or rules.low_cost_share is None:
        return schedule.low_cost
    # Drawn by name, so that a schedule keeps its share when others come or go.
    share = exact(Random(f"{rules.seed} {schedule.name}").uniform(*rules.low_cost_share))
    cost = exact(schedule.cost)
    return float(cost - (1 - share) * abs(cost))
