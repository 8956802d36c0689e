"""How a train moves on a level line: full power up to the speed allowed, hold it, and brake at a steady rate.

Units are SI here. Only the four basic operations and square roots are used, which every platform rounds alike.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

_SPEED_STEPS = 1000
_BALANCE = 0.999
"""The share of its balancing speed at which a train stops accelerating. It would never reach all of it."""


class Vehicle(NamedTuple):
    """A whole train as one point mass."""

    mass: float
    power: float
    """At the wheels."""
    top_speed: float
    resistance: tuple[float, float, float]
    acceleration: float
    """The most that adhesion and comfort allow."""
    braking: float
    efficiency: float

    def drag(self, speed: float) -> float:
        constant, linear, square = self.resistance
        return constant + (linear + square * speed) * speed


class Block(NamedTuple):
    """A length of line with one speed limit."""

    length: float
    limit: float = math.inf


class Motion(NamedTuple):
    """A train's run over one block, in seconds and in joules drawn from the supply."""

    accelerating: float
    cruising: float
    braking: float
    surge: float
    """The energy drawn while accelerating."""
    holding: float
    """The power drawn while cruising."""
    speed: float
    """The highest on this block."""

    @property
    def time(self) -> float:
        return self.accelerating + self.cruising + self.braking

    @property
    def energy(self) -> float:
        return self.surge + self.holding * self.cruising


class _Start:
    """The run from a standstill at full power. On a level line, every acceleration is a piece of it."""

    def __init__(self, vehicle: Vehicle) -> None:
        top = vehicle.top_speed
        self.ceiling = min(top, _BALANCE * _highest(0, 2 * top, lambda v: vehicle.drag(v) * v < vehicle.power))
        self._step = self.ceiling / _SPEED_STEPS
        self._rates: list[float] = []
        self._forces: list[float] = []
        self._distances, self._times, self._works = [0.0], [0.0], [0.0]
        for index in range(_SPEED_STEPS):
            speed = (index + 0.5) * self._step
            rate = min(vehicle.acceleration, (vehicle.power / speed - vehicle.drag(speed)) / vehicle.mass)
            force, time = vehicle.mass * rate + vehicle.drag(speed), self._step / rate
            self._rates.append(rate)
            self._forces.append(force)
            self._distances.append(self._distances[-1] + speed * time)
            self._times.append(self._times[-1] + time)
            self._works.append(self._works[-1] + force * speed * time)

    def until(self, speed: float) -> tuple[float, float, float]:
        """The distance, time and work taken to reach a speed."""
        index = min(int(speed / self._step), _SPEED_STEPS - 1)
        below = index * self._step
        time = (speed - below) / self._rates[index]
        distance = (speed + below) / 2 * time
        work = self._forces[index] * distance
        return self._distances[index] + distance, self._times[index] + time, self._works[index] + work

    def speed_after(self, speed: float, length: float) -> float:
        distance = self.until(speed)[0] + length
        index = bisect_right(self._distances, distance) - 1
        if index >= _SPEED_STEPS:
            return self.ceiling
        below = index * self._step
        return math.sqrt(below * below + 2 * self._rates[index] * (distance - self._distances[index]))


_start = lru_cache(maxsize=128)(_Start)


def drive(vehicle: Vehicle, blocks: Sequence[Block], cap: float = math.inf) -> list[Motion]:
    """The fastest run from one stop to the next that keeps to each block's limit, and to `cap`."""
    start = _start(vehicle)
    limits = [min(block.limit, cap, start.ceiling) for block in blocks]
    speeds = [0.0, *map(min, limits, limits[1:]), 0.0]  # where the blocks meet
    for at, block in enumerate(blocks):
        speeds[at + 1] = min(speeds[at + 1], start.speed_after(speeds[at], block.length))
    for at, block in reversed(list(enumerate(blocks))):
        speeds[at] = min(speeds[at], math.sqrt(speeds[at + 1] * speeds[at + 1] + 2 * vehicle.braking * block.length))
    return [_cross(vehicle, block.length, limits[at], speeds[at], speeds[at + 1]) for at, block in enumerate(blocks)]


def _cross(vehicle: Vehicle, length: float, limit: float, entry: float, leaving: float) -> Motion:
    start = _start(vehicle)
    distance_before, time_before, work_before = start.until(entry)

    def spare(speed: float) -> float:
        """The length left for cruising at this speed."""
        braking = (speed * speed - leaving * leaving) / (2 * vehicle.braking)
        return length - (start.until(speed)[0] - distance_before) - braking

    speed = limit if spare(limit) >= 0 else _highest(max(entry, leaving), limit, lambda speed: spare(speed) >= 0)
    _, time, work = start.until(speed)
    return Motion(
        accelerating=time - time_before,
        cruising=max(0, spare(speed)) / speed,
        braking=(speed - leaving) / vehicle.braking,
        surge=(work - work_before) / vehicle.efficiency,
        holding=vehicle.drag(speed) * speed / vehicle.efficiency,
        speed=speed,
    )


def _highest(low: float, high: float, holds: Callable[[float], bool]) -> float:
    """By bisection, the highest value for which something holds that holds at `low`."""
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
