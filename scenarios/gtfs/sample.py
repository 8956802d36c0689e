"""A time of day at which the sample request has a path."""

from collections import defaultdict
from collections.abc import Iterable

from ...agents.request import Request
from ...railway.headway import Passage, allowed_exits
from ...railway.path import leg_times
from ..scenario import Scenario


def first_free(scenario: Scenario, request: Request, times: Iterable[int]) -> int | None:
    """The first of these best starts at which some path within the request's limits keeps every headway."""
    tracks: defaultdict[int, list[Passage]] = defaultdict(list)
    for train in scenario.timetable:
        for leg, span in zip(scenario.corridor.route(train.origin, train.destination), leg_times(train), strict=True):
            tracks[leg.track].append((*span, leg.way))
    return next((time for time in times if _has_path(scenario, request, time - request.start.best, tracks)), None)


def _has_path(scenario: Scenario, request: Request, shift: int, tracks: dict[int, list[Passage]]) -> bool:
    arrivals = set(range(max(0, request.start.min + shift), request.start.max + shift + 1))
    dwell, run = request.dwell, request.run
    for at, leg in enumerate(scenario.corridor.route(request.origin, request.destination)):
        entries = {arrival + wait for arrival in arrivals for wait in range(dwell.min[at], dwell.max[at] + 1)}
        opens, closes = min(entries) - leg.headway, max(entries) + run.max[at] + leg.headway
        others = [other for other in tracks[leg.track] if other[1] >= opens and other[0] <= closes]
        arrivals = set()
        for entry in entries:
            spans = [allowed_exits(entry, leg.way, other, leg.headway) for other in others]
            earliest, latest = zip((entry + run.min[at], entry + run.max[at]), *spans, strict=True)
            arrivals.update(range(max(earliest), min(latest) + 1))
        if not arrivals:
            return False
    return True
