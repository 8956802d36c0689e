"""The trips that run on rails on one day. Only their stop times are kept, as packed numbers."""

import re
from array import array
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from ..problems import fatal, quoted
from .feed import Feed
from .service_days import no_service, services_on
from .stops import Stops

MODES = {
    "railway": {2, *range(100, 200), *range(300, 400)},
    "metro": {1, 12, *range(400, 700)},
    "tram": {0, 5, 7, *range(900, 1000), 1400},
}
"""Route types, basic and extended. Modes share stations but not tracks, so a corridor has only one."""

BLANK = -1
_TIME = re.compile(r"(\d{1,4}):([0-5]?\d)(?::([0-5]?\d))?")


class StopTime(NamedTuple):
    station: int
    arrival: int
    departure: int
    """Seconds from the start of the service day, or BLANK."""


@dataclass(slots=True)
class Trip:
    id: str
    mode: str
    shape: str
    packed: "array[int]" = field(default_factory=lambda: array("i"))
    """Four numbers for each stop time: its sequence, station, arrival and departure."""
    fault: tuple[int, str] | None = None
    """A line that cannot be read, and why. It matters only if the trip is on the corridor."""

    def stop_times(self) -> list[StopTime]:
        rows = sorted({tuple(self.packed[at : at + 4]) for at in range(0, len(self.packed), 4)})
        return [StopTime(*row[1:]) for row in rows]

    def stations(self) -> "array[int]":
        """In no particular order."""
        return self.packed[1::4]


def read_trips(feed: Feed, stops: Stops, day: date) -> tuple[list[Trip], int]:
    """The day's trips on rails, and the number of its others."""
    modes, running = _modes(feed), services_on(feed, day)
    trips: dict[str, Trip] = {}
    services, others = set(), 0
    for line, (id_, route, service, shape) in feed.rows(
        "trips.txt", ("trip_id", "route_id", "service_id"), ["shape_id"]
    ):
        if route not in modes and service in running:
            raise fatal(feed.at("trips.txt", line), f"the route {quoted(route)} is not in routes.txt")
        if mode := modes.get(route):
            services.add(service)
            if service in running:
                trips[id_] = Trip(id_, mode, shape)
        else:
            others += service in running
    if not services:
        raise fatal(feed.at("routes.txt"), "no trip of this feed has the route_type of a railway, metro or tram")
    if not trips:
        raise no_service(feed, day, services)
    _read_stop_times(feed, stops, trips)
    return list(trips.values()), others


def _modes(feed: Feed) -> dict[str, str | None]:
    modes = {}
    for line, (route, kind) in feed.rows("routes.txt", ("route_id", "route_type")):
        if not kind.isdecimal() or len(kind) > 9:
            raise fatal(feed.at("routes.txt", line), f"the route_type {quoted(kind)} is not a number")
        modes[route] = next((mode for mode, kinds in MODES.items() if int(kind) in kinds), None)
    return modes


def _read_stop_times(feed: Feed, stops: Stops, trips: dict[str, Trip]) -> None:
    columns = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
    for line, (id_, stop, sequence, arrival, departure) in feed.rows("stop_times.txt", columns):
        trip = trips.get(id_)
        if trip is None:
            continue
        station = stops.station_of.get(stop)
        if station is None:
            trip.fault = trip.fault or (line, f"the stop {quoted(stop)} is not in stops.txt")
            continue
        try:
            row = _sequence(sequence), station, _seconds(arrival or departure), _seconds(departure or arrival)
        except ValueError as error:
            trip.fault = trip.fault or (line, str(error))
            row = 0, station, BLANK, BLANK
        trip.packed.extend(row)


def _sequence(text: str) -> int:
    if not text.isdecimal() or len(text) > 10 or int(text) >= 2**31:
        raise ValueError(f"the stop_sequence {quoted(text)} is not a whole number below 2³¹")
    return int(text)


@lru_cache(maxsize=1 << 14)
def _seconds(text: str) -> int:
    if not text:
        return BLANK
    if match := _TIME.fullmatch(text):
        return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    raise ValueError(f"{quoted(text)} is not a time such as 07:50:00")


def read_frequencies(feed: Feed, wanted: Collection[str]) -> dict[str, list[range]]:
    """When each run of a repeating trip leaves its first stop. No run leaves at a period's `end_time`."""
    periods: defaultdict[str, list[range]] = defaultdict(list)
    for line, (trip, *times, gap) in feed.rows(
        "frequencies.txt", ("trip_id", "start_time", "end_time", "headway_secs")
    ):
        if trip in wanted:
            place = feed.at("frequencies.txt", line)
            try:
                first, end = map(_seconds, times)
            except ValueError as error:
                raise fatal(place, str(error)) from None
            if not BLANK < first <= end:
                raise fatal(place, "a period needs a start_time, and an end_time that is not before it")
            if not gap.isdecimal() or len(gap) > 9 or not int(gap):
                raise fatal(place, f"headway_secs must be a whole number above 0, not {quoted(gap)}")
            periods[trip].append(range(first, end, int(gap)))
    return periods
