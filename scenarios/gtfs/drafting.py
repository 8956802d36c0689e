"""An extract as a commented scenario, and as an account for the user."""

import math
from collections.abc import Iterator
from statistics import median_high

from ...railway.clock import format_clock
from ...railway.headway import conflicts
from ...railway.wording import counted
from .. import defaults, limits
from ..loading import as_market, load
from ..parsing import parse_yaml
from ..problems import listing
from ..scenario import Scenario
from ..writing import flow
from .extract import Extract
from .sample import first_free

_PEAK = 8 * 60
_CONGESTION_PER_KM = 3
"""About what Tsang and Ho's tariff comes to on their line."""


def draft(found: Extract) -> tuple[str, list[str]]:
    """The scenario's text, and the lines of its account."""
    scenario = as_market(load(parse_yaml(_text(found, _PEAK, []), "", []).plain()))
    hours = sorted(range(0, 48 * 60, 60), key=lambda time: (abs(time - _PEAK), -time))
    start = first_free(scenario, scenario.requests[0], hours)
    account = [*_account(found), *_cautions(found, scenario)]
    return _text(found, _PEAK if start is None else start, account), account


def _account(found: Extract) -> Iterator[str]:
    first, *_, last = names = list(found.stations)
    outward = sum(names.index(train.origin) < names.index(train.destination) for train in found.trains)
    whole = sum({train.origin, train.destination} == {first, last} for train in found.trains)
    yield f"{first} to {last} on {found.day:%A} {found.day}: {len(names)} stations, {found.stations[last]:.1f} km."
    total, noun = len(found.trains), "train" if found.mode == "railway" else f"{found.mode} trip"
    yield (
        f"Took {counted(total, noun)}: {outward} towards {last} and {total - outward} back; "
        f"{whole} over the whole corridor and {total - whole} over part."
    )
    if found.passing_an_end:
        yield f"Passing an end without stopping: {counted(found.passing_an_end, 'train')}."
    if found.merged:
        yield f"Merged {counted(len(found.merged), 'trip')} with the same times as another: {listing(found.merged, 3)}."
    else:
        yield "Merged no trips: no two have the same times."
    for reason, trips in found.left_out.items():
        yield f"Left out {counted(len(trips), 'trip')} {reason}: {listing(trips, 3)}."
    for number, which in (found.elsewhere, "on other lines"), (found.not_on_rails, "by bus or otherwise not on rails"):
        if number:
            yield f"Left out {counted(number, 'trip')} {which}."


def _cautions(found: Extract, scenario: Scenario) -> Iterator[str]:
    if found.straight_sections:
        yield f"No shape covers {counted(found.straight_sections, 'section')}, measured instead as the crow flies."
    if instant := sum(train.run.count(0) for train in found.trains):
        yield f"Rounding to minutes leaves {counted(instant, 'leg')} of 0 minutes; --stations makes longer sections."
    if clashes := sum(1 for _ in conflicts(scenario.corridor, scenario.timetable)):
        yield (
            f"The trains break the assumed headway in {counted(clashes, 'place')}: a feed does not say where "
            "there are more tracks or where trains overtake. New trains keep the headway to all of them."
        )


def _text(found: Extract, start: int, account: list[str]) -> str:
    heading = ["Imported from a GTFS feed.", *account]
    parts = [
        ["# " + "".join(filter(str.isprintable, line)) for line in heading],
        _corridor(found),
        [
            "rolling_stock:  # also: regional, high-speed, freight",
            "  intercity: {type: intercity}",
        ],
        [
            "provider:  # a stand-in tariff, not this railway's",
            *(f"  {key}: {value}" for key, value in defaults.PROVIDER.items() if key != "congestion_rate"),
            f"  congestion_rate: {_congestion_rate(found)}  # on each leg: {_CONGESTION_PER_KM} a km of the mean leg",
        ],
        _request(found, start),
        [
            "# The trains of this service day only. Passing times are interpolated by distance.",
            "# A train draws power only if you give it a `stock`.",
            "timetable:",
            *(f"- {flow(train.model_dump(mode='json', by_alias=True, exclude_none=True))}" for train in found.trains),
        ],
    ]
    return "\n\n".join("\n".join(part) for part in parts) + "\n"


def _congestion_rate(found: Extract) -> int:
    """A fixed rate would make the price hang on the number of timing points that were kept."""
    return max(1, round(_CONGESTION_PER_KM * max(found.stations.values()) / (len(found.stations) - 1)))


def _corridor(found: Extract) -> list[str]:
    stations = [f"  - name: {flow(name)}\n    km: {flow(km)}" for name, km in found.stations.items()]
    stations[min(1, len(stations) - 1)] += "\n    # passing: false  # trains can neither overtake nor cross here"
    return [
        "corridor:  # a feed gives no tracks, headway or speed limit: check these",
        "  tracks: 2",
        f"  headway: {defaults.CORRIDOR['headway']}",
        "  # speed_limit: 130  # km/h",
        "  # bands: 60  # measure congestion by the hour, so that the peak costs more",
        "  stations:",
        *stations,
    ]


def _request(found: Extract, start: int) -> list[str]:
    """An express that may slow to the pace of the other trains, and whose limit is well above the default tariff."""
    name, taken = "Express", {train.name for train in found.trains}
    while name in taken:
        name = f"New {name}"
    legs, km = len(found.stations) - 1, max(found.stations.values())
    slack = min(max(5, median_high(max(train.run) for train in found.trains)), limits.DURATION_WINDOW // 2)
    charge = 1000 * math.ceil(1 + legs * _congestion_rate(found) * 4 / 1000 + km / 200)
    return [
        "requests:  # a sample, over the whole corridor; `from` and `to` choose a part or the other direction",
        f"- name: {name}",
        "  stops: none  # or all, or a list of stations",
        f"  start: {{best: '{format_clock(start)}', tolerance: 30}}",
        f"  run: {{tolerance: {slack}}}  # minutes that it may lose on each leg, behind slower trains",
        f"  charge: {charge}  # the most that it pays",
    ]
