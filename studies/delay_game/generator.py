"""A made-up railway: lines across a grid of stations, a plan without conflicts, and groups who have a route."""

from itertools import pairwise
from random import Random
from typing import NamedTuple

from .graph import Graph, ticks
from .passengers import Planner
from .setup import MIN_TRANSFER, Generate, Group, Network, Place, PlannedTrain, Step

SIDE = 4
BLOCKS = 4
"""On each track between two neighbouring stations."""
TRAINS_PER_SERVICE = 6
INTERVAL = 15
"""Minutes between a service's trains."""
FIRST = 7 * 60
LOAD = 10
"""Passengers on each train who are in no group."""

# In seconds.
HEADWAY, DWELL, BUFFER, SUPPLEMENT = 30, 60, 60, 30


class _Service(NamedTuple):
    stations: list[str]
    pace: int
    """The least seconds in a block."""
    offset: int


def generated_network(generate: Generate) -> Network:
    random = Random(f"network {generate.seed}")
    services = [_service(random, number) for number in range(-(-generate.trains // TRAINS_PER_SERVICE))]
    taken: dict[str, list[tuple[int, int]]] = {}
    trains = []
    for number, name in enumerate(generate.train_names):
        turn, service = number // len(services), services[number % len(services)]
        route = _route(service, 60 * (FIRST + turn * INTERVAL) + service.offset, taken)
        trains.append(PlannedTrain(name=name, load=LOAD, route=route))
    return Network(
        headway=HEADWAY / 60,
        stations=tuple(_station(column, row) for column in range(SIDE) for row in range(SIDE)),
        blocks=tuple(Place(name=name) for name in taken),
        trains=tuple(trains),
    )


def generated_groups(generate: Generate, graph: Graph) -> list[Group]:
    """They set out early enough in the plan that later trains remain if they miss theirs.

    The draws ignore the scenario's `min_transfer`, so that a sweep of it compares the same people.
    """
    random, planner = Random(f"groups {generate.seed}"), Planner(graph, graph.alone({}), ticks(MIN_TRANSFER))
    stations = sorted({event.place for event in graph.events if event.type != "pass"})
    groups: list[Group] = []
    while len(groups) < generate.groups:
        origin, destination = random.sample(stations, 2)
        keys = {"from": origin, "to": destination, "start": FIRST + random.randrange(3 * INTERVAL)}
        group = Group.model_validate({"name": f"G{len(groups) + 1}", "size": random.randint(5, 60), **keys})
        if planner.route(group):
            groups.append(group)
    return groups


def _station(column: int, row: int) -> str:
    return f"{'ABCDEFGH'[column]}{row + 1}"


def _service(random: Random, number: int) -> _Service:
    """From one edge of the grid to the other, with up to two steps sideways. The four directions take turns."""
    across, to = random.randrange(SIDE), random.randrange(SIDE)
    moves = [(1, 0)] * (SIDE - 1) + [(0, 1 if to > across else -1)] * min(2, abs(to - across))
    random.shuffle(moves)
    points = [(0, across)]
    for along, aside in moves:
        points.append((points[-1][0] + along, points[-1][1] + aside))
    stations = [_station(*(point[::-1] if number % 4 > 1 else point)) for point in points]
    return _Service(stations[:: -1 if number % 2 else 1], random.choice((60, 75, 90)), 60 * random.randrange(INTERVAL))


def _route(service: _Service, ready: int, taken: dict[str, list[tuple[int, int]]]) -> tuple[Step, ...]:
    """At each station the train waits until the blocks to the next are free, with a buffer."""
    steps, arrival, pace = [], None, service.pace
    for station, following in pairwise(service.stations):
        blocks = [f"{station}–{following}/{number + 1}" for number in range(BLOCKS)]
        while any(
            begin < ready + (number + 1) * pace + HEADWAY + BUFFER and ready + number * pace < end + HEADWAY + BUFFER
            for number, block in enumerate(blocks)
            for begin, end in taken.get(block, ())
        ):
            ready += 30
        steps.append(Step(at=station, arrive=arrival, dwell=None if arrival is None else DWELL / 60, depart=ready / 60))
        for number, block in enumerate(blocks):
            taken.setdefault(block, []).append((ready + number * pace, ready + (number + 1) * pace))
            steps.append(Step(at=block, run=pace / 60))
        ready += BLOCKS * pace + SUPPLEMENT
        arrival, ready = ready / 60, ready + DWELL
    return (*steps, Step(at=service.stations[-1], arrive=arrival))
