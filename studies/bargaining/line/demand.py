"""Travellers: when they would like to leave, which train they take, and how many a worse schedule puts off."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .setup import Line, Travel
from .track import DOWN, UP, Run

Numbers = NDArray[np.float64]


class Usage(NamedTuple):
    """How a schedule is used. Times are in hours."""

    travellers: float
    stopping: float
    """Of the trains."""
    schedule_delay: float
    en_route_delay: float
    schedule_delay_of_all: float
    """If everyone who travels under the baseline still did."""


def preferred(line: Line, travel: Travel) -> Numbers:
    """The travellers who would like to leave at the start of each slot."""
    times, heights = zip(*sorted(travel.profile.items()), strict=True)
    weights = np.interp([line.time(slot) for slot in range(line.slots)], times, heights, left=0, right=0)
    return travel.travellers * (weights / weights.sum()) if weights.any() else weights


def elastic(wishes: Numbers, baseline_delay: Numbers, delay: Numbers, elasticity: float) -> Numbers:
    """Demand under another schedule delay. Where the baseline has none, no relative change exists and demand stays."""
    change = np.divide(delay - baseline_delay, baseline_delay, out=np.zeros(len(delay)), where=baseline_delay > 0)
    return wishes * np.maximum(0, 1 + elasticity * change)


class Travellers:
    def __init__(self, line: Line, baseline: Sequence[Run]) -> None:
        self.line = line
        self.wishes = [preferred(line, travel) for travel in (line.demand.down, line.demand.up)]
        self.baseline_delays = [self._choices(baseline, direction)[0] for direction in (DOWN, UP)]

    def usage(self, schedule: Sequence[Run]) -> Usage:
        totals, hours = np.zeros(4), self.line.slot / 60
        for direction in {run.direction: None for run in schedule}:
            delay, wait = self._choices(schedule, direction)
            demand = elastic(
                self.wishes[direction], self.baseline_delays[direction], delay, self.line.demand.elasticity
            )
            of_all = (self.wishes[direction] * delay).sum() * hours
            totals += demand.sum(), (demand * delay).sum() * hours, (demand * wait).sum() * hours, of_all
        travellers, *delays = totals.tolist()
        return Usage(travellers, hours * sum(sum(run.waits) for run in schedule), *delays)

    def _choices(self, schedule: Sequence[Run], direction: int) -> tuple[Numbers, Numbers]:
        """By preferred slot: the slots to the nearest departure (the earlier of two), and that train's waiting."""
        runs = sorted(run for run in schedule if run.direction == direction)
        apart = abs(np.arange(self.line.slots, dtype=float)[:, None] - [run.departure for run in runs])
        return apart.min(axis=1), np.array([sum(run.waits) for run in runs], float)[apart.argmin(axis=1)]


def best_departures(wishes: Numbers, trains: int, last: int) -> list[int]:
    """The slots, up to `last`, that give the least total schedule delay. Other trains are not considered."""
    people, moment = (np.concatenate([[0], np.cumsum(each)]) for each in (wishes, wishes * np.arange(len(wishes))))

    def lateness(start: NDArray[np.int64] | int, end: NDArray[np.int64] | int, train: NDArray[np.int64]) -> Numbers:
        """The slots by which those from `start` up to `end` would like to leave later than a train."""
        return moment[end] - moment[start] - train * (people[end] - people[start])

    slots = np.arange(last + 1)
    one, following = slots[:, None], slots[None, :]
    divide = (one + following) // 2 + 1
    between = np.where(one < following, lateness(one, divide, one) - lateness(divide, following, following), np.inf)
    delay, choices = -lateness(0, slots, slots), []
    for _ in range(trains - 1):
        paths = delay[:, None] + between
        choices.append(paths.round(6).argmin(axis=0))
        delay = paths.min(axis=0)
    departures = [int((delay + lateness(slots, len(wishes), slots)).round(6).argmin())]
    for choice in reversed(choices):
        departures.insert(0, int(choice[departures[0]]))
    return departures
