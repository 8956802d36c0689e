"""The two agents. Each accepts an offer only if it is worth as much as going on."""

from abc import ABC, abstractmethod
from fractions import Fraction

import mesa

from ...agents.agent import Agent
from ...protocols.alternating_offers import Move, Proposal
from ...protocols.machine import Side
from ...protocols.messages import MessageType
from .bargain import Bargain
from .outcome import CostType
from .payment import ONE, ZERO


class Bargainer(Agent, ABC):
    """It knows the game and its solution, but of the other side only what it hears."""

    side: Side

    def __init__(self, model: mesa.Model, bargain: Bargain, discount: Fraction, schedule: str) -> None:
        super().__init__(model)
        self.bargain, self.game, self.discount = bargain, bargain.game, discount
        self.schedule = schedule
        """The one that it offers while the schedule is in question."""
        self.belief = bargain.belief
        """The chance that the agency now gives to the high cost."""

    def propose(self, schedule: str | None, opening: bool) -> Move:
        """A schedule or, once that is settled, a payment for it. With nothing to gain it breaks off."""
        offer = Proposal(self.schedule) if schedule is None else Proposal(schedule, self._payment(schedule))
        if opening or self._has_hope(offer):
            return Move(MessageType.PROPOSE, offer)
        return Move(MessageType.FAIL, offer._replace(payment=None) if schedule else None)

    def answer(self, offer: Proposal) -> Move:
        if offer.payment is None:
            gain, later = self._worth(offer.schedule), self._worth(self.schedule)
        else:
            self._learn(offer.schedule, offer.payment)
            gain, later = self._gain(offer.schedule, offer.payment), self._prospect(offer.schedule)
        continuation = self.discount * max(ZERO, later)
        return Move(MessageType.ACCEPT if gain >= continuation else MessageType.REJECT, offer, gain, continuation)

    def _has_hope(self, offer: Proposal) -> bool:
        return self._worth(offer.schedule) >= 0 if offer.payment is None else self._can_agree(offer.schedule)

    @abstractmethod
    def _learn(self, schedule: str, payment: Fraction) -> None:
        """Revise the belief on hearing the other side's offer."""

    @abstractmethod
    def _worth(self, schedule: str) -> Fraction:
        """What it expects from the talks about this schedule's payment."""

    @abstractmethod
    def _payment(self, schedule: str) -> Fraction:
        """Its best offer or, if none can succeed, the utmost that it can afford."""

    @abstractmethod
    def _gain(self, schedule: str, payment: Fraction) -> Fraction: ...

    @abstractmethod
    def _prospect(self, schedule: str) -> Fraction:
        """What it expects from making the next payment offer itself."""

    @abstractmethod
    def _can_agree(self, schedule: str) -> bool: ...


class Agency(Bargainer):
    side = Side.PASSENGER

    def __init__(self, model: mesa.Model, bargain: Bargain, schedule: str) -> None:
        super().__init__(model, bargain, bargain.game.passenger, schedule)
        self._has_offered = False

    def propose(self, schedule: str | None, opening: bool) -> Move:
        self._has_offered = schedule is not None
        return super().propose(schedule, opening)

    def _learn(self, schedule: str, payment: Fraction) -> None:
        utility, high, _ = self.bargain.stakes[schedule]
        if self._has_offered:  # and been refused, as only the high type would
            self.belief = ONE
        elif utility < high:  # otherwise both types ask for the same
            self.belief = ONE if payment > utility else ZERO

    def _worth(self, schedule: str) -> Fraction:
        return self.bargain.terms[schedule].agency_payoff

    def _payment(self, schedule: str) -> Fraction:
        stakes = self.bargain.stakes[schedule]
        terms = self.game.terms("passenger", stakes, self.belief)
        return terms.offer if terms else stakes.utility

    def _gain(self, schedule: str, payment: Fraction) -> Fraction:
        return self.bargain.stakes[schedule].utility - payment

    def _prospect(self, schedule: str) -> Fraction:
        terms = self.game.terms("passenger", self.bargain.stakes[schedule], self.belief)
        return terms.agency_payoff if terms else ZERO

    def _can_agree(self, schedule: str) -> bool:
        return self.game.terms("passenger", self.bargain.stakes[schedule], self.belief) is not None


class Railroad(Bargainer):
    side = Side.FREIGHT

    def __init__(self, model: mesa.Model, bargain: Bargain, schedule: str, cost_type: CostType) -> None:
        super().__init__(model, bargain, bargain.game.freight, schedule)
        self.cost_type: CostType = cost_type

    def _learn(self, schedule: str, payment: Fraction) -> None:
        """If it refuses, the agency will take it for the high type, where that type could trade at all."""
        utility, high, _ = self.bargain.stakes[schedule]
        if high <= utility:
            self.belief = ONE

    def _worth(self, schedule: str) -> Fraction:
        return self.bargain.terms[schedule].deal(self.cost_type).payoff

    def _payment(self, schedule: str) -> Fraction:
        terms = self.game.terms("freight", self.bargain.stakes[schedule], self.belief)
        return terms.offer if terms and self._can_agree(schedule) else self._cost(schedule)

    def _gain(self, schedule: str, payment: Fraction) -> Fraction:
        return payment - self._cost(schedule)

    def _prospect(self, schedule: str) -> Fraction:
        return self._gain(schedule, self._payment(schedule))

    def _can_agree(self, schedule: str) -> bool:
        return self._cost(schedule) <= self.bargain.stakes[schedule].utility

    def _cost(self, schedule: str) -> Fraction:
        return self.bargain.stakes[schedule].cost(self.cost_type)
