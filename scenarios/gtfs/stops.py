"""The feed's stations, each standing for its platforms, and finding the one that a user means."""

from collections.abc import Collection
from typing import NamedTuple

from ..csv_rows import folded
from ..problems import Place, closest, fatal, listing, quoted
from .feed import Feed
from .geography import Point, parse_point


class Stop(NamedTuple):
    id: str
    name: str
    point: Point | None
    line: int


class Stops:
    """Stops are known by their position in `stops.txt`."""

    def __init__(self, feed: Feed) -> None:
        self.feed = feed
        self.all: list[Stop] = []
        parents = []
        columns = ("stop_id", "stop_name", "stop_lat", "stop_lon")
        for line, (id_, name, latitude, longitude, parent) in feed.rows("stops.txt", columns, ["parent_station"]):
            if not id_:  # it would pass for the parent of every stop that has none
                continue
            self.all.append(Stop(id_, name or id_, parse_point(latitude, longitude), line))
            parents.append(parent)
        positions = {stop.id: at for at, stop in enumerate(self.all)}
        self.station_of: dict[str, int] = {}
        for stop in self.all:
            station = positions[stop.id]
            for _ in "boarding area", "platform":
                station = positions.get(parents[station], station)
            self.station_of[stop.id] = station
            if self.all[station].point is None:
                self.all[station] = self.all[station]._replace(point=stop.point)

    def point(self, station: int) -> Point:
        stop = self.all[station]
        if stop.point is None:
            raise fatal(self.feed.at("stops.txt", stop.line), f"{quoted(stop.name)} has no valid stop_lat and stop_lon")
        return stop.point

    def label(self, station: int) -> str:
        return f"{self.all[station].name} ({self.all[station].id})"

    def matching(self, text: str, flag: str) -> list[int]:
        """The stations with this id, or else with this name, or else with this in their name."""
        if text.strip() in self.station_of:
            return [self.station_of[text.strip()]]
        wanted = folded(text)
        alike = [(stop.id, name) for stop in self.all if wanted and wanted in (name := folded(stop.name))]
        ids = [id_ for id_, name in alike if name == wanted] or [id_ for id_, _ in alike]
        if not ids:
            meant = closest(text, (stop.name for stop in self.all))
            raise fatal(Place(flag), f"no stop has the id or name {quoted(text)}", meant and f"did you mean '{meant}'?")
        return sorted({self.station_of[id_] for id_ in ids})

    def find(self, text: str, flag: str, preferred: Collection[int]) -> int:
        """The one station meant. A bus stop does not make a station's name ambiguous."""
        found = self.matching(text, flag)
        found = [station for station in found if station in preferred] or found
        if len(found) > 1:
            candidates = listing([self.label(station) for station in found], 20)
            raise fatal(Place(flag), f"{quoted(text)} could be {candidates}", "give the id in brackets")
        return found[0]
