"""Laying a variant over the scenario that it extends."""

import re
from collections.abc import Container

from ..railway.stock import SHEET
from .forms import Entry
from .problems import Problem, quoted, suggestion
from .shorthand import OBEDIENCE, spelled_out
from .tree import Node

_EDITED_LISTS = {"requests", "timetable", "corridor.stations", "corridor.sections", "trains", "schedules"}
_EDITED_LISTS |= {"blocks", "junctions", "groups"}
BY_SECTION = re.compile(r"corridor\.sections|rolling_stock\..*\.traction|.*\*\.traction\.[^*]+")
"""The lists that one entry may stand for, with exceptions by position."""
_RIVALS = {
    "tolerance": ("min", "max"),
    "speed": ("kwh",),
    "kwh": ("speed", "kwh_per_km"),
    "calls": ("from", "to", "stops", "start", "dwell", "run"),
}


def merge(base: Node | None, variant: Node, problems: list[Problem], shape: str = "") -> Node:
    """Mappings merge key by key, and a mapping over a list edits its items. Everything else is replaced whole."""
    if base is None or not isinstance(variant.value, dict) or _is_table(shape):
        return variant
    by_position = BY_SECTION.fullmatch(shape) and all(key.isdecimal() for key in variant.value)
    if isinstance(base.value, list) and (shape in _EDITED_LISTS or by_position):
        return Node(_edited(base.value, variant.value, problems, shape), variant.place)
    inherited = spelled_out(base, shape).value
    if not isinstance(inherited, dict):
        return variant
    merged = dict(inherited)
    for key in filter(variant.child, variant.value):
        merged = without_rivals(merged, key)
    for key, child in variant.value.items():
        if child.value is None and key not in inherited and shape in OBEDIENCE.values():
            problems.append(Problem(child.place, f"{shape}: no {quoted(key)} to remove", suggestion(key, inherited)))
        merged[key] = merge(inherited.get(key), child, problems, shape_under(shape, key))
    return Node(merged, variant.place)


def shape_under(shape: str, key: str) -> str:
    if key.isdecimal() and BY_SECTION.fullmatch(shape):
        return f"{shape}.*"
    return f"{shape}.{key}" if shape else key


def by_section(entry: Entry, count: int | None, noun: str, shape: str) -> list[Entry] | None:
    """An entry for each of `count` sections: from a list, or from one for all with exceptions by position."""
    written = entry.node.value
    if isinstance(written, list):
        return entry.counted(count, noun)
    pairs = written if isinstance(written, dict) else {}
    # A number with no value is the tail of a decimal comma, which the entry's reader refuses.
    exceptions = {key: node for key, node in pairs.items() if key.isdecimal() and node.value != ""}
    common = entry.holding({key: node for key, node in pairs.items() if key not in exceptions}) if pairs else entry
    items = {str(at): common for at in range(count or 1)}
    for key, node in exceptions.items() if count else ():
        if key not in items:
            entry._replace(node=node).refuse(*no_such_item(key, [common.node] * len(items), shape))
        elif node.value is not None:
            items[key] = entry.under(key, merge(common.node, spelled_out(node, shape), entry.problems, shape))
    return list(items.values())


def without_rivals(mapping: dict[str, Node], key: str) -> dict[str, Node]:
    """Drops the older keys that would overrule a new one."""
    rivals = _RIVALS.get(key, ())
    if key == "type" and "derived" in mapping:  # the explicit form has spelled out the figures of the old type
        rivals = ("vehicles", *SHEET)
    return {name: node for name, node in mapping.items() if name not in rivals} if rivals else mapping


def positions(items: list[Node], shape: str) -> dict[str, int]:
    """The index of each item by its name and by its position from 0.

    Where names are numbers, as trains' often are, a position would make a mistyped name hit some other item.
    """
    names = labels(items, shape)
    numbered = any(label and label.isdecimal() for label in names)
    places = {str(at): at for at, label in enumerate(names) if not (numbered and label)}
    return places | {label: at for at, label in enumerate(names) if label}


def is_new(step: str, value: Node, names: Container[str | None]) -> bool:
    """Saying the name twice tells a new entry from a misspelt one, and from a position."""
    return value.label == step and step not in names


def no_such_item(step: str, items: list[Node], shape: str) -> tuple[str, str | None]:
    names = list(filter(None, labels(items, shape)))
    fix = suggestion(step, names) if names else f"positions run from 0 to {len(items) - 1}" if items else None
    return f"there is no entry {quoted(step)}", fix


def labels(items: list[Node], shape: str) -> list[str | None]:
    return [spelled_out(item, f"{shape}.*").label for item in items]


def _is_table(shape: str) -> bool:
    """A table is one value: points left over from the old one would silently bend the new."""
    return shape in OBEDIENCE or shape in {"provider.base_load", "trains.*.real"} or shape.endswith(".kwh")


def _edited(items: list[Node], edits: dict[str, Node], problems: list[Problem], shape: str) -> list[Node]:
    known, names, edited = positions(items, shape), set(labels(items, shape)), list(items)
    for step, edit in edits.items():
        if is_new(step, edit, names):
            edited.append(edit)
        elif step in known:
            edited[known[step]] = merge(edited[known[step]], edit, problems, f"{shape}.*")
        else:
            cause, fix = no_such_item(step, items, shape)
            problems.append(Problem(edit.place, f"{shape}: {cause}", fix))
    return [item for item in edited if item.value is not None]
