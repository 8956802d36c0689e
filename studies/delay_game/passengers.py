"""Earliest-arrival routes through the trains' actual times."""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from .graph import Graph, Times, ticks
from .setup import Group

Route = tuple[int, ...]
"""The hops that a group rides. A stranded group has none."""


class Onward(NamedTuple):
    """The best that someone aboard a hop can do."""

    arrival: int
    trains: int
    hop: int
    then: int
    """The next hop, or -1 at the destination."""


def stays_aboard(graph: Graph, hop: int, then: int) -> bool:
    return (
        then == hop + 1 and graph.events[graph.hops[hop].arrival].train == graph.events[graph.hops[then].arrival].train
    )


def rides(graph: Graph, route: Route) -> Iterator[tuple[int, int]]:
    """The first and last hop on each train."""
    first = 0
    for at, hop in enumerate(route):
        if at + 1 == len(route) or not stays_aboard(graph, hop, route[at + 1]):
            yield route[first], hop
            first = at + 1


class Planner:
    """A journey planner for one set of times. One search back from a destination serves all who go there."""

    def __init__(self, graph: Graph, times: Times, transfer: int) -> None:
        self.graph, self.transfer = graph, transfer
        self.departs: list[int] = times[[hop.departure for hop in graph.hops]].tolist()
        self.arrives: list[int] = times[graph.arrivals].tolist()
        self.leaving: dict[str, list[int]] = {}
        self._reaching: dict[str, list[int]] = {}
        for hop in sorted(range(len(graph.hops)), key=self.arrives.__getitem__):
            self.leaving.setdefault(graph.events[graph.hops[hop].departure].place, []).append(hop)
            self._reaching.setdefault(graph.events[graph.hops[hop].arrival].place, []).append(hop)
        self._onward: dict[str, dict[int, Onward]] = {}

    def route(self, group: Group) -> Route:
        """The earliest arrival; of those, the fewest trains; of those, the first to leave."""
        onward, start = self.onward(group.destination), ticks(group.start)
        boardings = [hop for hop in self.leaving.get(group.origin, ()) if self.departs[hop] >= start and hop in onward]
        hop = min(boardings, key=lambda hop: (*onward[hop][:2], self.departs[hop], hop), default=-1)
        route = []
        while hop >= 0:
            route.append(hop)
            hop = onward[hop].then
        return tuple(route)

    def arrival(self, group: Group, route: Route) -> int | None:
        """None if the group would miss one of the route's trains."""
        if not route or self.departs[route[0]] < ticks(group.start):
            return None
        for hop, then in pairwise(route):
            if self.arrives[hop] + self.transfer > self.departs[then] and not stays_aboard(self.graph, hop, then):
                return None
        return self.arrives[route[-1]]

    def onward(self, destination: str) -> dict[int, Onward]:
        """For each hop from which the destination can be reached."""
        if destination not in self._onward:
            self._onward[destination] = self._search(destination)
        return self._onward[destination]

    def _search(self, destination: str) -> dict[int, Onward]:
        queue = [Onward(self.arrives[hop], 1, hop, -1) for hop in self._reaching.get(destination, ())]
        heapify(queue)
        found: dict[int, Onward] = {}
        offered: dict[str, int] = {}
        while queue:
            arrival, trains, hop, _ = best = heappop(queue)
            if found.setdefault(hop, best) is not best:
                continue
            if hop and stays_aboard(self.graph, hop - 1, hop):
                heappush(queue, Onward(arrival, trains, hop - 1, hop))
            # The best connections come first, so each feeder needs only the first that it can catch.
            station = self.graph.events[self.graph.hops[hop].departure].place
            feeders, at = self._reaching.get(station, ()), offered.get(station, 0)
            while at < len(feeders) and self.arrives[feeders[at]] + self.transfer <= self.departs[hop]:
                heappush(queue, Onward(arrival, trains + 1, feeders[at], hop))
                at += 1
            offered[station] = at
        return found
