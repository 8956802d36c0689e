"""The compiled steps of the search for the cheapest freight timetable, which `freight` runs slot by slot.

A state is the step that each train has reached. Its cost is what has been spent so far, plus what each train would
still spend if it shared the line with the passenger trains alone. Histories that reach one state are merged.

A train never waits for nothing: if it could have left a siding a slot earlier, and would surely have found room in the
next, some cheapest timetable has it do so. Trains that meet therefore fall into step, which keeps the states few.
"""

from typing import NamedTuple

import numpy as np

from ....agents.search.compiler import HUGE, Ints, compiled, entry_point


class Problem(NamedTuple):
    room: Ints
    """What the passenger trains leave. This and the next two are the tables of a `Track`."""
    block_at: Ints
    joint_at: Ints
    onward: Ints
    """By direction and step: the slots to the far end of the next section, or 0 where a train may not wait."""
    direction: Ints
    """By train, as are the next two."""
    earliest: Ints
    latest: Ints
    precedes: Ints
    """By two trains: whether the first, unless it is lost, leaves before the second."""
    departure_delay: int
    en_route_delay: int
    running: int
    lost: int


class States(NamedTuple):
    """Those of one slot. A lane stands for one of the trains that may be under way then."""

    steps: Ints
    """By state and lane."""
    cost: Ints
    idle: Ints
    """A bit for each lane whose train has just waited for nothing, and so may not leave now."""
    parent: Ints
    moved: Ints
    """A bit for each lane whose train has just taken a step."""


@entry_point
def costs_alone(problem: Problem) -> Ints:
    """By train, slot and the step reached before it: the least still to pay, with no other freight train about."""
    room, block_at, joint_at = problem.room, problem.block_at, problem.joint_at
    gone = block_at.shape[1] - 1
    ahead = np.empty((len(problem.direction), len(room) + 1, gone + 1), np.int64)
    for train in range(len(ahead)):
        way, earliest = problem.direction[train], problem.earliest[train]
        for slot in range(len(room), earliest - 1, -1):
            for step in range(gone + 1):
                best = 0 if step == gone else problem.lost if step == 0 else HUGE
                if slot <= problem.latest[train] and step < gone:
                    if room[slot, block_at[way, step + 1]] > 0 and room[slot, joint_at[way, step + 1]] > 0:
                        leaving = problem.running + (slot - earliest) * problem.departure_delay if step == 0 else 0
                        best = min(best, leaving + ahead[train, slot + 1, step + 1])
                    if step == 0:
                        best = min(best, ahead[train, slot + 1, 0])
                    elif problem.onward[way, step] and room[slot, block_at[way, step]] > 0:
                        best = min(best, problem.en_route_delay + ahead[train, slot + 1, step])
                ahead[train, slot, step] = best
    return ahead


@compiled
def _move_costs(problem: Problem, ahead: Ints, slot: int, trains: Ints) -> Ints:
    """By lane, step and move (0 to stay, 1 to go on): what the move adds to a state's cost."""
    gone = ahead.shape[2] - 1
    extra = np.empty((len(trains), gone + 1, 2), np.int64)
    for lane, train in enumerate(trains):
        for step in range(gone + 1):
            extra[lane, step, 0], extra[lane, step, 1] = 0 if step == gone else HUGE, HUGE
            if train < 0 or step == gone:
                continue
            now, stay, go = ahead[train, slot, step], ahead[train, slot + 1, step], ahead[train, slot + 1, step + 1]
            if step == 0:
                extra[lane, step, 0] = stay - now
                go += problem.running + (slot - problem.earliest[train]) * problem.departure_delay
            elif problem.onward[problem.direction[train], step] and stay < HUGE:
                extra[lane, step, 0] = stay + problem.en_route_delay - now
            if go < HUGE:
                extra[lane, step, 1] = go - now
    return extra


@entry_point
def advance(problem: Problem, ahead: Ints, slot: int, trains: Ints, old: States, new: States) -> tuple[int, int]:
    """Fill `new` with all that can follow the old states. Gives their number, and the least cost that found no place.

    This is the inner loop. It is one function because Numba counts references to each array that a call passes.
    """
    room, block_at, joint_at, onward = problem.room, problem.block_at, problem.joint_at, problem.onward
    old_steps, old_cost, old_idle, _, _ = old
    new_steps, new_cost, new_idle, new_parent, new_moved = new
    lanes, gone, precedes = len(trains), ahead.shape[2] - 1, problem.precedes
    extra = _move_costs(problem, ahead, slot, trains)
    ways, move, after = np.zeros(lanes, np.int64), np.zeros(lanes + 1, np.int64), np.zeros(lanes, np.int64)
    for lane in range(lanes):
        ways[lane] = problem.direction[trains[lane]]
    used = np.zeros(room.shape[1], np.int64)
    mask = 1
    while mask < 2 * len(new_cost):
        mask = 2 * mask + 1
    index = np.zeros(mask + 1, np.int32)  # a hash table of the new states, counted from 1
    found, dropped = 0, HUGE

    for state in range(len(old_cost)):
        # Try the trains' moves in every combination, depth first. A move of -1 is yet to be tried.
        cost, moved, lane, move[0] = old_cost[state], 0, 0, -1
        while lane >= 0:
            if lane < lanes:
                way, step, go = ways[lane], old_steps[state, lane], move[lane]
                if go >= 0:
                    used[block_at[way, step + go]] -= 1
                    used[joint_at[way, (step + go) * go]] -= 1
                    cost, moved = cost - extra[lane, step, go], moved - (go << lane)
                go += 1
                if go == 0 and extra[lane, step, 0] == HUGE:
                    go = 1
                if go == 2 or (go == 1 and (extra[lane, step, 1] == HUGE or old_idle[state] >> lane & 1)):
                    lane -= 1
                    continue
                block, joint = block_at[way, step + go], joint_at[way, (step + go) * go]
                used[block] += 1
                used[joint] += 1
                cost, moved = cost + extra[lane, step, go], moved + (go << lane)
                move[lane], after[lane] = go, step + go
                if used[block] <= room[slot, block] and used[joint] <= room[slot, joint]:
                    lane += 1
                    move[lane] = -1
                continue
            lane -= 1
            if found == len(new_cost):
                for rest in range(state, len(old_cost)):
                    dropped = min(dropped, old_cost[rest])
                return found, dropped

            # Give up the trains that can no longer leave, and mark those that wait for nothing.
            total, idle, key = cost, 0, 0
            for own in range(lanes):
                step, way = after[own], ways[own]
                if step == 0:
                    loss = problem.lost - ahead[trains[own], slot + 1, 0]
                    hopeless = loss == 0
                    for other in range(lanes):
                        hopeless |= after[other] == 1 and move[other] == 1 and precedes[trains[own], trains[other]]
                    if hopeless:
                        step, total = gone, total + loss
                elif move[own] == 0 and step < gone:
                    section, joint = block_at[way, step + 1], joint_at[way, step + 1]
                    if used[section] < room[slot, section] and used[joint] < room[slot, joint]:
                        # Only a train that is about to leave the next siding could keep this one out of it.
                        there, siding = slot + onward[way, step], block_at[way, step + onward[way, step] + 1]
                        kept_out = room[there, siding] < room[there + 1, siding]
                        for other in range(lanes):
                            kept_out |= ways[other] == way and block_at[way, after[other]] == siding
                        if not kept_out or step + onward[way, step] + 1 == gone:
                            idle |= 1 << own
                new_steps[found, own] = step
                key = (key + step) * 0x2545F4914F6CDD1D

            at = key >> 32 & mask
            while index[at]:
                own = 0
                while own < lanes and new_steps[index[at] - 1, own] == new_steps[found, own]:
                    own += 1
                if own == lanes:
                    break
                at = (at + 1) & mask
            if not index[at]:
                new_cost[found] = HUGE
                index[at] = found = found + 1
            same = index[at] - 1
            if total < new_cost[same]:
                new_cost[same], new_idle[same], new_parent[same], new_moved[same] = total, idle, state, moved
            elif total == new_cost[same]:
                new_idle[same] &= idle
    return found, dropped
