"""What is still to come from each node, for each growth in occupation that could yet win.

A cap that binds makes the search a subset-sum problem, on which one bound a node would stall.
"""

from typing import NamedTuple

import numpy as np

from .compiler import HUGE, Ints, compiled
from .network import Network
from .outlook import Outlook, Pair

LEAST, LEAST_WITH_PEAK, MOST, MOST_WITH_PEAK, MOVED = range(5)
"""The columns of `Tables.cells`: bounds on the cents still to come, and the least distance from the wishes."""

MOST_CELLS = 1 << 22
"""The largest table, about 170 MB."""


class Tables(NamedTuple):
    low: Ints
    high: Ints
    """The range of growth still to come that each node keeps; empty where the node cannot win."""
    base: Ints
    """A node's cell for some growth is `base + growth`."""
    cells: Ints
    work: int
    """The steps taken, or -1 if the cells did not suffice."""


class Aim(NamedTuple):
    """What a contract must meet to be of interest, in cents."""

    cap: int
    gain: float
    """The least total less the worth of the occupation."""
    growth: int
    """The most occupation that leaves such a gain under the cap."""


@compiled
def tabulate(network: Network, pair: Pair, outlook: Outlook, aim: Aim) -> Tables:
    size = 4 * len(network.time)
    while True:
        tables = _fill(network, pair, outlook, aim, np.empty((min(size, MOST_CELLS), 5), np.int64))
        if tables.work >= 0 or size >= MOST_CELLS:
            return tables
        size *= 8


@compiled
def _fill(network: Network, pair: Pair, outlook: Outlook, aim: Aim, cells: Ints) -> Tables:
    """One backward pass. It is a single function because passing arrays costs more here than the work itself."""
    layers, time, arcs, head, _, moved = network
    cost, peak, growth, worth = pair
    spent, peak_so_far, grown, gain, gain_with_peak = outlook
    low, high, base = np.zeros(len(time), np.int64), np.zeros(len(time), np.int64), np.zeros(len(time), np.int64)
    for column in range(5):
        cells[0, column] = 0  # Every node that ends a path shares this cell.
    used, work = 1, len(head)
    for node in range(layers[-2] - 1, -1, -1):
        first, last = HUGE, -1
        for arc in range(arcs[node], arcs[node + 1]):
            if cost[arc] < HUGE and low[head[arc]] <= high[head[arc]]:
                first, last = min(first, low[head[arc]] + growth[arc]), max(last, high[head[arc]] + growth[arc])
        last = min(last, aim.growth - grown[node]) if spent[node] < HUGE else -1
        low[node], high[node], base[node] = 0, -1, used - first
        if first > last:
            continue
        if used + last - first >= len(cells):
            return Tables(low, high, base, cells, -1)
        for cell in range(used, used + last - first + 1):
            cells[cell, LEAST] = cells[cell, LEAST_WITH_PEAK] = cells[cell, MOVED] = HUGE
            cells[cell, MOST] = cells[cell, MOST_WITH_PEAK] = -HUGE
        for arc in range(arcs[node], arcs[node + 1]):
            to, c, p, k, m = head[arc], cost[arc], peak[arc], growth[arc], moved[arc]
            for rest in range(low[to], min(high[to], last - k) + 1 if c < HUGE else 0):
                here, there = used - first + k + rest, base[to] + rest
                least, most = cells[there, LEAST], cells[there, MOST]
                least_with_peak = max(cells[there, LEAST_WITH_PEAK], least + p)
                most_with_peak = max(cells[there, MOST_WITH_PEAK], most + p)
                cells[here, LEAST] = min(cells[here, LEAST], c + least)
                cells[here, LEAST_WITH_PEAK] = min(cells[here, LEAST_WITH_PEAK], c + least_with_peak)
                cells[here, MOST] = max(cells[here, MOST], c + most)
                cells[here, MOST_WITH_PEAK] = max(cells[here, MOST_WITH_PEAK], c + most_with_peak)
                cells[here, MOVED] = min(cells[here, MOVED], m + cells[there, MOVED])
                work += 1
        for rest in range(first, last + 1):
            cell = used - first + rest
            cheapest = spent[node] + max(cells[cell, LEAST_WITH_PEAK], peak_so_far[node] + cells[cell, LEAST])
            richest = max(gain[node] + cells[cell, MOST_WITH_PEAK], gain_with_peak[node] + cells[cell, MOST])
            if cheapest <= aim.cap and richest - worth * rest >= aim.gain:
                low[node], high[node] = low[node] if high[node] >= 0 else rest, rest
            else:
                cells[cell, LEAST] = cells[cell, LEAST_WITH_PEAK] = cells[cell, MOVED] = HUGE
                cells[cell, MOST] = cells[cell, MOST_WITH_PEAK] = -HUGE
        used += max(0, high[node] - first + 1)
    return Tables(low, high, base, cells, work)
