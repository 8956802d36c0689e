"""Reading the trains of the timetable and the requests for new ones."""

from collections.abc import Collection
from typing import Any, NamedTuple

from ..agents.request import Request
from ..railway.clock import HORIZON, format_clock
from ..railway.fields import Minutes, RunMinutes, Share
from ..railway.path import Train
from ..railway.stock import RollingStock, Traction
from . import defaults
from .forms import Entry, Form, complete
from .line import Line, read_tractions
from .problems import quoted
from .shorthand import in_full
from .wishes import read_charge, read_dwell, read_run, read_start


class Setting(NamedTuple):
    """What trains and requests refer to, as far as it could be read."""

    line: Line
    stocks: dict[str, RollingStock | None] | None
    flex: Collection[str] | None


class _Route(NamedTuple):
    calls: list[str] | None
    sections: list[int] | None
    values: dict[str, Any]
    """`from`, `to` and, if the service has its own, `traction`."""


def read_train(form: Form[Train], name: str | None, setting: Setting) -> Train | None:
    route = _route(form, setting)
    values: dict[str, Any] = {"name": name, **route.values}
    stock = None
    if "stock" in form:
        stock = values["stock"] = form["stock"].choice("stock", setting.stocks)
    stations, legs = (len(route.calls), len(route.calls) - 1) if route.calls else (None, None)
    if "dwell" in form:
        values["dwell"] = form["dwell"].each(Minutes, stations, "station of the route")
    else:
        values["dwell"] = stations and defaults.dwells(stations)
    if "run" in form:
        values["run"] = form["run"].each(RunMinutes, legs, "leg of the route")
    else:
        values["run"] = _fastest(route, setting, [stock] if stock else None)
    train = form.build(values)
    if train:
        _check_finish(form.entry, train.start + sum(train.dwell) + sum(train.run))
    return train


def read_request(form: Form[Request], name: str | None, setting: Setting) -> Request | None:
    if name and "," in name:
        form["name"].refuse(f"{quoted(name)} holds a comma, which separates the names in an order", "remove it")
    route = _route(form, setting)
    values = {"name": name, **route.values, "threshold": form.get("threshold", 0)}
    for key, known in (("stock", setting.stocks), ("flex", setting.flex)):
        if key in form:
            values[key] = _obedience(form[key], key, known)
    table, threshold = values.get("stock", {}), values["threshold"] or 0
    accepted = [stock for stock, share in (table or {}).items() if share > 0 and share >= threshold]
    request = form.build(
        values
        | {
            "start": read_start(form["start"]),
            "dwell": read_dwell(form.at("dwell", {}), route.calls),
            "run": read_run(
                form.at("run", {}), route.calls, None if table is None else _fastest(route, setting, accepted)
            ),
            "charge": read_charge(form["charge"]),
        }
    )
    if request:
        _check_finish(form.entry, request.start.max + sum(request.dwell.max) + sum(request.run.max))
        if not any(wish.priority for wish in request.wishes().values()):
            form.entry.refuse("every priority is 0", "raise at least one")
    return request


def _obedience(entry: Entry, noun: str, known: Collection[str] | None) -> dict[str, float] | None:
    return in_full(entry, f"requests.*.{noun}").table(lambda name: name.choice(noun, known), Share)


def _check_finish(entry: Entry, finish: int) -> None:
    if finish > HORIZON:
        entry.refuse(f"could finish at {format_clock(finish)}; the limit is {format_clock(HORIZON)}")


def _route(form: Form[Any], setting: Setting) -> _Route:
    stations, lengths = setting.line.stations, setting.line.lengths
    names = list(stations or [None])
    origin = form["from"].choice("station", stations) if "from" in form else names[0]
    destination = form["to"].choice("station", stations) if "to" in form else names[-1]
    route = _Route(None, None, {"from": origin, "to": destination})
    if origin is not None and origin == destination:
        end = form["to"] if "to" in form else form["from"]
        end.refuse(f"the route starts and ends at {quoted(origin)}", "give different stations as 'from' and 'to'")
    elif stations and origin and destination:
        first, last = stations[origin], stations[destination]
        low, high, way = min(first, last), max(first, last), 1 if first < last else -1
        route = route._replace(calls=list(stations)[low : high + 1][::way], sections=list(range(low, high))[::way])
    if "traction" in form:
        legs = [lengths[section] for section in route.sections] if lengths and route.sections else None
        route.values["traction"] = _own_traction(form["traction"], legs, setting)
    return route


def _own_traction(entry: Entry, legs: list[float | None] | None, setting: Setting) -> dict[str, list[Traction]] | None:
    pairs = entry.pairs()
    if pairs is None:
        return None
    names = complete([child.holding(name).choice("stock", setting.stocks) for name, child in pairs.items()])
    if names is None:
        return None
    tractions = complete([read_tractions(child, legs, "leg of the route") for child in pairs.values()])
    return None if tractions is None else dict(zip(names, tractions, strict=True))


def _fastest(route: _Route, setting: Setting, stocks: list[str] | None) -> list[int] | None:
    """The least time on each leg by any of these stocks, or by any stock at all if none is named."""
    own = route.values.get("traction", {})
    if route.sections is None or setting.stocks is None or own is None:
        return None
    times = []
    for name in stocks or setting.stocks:
        stock = setting.stocks.get(name)
        if stock is None:
            return None
        times.append([traction.fastest for traction in own.get(name) or (stock.traction[at] for at in route.sections)])
    return [min(leg) for leg in zip(*times, strict=True)]
