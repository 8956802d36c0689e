"""One corridor and one day of a feed: its stations, its trains, and an account of what was left out."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import chain

from ...railway.clock import LATEST, format_clock
from ...railway.path import Train
from .. import limits
from ..csv_rows import folded
from ..passing_times import Timing, whole_minutes
from ..problems import Place, fatal, listing
from ..tree import tidy
from ..values import is_control
from .alignment import kilometre_posts, line_order, through_pattern
from .feed import Feed
from .geography import NEAR_KM, Shape, distance, read_shapes
from .journeys import Journey, Placer, UnusableTripError, stops_beyond
from .stops import Stops
from .trips import BLANK, MODES, Trip, read_frequencies, read_trips


@dataclass
class Extract:
    day: date
    mode: str
    stations: dict[str, float]
    """The kilometre post of each timing point, by name."""
    straight_sections: int
    """How many sections had no shape to measure."""
    trains: list[Train] = field(default_factory=list)
    passing_an_end: int = 0
    merged: list[str] = field(default_factory=list)
    left_out: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """The trips that touch the corridor and are not taken, by reason."""
    elsewhere: int = 0
    not_on_rails: int = 0


def extract(feed: Feed, origin: str, destination: str, day: date, timing_points: Sequence[str] = ()) -> Extract:
    stops = Stops(feed)
    for text, flag in [(origin, "--from"), (destination, "--to"), *((text, "--stations") for text in timing_points)]:
        stops.matching(text, flag)  # a slip shows before the long read
    trips, not_on_rails = read_trips(feed, stops, day)
    served = set(chain.from_iterable(trip.stations() for trip in trips))
    ends = stops.find(origin, "--from", served), stops.find(destination, "--to", served)
    through = _through_trips(trips, ends, stops, day)
    mode = through[0][0].mode
    line = line_order([pattern for _, pattern in through], stops)
    beyond = stops_beyond(line, (trip for trip in trips if trip.mode == mode))
    nearby = set(line).union(*beyond.values())
    candidates = [trip for trip in trips if not nearby.isdisjoint(trip.stations())]
    shapes = read_shapes(feed, {trip.shape for trip in candidates if trip.shape})
    usual = Counter(trip.shape for trip, _ in through if trip.shape in shapes).most_common()
    posts, measured = kilometre_posts(line, stops, [shapes[shape] for shape, _ in usual])
    names = _timing_points(line, timing_points, stops)
    stations = {names[station]: km for station, km in zip(line, posts, strict=True) if station in names}
    found = Extract(day, mode, stations, len(line) - 1 - measured, not_on_rails=not_on_rails)
    found.elsewhere = len(trips) - len(candidates)
    _take_trains(found, _runs(found, feed, candidates, Placer(line, posts, stops, beyond), shapes), names)
    if not found.trains:
        reasons = "; ".join(f"trips {reason}: {listing(ids, 3)}" for reason, ids in found.left_out.items())
        raise fatal(feed.place, f"no trip on this corridor can be used: {reasons}")
    return found


def _through_trips(
    trips: list[Trip], ends: tuple[int, int], stops: Stops, day: date
) -> list[tuple[Trip, tuple[int, ...]]]:
    """The trips of the heaviest mode that calls at both ends, each with its stations in line order."""
    if ends[0] == ends[1]:
        raise fatal(Place(""), f"--from and --to are both {stops.label(ends[0])}", "name two stations")
    for mode in MODES:
        own = [trip for trip in trips if trip.mode == mode]
        ways = _each_way(own, ends)
        out, back = ({station for _, pattern in way for station in pattern} for way in ways)
        if not (out or back):
            continue
        if twins := _twins(out, back, stops):
            _join(own, twins)
            ways = _each_way(own, ends)
        through = ways[0] + [(trip, way[::-1]) for trip, way in ways[1]]
        for trip, _ in through:
            _check(trip, stops.feed)
        return through
    cause = f"no train calls at both {stops.label(ends[0])} and {stops.label(ends[1])} on {day}"
    raise fatal(stops.feed.place, cause, "choose two stations that one train joins, or another date")


def _each_way(trips: list[Trip], ends: tuple[int, int]) -> list[list[tuple[Trip, tuple[int, ...]]]]:
    return [[(trip, way) for trip in trips if (way := through_pattern(trip, *pair))] for pair in (ends, ends[::-1])]


def _twins(out: set[int], back: set[int], stops: Stops) -> dict[int, int]:
    """Some feeds give each direction its own stop, with no parent station. They share a name and a place."""
    if out and back:
        kept, others = out - back, back - out
    else:  # an end has a twin too, so the trains that come back are not known yet
        kept = out | back
        others = set(range(len(stops.all))) - kept
    by_name = {folded(stops.all[station].name): station for station in sorted(kept)}
    return {
        at: twin
        for at in others
        if (twin := by_name.get(folded(stops.all[at].name))) is not None
        if (point := stops.all[at].point) and distance(point, stops.point(twin)) <= NEAR_KM
    }


def _join(trips: list[Trip], twins: dict[int, int]) -> None:
    for trip in trips:
        for at in range(1, len(trip.packed), 4):
            trip.packed[at] = twins.get(trip.packed[at], trip.packed[at])


def _check(trip: Trip, feed: Feed) -> None:
    if trip.fault:
        raise fatal(feed.at("stop_times.txt", trip.fault[0]), trip.fault[1])


def _timing_points(line: list[int], chosen: Sequence[str], stops: Stops) -> dict[int, str]:
    """The stations to keep, each with a name of its own."""
    kept = [stops.find(text, "--stations", line) for text in chosen]
    if strays := [stops.label(station) for station in kept if station not in line]:
        fix = f"it has {listing([stops.label(station) for station in line], 40)}"
        raise fatal(Place("--stations"), f"the corridor does not have {listing(strays)}", fix)
    kept = [station for station in line if not chosen or station in (line[0], *kept, line[-1])]
    if len(kept) > limits.STATIONS:
        cause = f"the corridor has {len(kept)} stations, and the limit is {limits.STATIONS}"
        raise fatal(stops.feed.place, cause, "choose some with --stations")
    names = [_as_name(stops.all[station].name) for station in kept]
    taken: set[str] = set()
    return {
        station: _unused(name if names.count(name) == 1 else _as_name(stops.label(station)), taken)
        for station, name in zip(kept, names, strict=True)
    }


def _as_name(text: str) -> str:
    return tidy("".join(" " if is_control(letter) else letter for letter in text)[:190]) or "unnamed"


def _unused(name: str, taken: set[str]) -> str:
    free, number = name, 1
    while free in taken:
        free = f"{name}#{(number := number + 1)}"
    taken.add(free)
    return free


def _runs(
    found: Extract, feed: Feed, trips: list[Trip], placer: Placer, shapes: dict[str, Shape]
) -> Iterator[tuple[str, Journey]]:
    """Every journey on the corridor, with a repeating trip once for each of its runs."""
    frequencies = read_frequencies(feed, {trip.id for trip in trips})
    for trip in trips:
        calls = len(placer.position.keys() & trip.stations())
        if trip.mode != found.mode:
            found.elsewhere += calls < 2
            if calls > 1:
                found.left_out[f"of a {trip.mode} that shares the stations"].append(trip.id)
            continue
        if calls:
            _check(trip, feed)
        try:
            journeys = placer.journeys(trip, shapes.get(trip.shape))
        except UnusableTripError as error:
            found.left_out[str(error)].append(trip.id)
            continue
        if not journeys:
            found.elsewhere += not calls
            if calls:
                found.left_out["with one call on the corridor, or on another line between calls"].append(trip.id)
        elif trip.id in frequencies and not any(frequencies[trip.id]):
            found.left_out["whose periods in frequencies.txt end as they start"].append(trip.id)
        elif trip.id in frequencies:
            yield from _repeated(trip, journeys, frequencies[trip.id], feed)
        else:
            yield from ((trip.id, journey) for journey in journeys)


def _repeated(trip: Trip, journeys: list[Journey], periods: list[range], feed: Feed) -> Iterator[tuple[str, Journey]]:
    if sum(map(len, periods)) > limits.TRAINS:
        raise fatal(feed.at("frequencies.txt"), f"trip {trip.id} has more runs than the limit of {limits.TRAINS:,}")
    pattern = next(time.departure for time in trip.stop_times() if time.departure != BLANK)
    for leaves in sorted(set(chain(*periods))):
        shift = leaves - pattern
        for journey in journeys:
            timings = [Timing(km, max(0, came + shift), left + shift) for km, came, left in journey.timings]
            yield f"{trip.id}@{format_clock(leaves // 60)}:{leaves % 60:02d}", journey._replace(timings=timings)


def _take_trains(found: Extract, runs: Iterator[tuple[str, Journey]], names: dict[int, str]) -> None:
    seen: dict[tuple[Timing, ...], str] = {}
    taken: set[str] = set()
    for trip, journey in runs:
        kept = {names[at]: timing for at, timing in zip(journey.stations, journey.timings, strict=True) if at in names}
        # Two listings of one train may differ in when it comes to its first station or leaves its last.
        first, *between, last = journey.timings
        times = first._replace(arrival=0), *between, last._replace(departure=0)
        if len(kept) < 2:
            found.left_out["that reach fewer than two of --stations"].append(trip)
        elif last.departure > LATEST * 60:
            found.left_out[f"that run past {format_clock(LATEST)}"].append(trip)
        elif times in seen:
            found.merged.append(f"{trip} into {seen[times]}")
        else:
            seen[times] = name = _unused(_as_name(trip), taken)
            start, dwell, run = whole_minutes(list(kept.values()))
            route = {"from": next(iter(kept)), "to": next(reversed(kept)), "start": format_clock(start)}
            found.trains.append(Train.model_validate({"name": name, **route, "dwell": dwell, "run": run}))
            found.passing_an_end += journey.passes_an_end
        if len(found.trains) > limits.TRAINS:
            raise fatal(Place(""), f"the corridor has more trains than the limit of {limits.TRAINS:,}")
    found.trains.sort(key=lambda train: (train.start, train.name))
