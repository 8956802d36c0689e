"""Whole rounds, messaging included: against NegMAS, and as the market grows."""

import statistics
import time
import tracemalloc
from collections.abc import Callable

from lines import generated_line

import railmarket
from railmarket.market.orderings import random_order
from railmarket.market.runs import run_order
from railmarket.market.venue import Venue

REPEATS = 7


def our_rounds(venue: Venue) -> float:
    """Rounds a second over random orders, setting up each run included."""
    started = time.perf_counter()
    rounds = sum(run_order(venue, random_order(list(venue.requests), seed)).totals.rounds for seed in range(200))
    return rounds / (time.perf_counter() - started)


def negmas_rounds() -> float:
    """Steps a second of alternating offers on price, quantity and delivery time. Setting up is not timed."""
    from negmas import AspirationNegotiator, LinearAdditiveUtilityFunction, SAOMechanism, make_issue
    from negmas.preferences.value_fun import AffineFun, IdentityFun, LinearFun

    rounds, seconds = 0, 0.0
    for _ in range(3):
        issues = [make_issue(10, "price"), make_issue((1, 11), "quantity"), make_issue(10, "delivery")]
        mechanism = SAOMechanism(issues=issues, n_steps=1000)  # Shorter sessions give NegMAS a lower rate.
        rising, falling = IdentityFun(), AffineFun(-1, bias=9)
        for values in ([rising, LinearFun(0.2), falling], [falling, LinearFun(0.2), rising]):
            utility = LinearAdditiveUtilityFunction(values=values, outcome_space=mechanism.outcome_space)
            mechanism.add(AspirationNegotiator(), ufun=utility.scale_max(1.0))
        started = time.perf_counter()
        rounds += mechanism.run().step
        seconds += time.perf_counter() - started
    return rounds / seconds


def cost(run: Callable[[], railmarket.Result], repeats: int) -> tuple[float, float, float]:
    """Mean seconds, peak MB allocated, and rounds. A median would leave garbage collection out of the short runs."""
    started = time.perf_counter()
    rounds = max(run().totals.rounds for _ in range(repeats))
    seconds = (time.perf_counter() - started) / repeats
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6, rounds


def main() -> None:
    venue = Venue(railmarket.load("ten-operators"))
    our_rounds(venue)
    ours, theirs = map(
        statistics.median, zip(*((our_rounds(venue), negmas_rounds()) for _ in range(REPEATS)), strict=True)
    )
    print(f"Rounds a second: {ours:,.0f}, against {theirs:,.0f} for NegMAS: {ours / theirs:.1f} times")
    small, large = (generated_line(6, 60 * scale, minutes=900 * scale) for scale in (1, 10))
    costs = cost(lambda: railmarket.run(small), 10 * REPEATS), cost(lambda: railmarket.run(large), REPEATS)
    for unit, one, ten in zip(("seconds", "MB", "rounds"), *costs, strict=True):
        print(f"60 requests in 15 hours, then 600 in 150, {unit}: {one:.4g}, then {ten:.4g}: {ten / one:.1f} times")


if __name__ == "__main__":
    main()
