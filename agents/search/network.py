"""Every clear path within the constraints, as a layered network. This is the pruning by headway.

Step 0 chooses the start, step 1 the first dwell, step 2 the first run, and so on. A node is a time after a step, and
an arc is one value for the next step. Node 0 is the root, and arcs always lead to higher numbers.
"""

from typing import NamedTuple

import numpy as np

from ...railway.capacity import NOBODY
from ...railway.headway import PLATFORM, Passage, allowed_ends
from ...railway.traffic import COUNT, LONGEST
from .compiler import HUGE, Ints, compiled
from .route import HEADWAY, PLATFORM_TRACK, TRACK, WAY

LOW, HIGH, WISH = range(3)
"""The columns of `windows`, which has a row for each step."""


class Grid(NamedTuple):
    """Every time that the constraints allow before each step, and the values that the headways leave from there."""

    first: Ints
    """The first point of each layer."""
    earliest: Ints
    """The time of that point."""
    low: Ints
    high: Ints
    """Below `low` at a point that no path reaches, or none leaves."""


class Network(NamedTuple):
    layers: Ints
    """The first node of each layer. Those of the last layer end a path."""
    time: Ints
    arcs: Ints
    """The first arc of each node. A node's arcs are in order of value."""
    head: Ints
    value: Ints
    moved: Ints
    """The distance of the value from its wish."""


@compiled
def passage_at(passages: Ints, track: int, count: int, place: int) -> Passage:
    if place < 0 or place >= count:
        return NOBODY
    return passages[track, place, 0], passages[track, place, 1], passages[track, place, 2]


@compiled
def first_entering(passages: Ints, track: int, count: int, time: int) -> int:
    """The place of the first train that enters a track at this time or later."""
    low, high = 0, count
    while low < high:
        middle = (low + high) // 2
        if passages[track, middle, 0] < time:
            low = middle + 1
        else:
            high = middle
    return low


@compiled
def lay_out(windows: Ints) -> Grid:
    steps = len(windows)
    first, earliest = np.empty(steps + 2, np.int64), np.empty(steps + 1, np.int64)
    first[0], first[1], earliest[0] = 0, 1, 0
    for step in range(steps):
        earliest[step + 1] = earliest[step] + windows[step, LOW]
        first[step + 2] = 2 * first[step + 1] - first[step] + windows[step, HIGH] - windows[step, LOW]
    return Grid(first, earliest, np.empty(first[-1], np.int64), np.empty(first[-1], np.int64))


@compiled
def sweep(grid: Grid, windows: Ints, legs: Ints, passages: Ints, tracks: Ints) -> tuple[int, int, int]:
    """Fill the grid going forward. Returns the first step that no path takes, or -1, and the times that reach it."""
    first, earliest, low, high = grid
    # Until its layer is filled, a point's `high` only says whether a path reaches it.
    high[0] = 1
    for step in range(len(windows)):
        for point in range(first[step + 1], first[step + 2]):
            low[point], high[point] = 1, 0
        leg = max(0, (step - 1) // 2)
        track, way, headway = legs[leg, TRACK], legs[leg, WAY], legs[leg, HEADWAY]
        if step == 0 or step % 2:
            track, headway = legs[leg, PLATFORM_TRACK], PLATFORM
        margin, count = max(0, headway), tracks[track, COUNT] if track >= 0 else 0
        reach = tracks[track, LONGEST] + margin
        near = first_entering(passages, track, count, earliest[step] - reach)
        through, first_entry, last_entry = False, HUGE, 0
        for point in range(first[step], first[step + 1]):
            if not high[point]:
                continue
            time, least, most = earliest[step] + point - first[step], windows[step, LOW], windows[step, HIGH]
            first_entry, last_entry = min(first_entry, time), time
            while near < count and passages[track, near, 0] < time - reach:
                near += 1
            # Neighbours alone would not do: a given timetable may hold conflicts of its own.
            for place in range(near, count):
                other = passage_at(passages, track, count, place)
                if other[0] - margin > time + most or least > most:
                    break
                soonest, latest = allowed_ends(time, way, other, headway)
                least, most = max(least, soonest - time), min(most, latest - time)
            low[point], high[point] = least, most
            for value in range(least, most + 1):
                high[first[step + 1] + time + value - earliest[step + 1]] = 1
                through = True
        if not through:
            return step, first_entry, last_entry
    return -1, 0, 0


@compiled
def prune(grid: Grid) -> tuple[Ints, int, int]:
    """For each point, 1 if a whole path passes through it; and the numbers of such points and of their arcs."""
    first, earliest, low, high = grid
    alive, last = np.empty(first[-1], np.int64), len(earliest) - 1
    nodes = arcs = 0
    for point in range(first[last], first[last + 1]):
        alive[point] = high[point]
        nodes += alive[point]
    for step in range(last - 1, -1, -1):
        shift = first[step + 1] - first[step] + earliest[step] - earliest[step + 1]
        for point in range(first[step], first[step + 1]):
            onward = 0
            for value in range(low[point], high[point] + 1):
                onward += alive[point + shift + value]
            alive[point] = onward > 0
            nodes, arcs = nodes + alive[point], arcs + onward
    return alive, int(nodes), int(arcs)


@compiled
def connect(grid: Grid, windows: Ints, alive: Ints, nodes: int, arc_count: int) -> Network:
    first, earliest, low, high = grid
    steps = len(windows)
    number, layers, time = np.empty(len(alive), np.int64), np.empty(steps + 2, np.int64), np.empty(nodes, np.int64)
    node = 0
    for step in range(steps + 1):
        layers[step] = node
        for point in range(first[step], first[step + 1]):
            if alive[point]:
                number[point], time[node] = node, earliest[step] + point - first[step]
                node += 1
    layers[steps + 1] = nodes
    arcs = np.empty(layers[steps] + 1, np.int64)
    head, values, moved = np.empty(arc_count, np.int64), np.empty(arc_count, np.int64), np.empty(arc_count, np.int64)
    arc = 0
    for step in range(steps):
        shift, wish = first[step + 1] - first[step] + earliest[step] - earliest[step + 1], windows[step, WISH]
        for point in range(first[step], first[step + 1]):
            if alive[point]:
                arcs[number[point]] = arc
                for value in range(low[point], high[point] + 1):
                    if alive[point + shift + value]:
                        head[arc], values[arc], moved[arc] = number[point + shift + value], value, abs(value - wish)
                        arc += 1
    arcs[-1] = arc
    return Network(layers, time, arcs, head, values, moved)
