"""What is legal in a scenario but would mislead if nobody mentioned it."""

from collections.abc import Iterator
from itertools import islice

from ..agents.request import Request
from ..railway.clock import format_clock
from ..railway.headway import conflicts
from .problems import listing
from .scenario import Scenario

_CONFLICTS_SHOWN = 5
_CONFLICTS_COUNTED = 10_000
"""Their number can be the square of the trains'."""


def warnings(scenario: Scenario) -> list[str]:
    """One line for each thing in a scenario that is likely to be a mistake."""
    hopeless = [line for request in scenario.requests if (line := _why_hopeless(scenario, request))]
    return [*_timetable_conflicts(scenario), *_idle_traction(scenario), *hopeless]


def _timetable_conflicts(scenario: Scenario) -> Iterator[str]:
    corridor = scenario.corridor
    found = list(islice(conflicts(corridor, scenario.timetable), _CONFLICTS_COUNTED))
    for section, first, second, entry in found[:_CONFLICTS_SHOWN]:
        where = f"on {corridor.section_name(section)} at {format_clock(entry)}"
        yield f"timetable trains {first} and {second} conflict {where}: they break the headway"
    if len(found) > _CONFLICTS_SHOWN:
        at_least = "at least " if len(found) == _CONFLICTS_COUNTED else ""
        yield f"the timetable has {at_least}{len(found):,} conflicts in all; new trains keep the headway to every train"


def _idle_traction(scenario: Scenario) -> Iterator[str]:
    if idle := [train.name for train in scenario.timetable if train.traction and train.stock not in train.traction]:
        yield f"the traction given for {listing(idle)} is not used: it is not that of the train's stock"


def _why_hopeless(scenario: Scenario, request: Request) -> str | None:
    stocks = [stock for stock in scenario.rolling_stock if any(request.accepts(stock, flex) for flex in scenario.flex)]
    if not stocks:
        return f"request {request.name} accepts no pair of stock and flex at its threshold, so it will fail"
    reasons = [_too_slow(scenario, request, stock) for stock in stocks]
    if all(reasons):
        return f"request {request.name} will fail, as no stock that it accepts is fast enough: {reasons[0]}"
    return None


def _too_slow(scenario: Scenario, request: Request, stock: str) -> str | None:
    for leg, (traction, longest) in enumerate(zip(scenario.traction(request, stock), request.run.max, strict=True)):
        if traction.fastest > longest:
            section = "–".join(scenario.corridor.calls(request.origin, request.destination)[leg : leg + 2])
            return f"{stock} needs {traction.fastest} min on {section}, and the longest run allowed is {longest}"
    return None
