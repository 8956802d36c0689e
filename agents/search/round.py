"""One round of the search, from constraints to verdict: the only compiled function that Python calls."""

import numpy as np

from ...railway.tariff import DEAREST, whole
from .choice import EXACT_TIES, OUT_OF_ROOM, Best, bound_pairs, choose, pair_of
from .compiler import HUGE, Floats, Ints, compiled, entry_point
from .network import Network, connect, lay_out, prune, sweep
from .outlook import cheapest
from .pricing import Prices, price_haulage, price_peak, price_tracks
from .route import USAGE, Route
from .tidying import bill_of, restore_wishes

FOUND, BLOCKED, TOO_SLOW, TOO_DEAR, TOO_MUCH_WORK, TOO_LARGE, OVERFLOW = range(7)
"""The verdicts. Each comes with a number: the pair for FOUND, the step for BLOCKED."""

NO_CAP = 1 << 50
CHEAPEST = -1
"""As a cap, asks only for the least feasible charge. It comes as the number with TOO_DEAR."""

MOST_PRICES = 1 << 23
"""Bounds the arcs, weighted by the number of stocks, to about 250 MB of prices."""


@entry_point
def search(
    route: Route, passages: Ints, tracks: Ints, load: Ints, peak: int, windows: Ints, cap: int, refused: Ints, out: Ints
) -> tuple[int, int]:
    """On FOUND, `out` holds the path's values, then the charge, its four parts in cents and the growth.

    On BLOCKED it holds the first and last time at which a path can reach the step.
    """
    grid = lay_out(windows)
    blocked, out[0], out[1] = sweep(grid, windows, route.legs, passages, tracks)
    if blocked >= 0:
        return BLOCKED, blocked
    alive, nodes, arcs = prune(grid)
    if arcs * (len(route.stock) + 2) > MOST_PRICES:
        return TOO_LARGE, 0
    network = connect(grid, windows, alive, nodes, arcs)
    growth, congestion = price_tracks(network, route, passages, tracks)
    if _overflows(route, congestion):
        return OVERFLOW, 0
    shape = len(route.stock), arcs
    prices = Prices(growth, congestion, np.zeros(shape, np.int64), np.zeros(shape, np.int64))
    for stock in range(len(route.stock)):
        price_haulage(network, route, windows, stock, prices.haulage[stock])
        price_peak(network, route, load, peak, stock, prices.peak[stock])
    work = np.empty(1, np.int64)
    work[0] = route.work_limit
    bounds = bound_pairs(network, route, prices, refused, cap, work)
    for bound in bounds:
        if bound > -np.inf:
            best = choose(network, route, prices, bounds, cap, work)
            if work[0] < 0:
                return (TOO_LARGE if work[0] == OUT_OF_ROOM else TOO_MUCH_WORK), 0
            _write(network, route, prices, windows, best, out)
            return FOUND, best.pair
    total = _least_total(network, route, prices, refused, cap == CHEAPEST)
    return (TOO_SLOW, 0) if total >= HUGE else (TOO_DEAR, whole(total))


@compiled
def _overflows(route: Route, congestion: Floats) -> bool:
    factor = 1.0
    for level in route.factors:
        factor = max(factor, level)
    for full in congestion:  # noqa: SIM110, as Numba compiles no generator
        if full * factor > DEAREST:
            return True
    return False


@compiled
def _least_total(network: Network, route: Route, prices: Prices, refused: Ints, exact: bool) -> int:
    """The least total over the pairs on offer or, unless `exact`, any total that shows that there is a contract."""
    total = HUGE
    for number in range(len(refused)):
        if not refused[number] and (exact or total >= HUGE):
            total = min(total, cheapest(network, pair_of(route, prices, number), -1 if exact else HUGE - 1, total))
    return total


@compiled
def _write(network: Network, route: Route, prices: Prices, windows: Ints, best: Best, out: Ints) -> None:
    stock, steps = best.pair // len(route.factors), len(best.path)
    pair, haulage = pair_of(route, prices, best.pair), prices.haulage[stock]
    if steps > EXACT_TIES:
        restore_wishes(network, pair, haulage, windows, best.path)
    hauled, congestion, peak, growth = bill_of(pair, haulage, best.path)
    usage = 0
    for leg in range(len(route.legs)):
        usage += route.stock[stock, leg, USAGE]
    for step in range(steps):
        out[step] = network.value[best.path[step]]
    for place, figure in enumerate((best.charge, usage, hauled - usage, peak, congestion, growth)):
        out[steps + place] = figure
