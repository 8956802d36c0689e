"""The best plan, the best with whole passenger trains, and the best price for a fixed cycle."""

import math
from collections.abc import Sequence
from dataclasses import replace

from .corridor import Corridor
from .cycles import candidate_cycles
from .outcome import Outcome, Plan
from .setup import ConsolidationSetup
from .simulation import simulate


def analyse(setup: ConsolidationSetup) -> Outcome:
    corridor = Corridor(setup)
    cycles = candidate_cycles(corridor)
    best = _best_of(corridor, cycles)
    fixed = plan_for(corridor, setup.fixed_cycle) if setup.fixed_cycle else None
    runs = {name: simulate(setup, plan, name) for name, plan in (("best", best), ("fixed", fixed)) if plan}
    return Outcome(
        **vars(best),
        no_freight_profit=corridor.no_freight_profit,
        no_freight_better=best.price is None or best.profit < corridor.no_freight_profit,
        whole=_best_whole(corridor, cycles),
        fixed=fixed,
        fixed_loss=max(0.0, best.profit - fixed.profit) if fixed else None,
        simulated={name: run for name, run in runs.items() if run},
    )


def plan_for(corridor: Corridor, cycle: float) -> Plan:
    """The freight train runs, whether it pays or not."""
    return corridor.plan(corridor.best_price(cycle), cycle)


def _best_of(corridor: Corridor, cycles: Sequence[float]) -> Plan:
    """The first among equals. Orders are refused only through the price and the cycle."""
    price, cycle = max(((corridor.best_price(cycle), cycle) for cycle in cycles), key=lambda at: corridor.gain(*at))
    if corridor.gain(price, cycle) <= 0 and corridor.can_turn_all_away():
        return corridor.no_freight()
    return corridor.plan(price, cycle)


def _best_whole(corridor: Corridor, cycles: Sequence[float]) -> Plan:
    """The best whole number lies next to a peak, though not always next to the highest."""
    if math.inf in cycles:
        return _best_of(corridor, cycles)
    trains = [(cycle - corridor.freight_time) / corridor.passenger_time for cycle in cycles]
    counts = sorted({rounded(count) for count in trains for rounded in (math.floor, math.ceil)})
    whole = {corridor.freight_time + count * corridor.passenger_time: count for count in counts}
    plan = _best_of(corridor, list(whole))
    return replace(plan, passenger_trains=float(whole[plan.cycle])) if plan.cycle else plan
