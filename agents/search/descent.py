"""Depth-first branching over start, dwells and runs, for one stock, flex level and growth in occupation."""

from typing import NamedTuple

import numpy as np

from ...railway.tariff import least_cents, most_cents, whole
from .compiler import Ints, compiled
from .network import Network
from .outlook import Pair
from .tables import LEAST, LEAST_WITH_PEAK, MOST, MOST_WITH_PEAK, MOVED, Tables

STEP, ARC, REST, COST, PEAK, DISTANCE, ORDER = range(7)
"""The columns of the stack. A row is a partial path, with the growth that it has yet to make."""

MOST_REMEMBERED = 1 << 21


class Goal(NamedTuple):
    growth: int
    least_charge: int
    most_charge: int
    most_moved: int
    breaking_ties: bool
    """False seeks the highest charge. True seeks the least distance from the wishes, and then the earliest times."""


@compiled
def descend(network: Network, pair: Pair, tables: Tables, goal: Goal, path: Ints, work: Ints) -> tuple[int, int]:
    """Write the arcs of the best path to `path`, and return its charge and distance, or a charge of -1.

    `work[0]` counts down the steps left. Once it is below zero, the answer means nothing.
    """
    _, _, arcs, head, _, moved = network
    cost, peak, growth, _ = pair
    low, high, base, cells, _ = tables
    least, most, most_moved = least_cents(goal.least_charge), most_cents(goal.most_charge), goal.most_moved
    stack, trail = np.empty((_most_open(network), 7), np.int64), np.empty(len(path), np.int64)
    seen, visits = np.zeros((16, 4), np.int64), 0
    found, top = (-1, 0), 0
    step, node, rest, spent, peaked, distance = 0, 0, goal.growth, 0, 0, 0
    while work[0] >= 0:
        # Branch: put the node's children on the stack, with the one to try first on top.
        bottom = top
        work[0] -= 4 * (arcs[node + 1] - arcs[node])
        for arc in range(arcs[node + 1] - 1, arcs[node] - 1, -1):
            to, left = head[arc], rest - growth[arc]
            if left < low[to] or left > high[to] or spent + cost[arc] + cells[base[to] + left, LEAST] > most:
                continue
            order = 0 if goal.breaking_ties else moved[arc] + cells[base[to] + left, MOVED]
            row = top
            while row > bottom and stack[row - 1, ORDER] < order:
                for column in range(7):
                    stack[row, column] = stack[row - 1, column]
                row -= 1
            stack[row, STEP], stack[row, ARC], stack[row, REST], stack[row, ORDER] = step, arc, left, order
            stack[row, COST], stack[row, PEAK] = spent + cost[arc], max(peaked, peak[arc])
            stack[row, DISTANCE] = distance + moved[arc]
            top += 1
        # Bound: take partial paths off the stack until one is worth branching on.
        while True:
            if top == 0 or least > most:
                return found
            top -= 1
            trail[stack[top, STEP]] = stack[top, ARC]
            step, node, rest = stack[top, STEP] + 1, head[stack[top, ARC]], stack[top, REST]
            spent, peaked, distance = stack[top, COST], stack[top, PEAK], stack[top, DISTANCE]
            cell = base[node] + rest
            if (
                spent + max(cells[cell, LEAST_WITH_PEAK], peaked + cells[cell, LEAST]) > most
                or spent + max(cells[cell, MOST_WITH_PEAK], peaked + cells[cell, MOST]) < least
                or distance + cells[cell, MOVED] > most_moved
            ):
                continue
            if step == len(path):
                found = whole(spent + peaked), distance
                for i in range(step):
                    path[i] = trail[i]
                if goal.breaking_ties:
                    most_moved = distance - 1
                else:
                    least = least_cents(found[0] + 1)
                continue
            # A state that was tried before has nothing new. Forgetting one only costs time, so slots are overwritten.
            slot = _scramble(cell, spent, peaked) & (len(seen) - 1)
            repeated = seen[slot, 0] == cell and seen[slot, 1] == spent and seen[slot, 2] == peaked
            if not repeated or (goal.breaking_ties and distance < seen[slot, 3]):
                seen[slot, 0], seen[slot, 1], seen[slot, 2], seen[slot, 3] = cell, spent, peaked, distance
                break
        visits += 1
        if visits > len(path) + len(seen) // 2 and len(seen) < MOST_REMEMBERED:
            seen = np.zeros((min(8 * len(seen), MOST_REMEMBERED), 4), np.int64)
    return found


@compiled
def _most_open(network: Network) -> int:
    """The most partial paths that can wait at once: the children of one node in each layer."""
    layers, _, arcs, _, _, _ = network
    total = 0
    for step in range(len(layers) - 2):
        widest = 0
        for node in range(layers[step], layers[step + 1]):
            widest = max(widest, arcs[node + 1] - arcs[node])
        total += widest
    return total


@compiled
def _scramble(cell: int, cost: int, peak: int) -> int:
    mixed = (cell * 0x2545F4914F6CDD1D + cost) * 0x5851F42D4C957F2D + peak * 0x14057B7EF767814F
    return mixed ^ (mixed >> 37)
