"""A line's description, turned from minutes and money into slots and whole numbers."""

from .setup import DIRECTIONS, Line
from .track import DOWN, UP, Order, Rates, Track, block_times

GRAINS = 60_000
"""To a currency unit. A rate per hour with three decimals is a whole number of grains per minute."""


def track(line: Line, speed: float) -> Track:
    return Track(block_times(line.blocks, speed, line.slot), line.tracks, line.slots)


def orders(line: Line) -> tuple[Order, ...]:
    """The freight trains. A window is narrowed to whole slots of the day."""
    trains, start = line.freight.trains, line.day[0]
    if not isinstance(trains, int):
        return tuple(
            Order(
                DIRECTIONS.index(train.direction),
                max(0, -((start - train.earliest) // line.slot)),
                min(line.slots, (train.latest - start) // line.slot),
            )
            for train in trains
        )
    window = min(line.slots, track(line, line.freight.speed).duration + (line.freight.slack or 0) // line.slot)
    last = line.slots - window
    departures = [number * last // (trains - 1) for number in range(trains)] if trains > 1 else [last // 2]
    return tuple(Order(direction, slot, slot + window) for direction in (DOWN, UP) for slot in departures)


def rates(line: Line) -> Rates:
    freight, hours = line.freight, line.slot / 60
    return Rates(
        departure_delay=round(freight.departure_delay_cost * hours * GRAINS),
        en_route_delay=round(freight.en_route_delay_cost * hours * GRAINS),
        running=round(freight.maintenance * line.length * GRAINS),
        lost=round(freight.lost_train_cost * GRAINS),
    )
