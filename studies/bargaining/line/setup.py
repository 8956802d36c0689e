"""A shared line, its two kinds of traffic and its demand. Lengths, speeds and rates are all in one `unit` of length."""

from typing import Annotated, Literal

from pydantic import Field

from ....railway.fields import Clock, Minutes, Model

MOST_SECTIONS = 30
MOST_SLOTS = 1440
MOST_STEPS = 400
"""The slots of one run over the line."""
MOST_DELAY = 60
"""In slots."""
MOST_PASSENGER_TRAINS = 20
MOST_FREIGHT_TRAINS = 30
"""Each way. The search has one bit of a machine word for each freight train."""
MOST_STATES = 50_000_000
"""Over the slots of a day, for the sake of memory."""

Direction = Literal["down", "up"]
DIRECTIONS: tuple[Direction, ...] = ("down", "up")
Length = Annotated[float, Field(gt=0, le=10_000)]
Speed = Annotated[float, Field(ge=1, le=1000)]
Rate = Annotated[float, Field(ge=0, le=1e7)]
Tracks = Annotated[int, Field(ge=2, le=10)]
FreightCount = Annotated[int, Field(ge=1, le=MOST_FREIGHT_TRAINS)]


class Baseline(Model):
    """The passenger trains' departures. Down trains run through the sections in the order given."""

    down: tuple[Clock, ...]
    up: tuple[Clock, ...]


class Passenger(Model):
    speed: Speed
    trains: Annotated[int, Field(ge=1, le=MOST_PASSENGER_TRAINS)] | None = None
    """Each way. The baseline is then derived from demand."""
    baseline: Baseline | None = None
    """In place of `trains`."""
    window: Minutes = 30
    """How many minutes a train may leave before its baseline departure, or arrive after its baseline arrival."""
    max_delay: Minutes = 0
    """The most minutes that a train may wait on its way."""
    stopping_cost: Rate = 0
    """For an hour that a train waits on its way."""
    maintenance: Rate = 0
    """The railroad's cost for each train and unit of length."""


class Travel(Model):
    """Those who travel in one direction, under the baseline."""

    travellers: Annotated[float, Field(ge=0, le=1e7)]
    profile: dict[Clock, Rate]
    """How much each departure time is preferred: linear between these points, and 0 outside them."""


class Demand(Model):
    down: Travel
    up: Travel
    fare: Annotated[float, Field(ge=0, le=10_000)]
    elasticity: Annotated[float, Field(ge=-10, le=0)] = 0
    """Of demand to schedule delay: 0 or negative."""
    schedule_delay_cost: Annotated[float, Field(ge=0, le=10_000)]
    """For an hour between a traveller's preferred departure and the train's."""
    en_route_delay_cost: Annotated[float, Field(ge=0, le=10_000)]
    """For an hour that a traveller waits on the way."""


class FreightTrain(Model):
    direction: Direction
    earliest: Clock
    """Departure."""
    latest: Clock
    """Arrival."""


class FreightTraffic(Model):
    speed: Speed
    trains: FreightCount | tuple[FreightTrain, ...]
    """A number each way, spread evenly over the day, or a list."""
    slack: Minutes | None = None
    """With a number of trains: the most minutes that each may lose, before it leaves and on its way together."""
    departure_delay_cost: Rate
    """For an hour."""
    en_route_delay_cost: Rate
    """For an hour."""
    lost_train_cost: Rate
    maintenance: Rate = 0
    """For each train and unit of length."""


class Line(Model):
    """A single track with sidings, from which each candidate schedule's utility and cost are worked out."""

    unit: Literal["km", "mile"] = "km"
    sections: tuple[Length, ...]
    """The lengths of single track."""
    sidings: tuple[Length, ...]
    """The length of the siding between each two sections."""
    tracks: tuple[Tracks, ...]
    """How many trains each siding holds, the main track included."""
    day: tuple[Clock, Clock]
    """No train leaves before the first time or arrives after the second."""
    slot: Annotated[int, Field(ge=1, le=120)] = 5
    """The step of time, in minutes."""
    passenger: Passenger
    demand: Demand
    freight: FreightTraffic
    sample: Annotated[int, Field(ge=1, le=10_000)] = 100
    """The most schedules tried for each length of the longest wait."""
    solver_limit: Annotated[int, Field(ge=1, le=1_000_000)] = 50_000
    """The most states that the search for a freight timetable keeps for one slot."""

    @property
    def blocks(self) -> list[float]:
        """The lengths of the sections and sidings, in turn."""
        return [self.sections[0], *(x for pair in zip(self.sidings, self.sections[1:], strict=True) for x in pair)]

    @property
    def length(self) -> float:
        return sum(self.blocks)

    @property
    def slots(self) -> int:
        return (self.day[1] - self.day[0]) // self.slot

    def time(self, slot: int) -> int:
        return self.day[0] + slot * self.slot
