"""Timetables in CSV files. Each is read into the document as trains with `calls`, after which no file is needed."""

from pathlib import Path

from .csv_rows import find_csv, read_csv
from .problems import Place, fatal, listing, quoted
from .tree import Node, tidy

POWER_COLUMNS = ("kwh", "peak_mw", "cruise_mw", "accelerate", "brake")
_COLUMNS = {
    "train": ("train name", "train id", "train number", "train no", "train nr", "trip id", "trip", "service", "name"),
    "station": ("station name", "stop name", "stop", "location", "timing point", "station id", "stop id"),
    "arrival": ("arrival time", "arrives", "arrive", "arr", "arr time"),
    "departure": ("departure time", "departs", "depart", "dep", "dep time", "time"),
    "stock": ("rolling stock",),
    **dict.fromkeys(POWER_COLUMNS, ()),
}
_NO_TIME = {"", "-", "--", "–", "—", "|", "pass", "n/a", "na", "null"}

_Row = tuple[Place, dict[str, str]]


def with_trains(root: Node, folder: Path) -> Node:
    """The document with the trains of each file that its `timetable` names, looked for in `folder`."""
    timetable = root.child("timetable")
    if not isinstance(root.value, dict) or not timetable or not timetable.value or isinstance(timetable.value, dict):
        return root
    trains = []
    for item in timetable.value if isinstance(timetable.value, list) else [timetable]:
        names_file = item.value and isinstance(item.value, str)
        trains += _read_trains(find_csv(item, "timetable", folder)) if names_file else [item]
    return Node(root.value | {"timetable": Node(trains, timetable.place)}, root.place)


def _read_trains(path: Path) -> list[Node]:
    trains: dict[str, list[_Row]] = {}
    name = ""
    for line, cells in read_csv(path, _COLUMNS, ("train", "station", "departure")):
        place, row = Place(str(path), line), dict(zip(_COLUMNS, map(tidy, cells), strict=True))
        name = row["train"] or name  # a merged cell has its text in the first row only
        if not name:
            raise fatal(place, "this row names no train")
        trains.setdefault(name, []).append((place, row))
    if not trains:
        raise fatal(Place(str(path)), "this timetable has a header but no trains", "add their rows, or leave it out")
    return [_train(name, rows) for name, rows in trains.items()]


def _train(name: str, rows: list[_Row]) -> Node:
    first = rows[0][0]
    train = {"name": Node(name, first), "calls": Node([_call(*row) for row in rows], first)}
    stocks = [Node(row["stock"], place) for place, row in rows if row["stock"]]
    for stock in stocks:
        if train.setdefault("stock", stock).value != stock.value:
            raise fatal(stock.place, f"train {quoted(name)} changes its stock here", "give a train one stock")
    # A column headed `brake` may well be about something else.
    if any(row[key] for _, row in rows for key in ("kwh", "peak_mw", "cruise_mw")):
        if not stocks:
            raise fatal(first, f"train {quoted(name)} has power figures but no stock", "name it in a 'stock' column")
        legs = Node([_traction(*row) for row in rows[:-1]], first)
        train["traction"] = Node({str(stocks[0].value): legs}, first)
    return Node(train, first)


def _call(place: Place, row: dict[str, str]) -> Node:
    times = {key: Node(row[key], place) for key in ("arrival", "departure") if row[key].casefold() not in _NO_TIME}
    return Node({"station": Node(row["station"], place), **times}, place)


def _traction(place: Place, row: dict[str, str]) -> Node:
    """The power drawn on the leg that leaves this row's station. Its energy holds for any running time."""
    if blank := [key for key in POWER_COLUMNS if not row[key]]:
        raise fatal(place, f"this leg lacks {listing(blank)}", "give all power figures on every leg, or none")
    values = {key: Node(row[key].replace(",", "."), place) for key in POWER_COLUMNS}
    return Node(values | {"kwh": Node({"1": values["kwh"]}, place)}, place)
