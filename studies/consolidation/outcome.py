"""What a consolidation study finds. The fields are the keys of `result.json`."""

import math
from dataclasses import dataclass

CONFIDENCE = 0.99


@dataclass(frozen=True)
class Accounts:
    """Each for one hour."""

    revenue: float = 0.0
    transport: float = 0.0
    holding: float = 0.0
    dispatch: float = 0.0
    passenger_saving: float = 0.0

    @property
    def profit(self) -> float:
        return math.fsum((self.revenue, -self.transport, -self.holding, -self.dispatch, self.passenger_saving))


@dataclass(frozen=True)
class Plan:
    price: float | None
    """None if no freight is carried."""
    cycle: float | None
    """Hours. None if no freight is carried, or if waiting is free, so that a longer cycle is always better."""
    profit: float
    """For one hour."""
    passenger_trains: float | None
    """In one cycle."""
    orders: float
    """An hour, at the full price."""
    bulk_orders: float
    """An hour, at the discount."""
    volume: float
    """Units an hour."""
    accounts: Accounts


@dataclass(frozen=True)
class Estimate:
    """The profit an hour over some simulated cycles, with its confidence interval."""

    cycles: int
    profit: float
    low: float
    high: float


@dataclass(frozen=True)
class Simulated(Estimate):
    orders: int
    """All that were carried."""
    accounts: Accounts
    progress: tuple[Estimate, ...]
    """The estimate as the cycles went by."""


@dataclass(frozen=True)
class Outcome(Plan):
    """The best plan, and those that it is compared with."""

    no_freight_profit: float
    no_freight_better: bool
    """Whether the plan earns less than that, which the price cap can force."""
    whole: Plan
    """The best with a whole number of passenger trains."""
    fixed: Plan | None
    """The best price for `fixed_cycle`."""
    fixed_loss: float | None
    """The profit an hour that this gives up."""
    simulated: dict[str, Simulated]
    """For `best` and `fixed`, where they could be simulated."""
