"""Laying a variant over the scenario that it extends."""

from ..railway.stock import SHEET
from .problems import Problem, quoted, suggestion
from .shorthand import OBEDIENCE, spelled_out
from .tree import Node

_EDITED_LISTS = {"requests", "timetable", "corridor.stations", "corridor.sections", "trains", "schedules"}
_EDITED_LISTS |= {"blocks", "junctions", "groups"}


def merge(base: Node | None, variant: Node, problems: list[Problem], shape: str = "") -> Node:
    """Mappings merge key by key, and a mapping over a list edits its items. Everything else is replaced whole."""
    if base is None or not isinstance(variant.value, dict) or _is_table(shape):
        return variant
    by_position = shape.endswith(".traction") and all(key.isdecimal() for key in variant.value)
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
        merged[key] = merge(inherited.get(key), child, problems, f"{shape}.{key}" if shape else key)
    return Node(merged, variant.place)


def without_rivals(mapping: dict[str, Node], key: str) -> dict[str, Node]:
    """Drops the older keys that would overrule a new one."""
    rivals = {"tolerance": ("min", "max"), "speed": ("kwh",), "kwh": ("speed", "kwh_per_km")}.get(key, ())
    if key == "type" and "derived" in mapping:  # the explicit form has spelled out the figures of the old type
        rivals = ("vehicles", *SHEET)
    return {name: node for name, node in mapping.items() if name not in rivals} if rivals else mapping


def positions(items: list[Node], shape: str) -> dict[str, int]:
    """The index of each item by its name and by its position from 0. A name wins."""
    names = {spelled_out(item, f"{shape}.*").label: index for index, item in enumerate(items)}
    return {str(index): index for index in range(len(items))} | {name: at for name, at in names.items() if name}


def no_such_item(step: str, items: list[Node], shape: str) -> tuple[str, str | None]:
    names = [key for key, index in positions(items, shape).items() if key != str(index)]
    fix = suggestion(step, names) if names else f"positions run from 0 to {len(items) - 1}" if items else None
    return f"there is no entry {quoted(step)}", fix


def _is_table(shape: str) -> bool:
    """A table is one value: points left over from the old one would silently bend the new."""
    return shape in OBEDIENCE or shape in {"provider.base_load", "trains.*.real"} or shape.endswith(".kwh")


def _edited(items: list[Node], edits: dict[str, Node], problems: list[Problem], shape: str) -> list[Node]:
    known, edited = positions(items, shape), list(items)
    for step, edit in edits.items():
        if step in known:
            edited[known[step]] = merge(edited[known[step]], edit, problems, f"{shape}.*")
        elif edit.label == step:  # saying the name twice tells a new entry from a misspelt one
            edited.append(edit)
        else:
            cause, fix = no_such_item(step, items, shape)
            problems.append(Problem(edit.place, f"{shape}: {cause}", fix))
    return [item for item in edited if item.value is not None]
