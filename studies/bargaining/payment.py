"""The payment for one schedule, when offers alternate without end.

Sides are often exactly indifferent here, and what they then do decides the outcome, so all figures are fractions.
"""

from fractions import Fraction
from typing import NamedTuple, Self

from .outcome import CostType, Regime
from .setup import Discount, Opener

ZERO, ONE = Fraction(0), Fraction(1)


def exact(number: float) -> Fraction:
    """The number as it is written: 0.1 is a tenth."""
    return Fraction(str(number))


class Stakes(NamedTuple):
    """A schedule's utility and its two possible costs. A cost that is known is both."""

    utility: Fraction
    high: Fraction
    low: Fraction

    @classmethod
    def of(cls, utility: float, cost: float, low_cost: float | None = None) -> Self:
        high = exact(cost)
        return cls(exact(utility), high, high if low_cost is None else exact(low_cost))

    def cost(self, cost_type: CostType) -> Fraction:
        return self.low if cost_type == "low" else self.high


class Deal(NamedTuple):
    """How the talks end with one type of railroad."""

    payment: Fraction | None
    payoff: Fraction
    """The railroad's, discounted to the first round."""
    round: int = 1


NO_DEAL = Deal(None, ZERO)


class Terms(NamedTuple):
    offer: Fraction
    """The opener's first."""
    regime: Regime
    agency_payoff: Fraction
    """Expected, and discounted to the first round."""
    high: Deal
    low: Deal

    def deal(self, cost_type: CostType) -> Deal:
        return self.low if cost_type == "low" else self.high


class PaymentGame:
    """Its solution, which both sides can work out. A `belief` is the chance of the high cost."""

    def __init__(self, discount: Discount) -> None:
        self.passenger, self.freight = exact(discount.passenger), exact(discount.freight)
        self._friction = 1 - self.passenger * self.freight
        asked = (1 - self.passenger) / self._friction
        self._railroad_share = {"freight": asked, "passenger": self.freight * asked}
        self._waiting_loss = 1 - self.passenger**2

    def known(self, opens: Opener, utility: Fraction, cost: Fraction) -> Fraction:
        """Rubinstein's payment for a cost that both know: the paper's (4)."""
        return cost + self._railroad_share[opens] * (utility - cost)

    def threshold(self, stakes: Stakes) -> Fraction | None:
        """The least belief at which the agency offers what both types accept. None if the high type cannot gain."""
        utility, high, low = stakes
        if utility < high:
            return None
        saving = self._friction * (high - low)
        return saving and saving / (self._waiting_loss * (utility - high) + saving)

    def terms(self, opens: Opener, stakes: Stakes, belief: Fraction) -> Terms | None:
        """None if no railroad that the agency may be facing could gain."""
        utility, high, low = stakes
        if (threshold := self.threshold(stakes)) is None:
            return self._low_cost_only(opens, stakes, belief) if low <= utility and belief < 1 else None
        regime = "pooling" if belief >= threshold else "separating"
        if regime == "pooling":
            offer = self.known(opens, utility, high)
        elif opens == "passenger":
            return self._separating(stakes, belief)
        else:  # the most that the agency would rather pay than wait and make its separating offer: (12)
            offer = utility - self.passenger * self._separating(stakes, belief).agency_payoff
        return Terms(offer, regime, utility - offer, Deal(offer, offer - high), Deal(offer, offer - low))

    def _separating(self, stakes: Stakes, belief: Fraction) -> Terms:
        """The agency offers just what the low type would get by refusing and posing as the high one: (9)."""
        utility, high, low = stakes
        counter = self.known("freight", utility, high)
        offer = low + self.freight * (counter - low)
        payoff = (1 - belief) * (utility - offer) + belief * self.passenger * (utility - counter)
        refusing = Deal(counter, self.freight * (counter - high), round=2)
        return Terms(offer, "separating", payoff, refusing, Deal(offer, offer - low))

    def _low_cost_only(self, opens: Opener, stakes: Stakes, belief: Fraction) -> Terms:
        """A railroad that would take any payment within the utility shows that its cost is low."""
        utility, _, low = stakes
        offer = self.known(opens, utility, low)
        return Terms(offer, "low-cost-only", (1 - belief) * (utility - offer), NO_DEAL, Deal(offer, offer - low))
