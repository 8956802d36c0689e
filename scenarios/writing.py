"""The explicit form as YAML that any reader takes the same way, and that is the same bytes every time."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from . import limits

_HEADING = ("version", "kind", "name")
_WIDTH = 100
_PLAIN = re.compile(r"[^\W\d][\w .()/–-]*(?<! )")
_KEYWORDS = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}


class _Verbatim(str):
    """Text that is YAML already."""


def to_yaml(scenario: BaseModel) -> str:
    """The scenario with every value spelled out. Loading the text gives the same scenario."""
    data = _with_number_keys(
        scenario.model_dump(mode="json", by_alias=True, exclude_none=True),
        scenario.model_dump(by_alias=True, exclude_none=True),
    )
    if corridor := data.get("corridor"):
        corridor["stations"] = [item["name"] if len(item) == 1 else item for item in corridor["stations"]]
    _share_derived([*data.get("timetable", ()), *data.get("requests", ())])
    ordered = {key: data[key] for key in _HEADING if key in data} | data
    return "".join(f"{line}\n" for line in _block(ordered))


def _share_derived(services: list[dict[str, Any]]) -> None:
    """Derived tables are written once, a leg to a line. Other services with the same ones refer to them."""
    anchors: dict[str, str] = {}
    allowance = limits.ALIASED_VALUES
    for service in services:
        for stock, stamp in service.get("derived", {}).items():
            legs = service["traction"][stock]
            values = 1 + sum(1 + 2 * len(leg) + 2 * len(leg["kwh"]) for leg in legs)
            if stamp in anchors and values <= allowance:
                allowance -= values
                service["traction"][stock] = _Verbatim(f"*{anchors[stamp]}")
                continue
            anchor = "" if stamp in anchors else f"&{anchors.setdefault(stamp, f'tables{len(anchors) + 1}')} "
            service["traction"][stock] = _Verbatim(
                anchor + "[" + ",".join(f"\n      {flow(leg)}" for leg in legs) + "]"
            )


def _with_number_keys(written: Any, held: Any) -> Any:
    """JSON makes every key text; this gives a table of minutes its numbers back."""
    if isinstance(written, dict):
        return {
            own if str(own) == key else key: _with_number_keys(value, held[own])
            for (key, value), own in zip(written.items(), held, strict=True)
        }
    if isinstance(written, list):
        return [_with_number_keys(*pair) for pair in zip(written, held, strict=True)]
    return written


def _block(mapping: dict[Any, Any]) -> Iterator[str]:
    for key, value in mapping.items():
        if (text := _one_line(value)) is not None:
            yield f"{_scalar(key)}: {text}"
            continue
        yield f"{_scalar(key)}:"
        if isinstance(value, dict):
            yield from (f"  {line}" for line in _block(value))
        else:
            yield from (line for item in value for line in _item(item))


def _item(item: Any) -> Iterator[str]:
    text = _one_line(item) if isinstance(item, dict) else flow(item)
    for index, line in enumerate(_block(item) if text is None else [text]):
        yield ("  " if index else "- ") + line


def _one_line(value: Any) -> str | None:
    """A single value, a list of them, or a short mapping of them."""
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if any(isinstance(item, dict | list) for item in items):
        return None
    text = flow(value)
    return None if isinstance(value, dict) and len(text) > _WIDTH else text


def flow(value: Any) -> str:
    """Any value on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_scalar(key)}: {flow(item)}" for key, item in value.items()) + "}"
    return "[" + ", ".join(map(flow, value)) + "]" if isinstance(value, list) else _scalar(value)


def _scalar(value: Any) -> str:
    if isinstance(value, _Verbatim):
        return value
    if isinstance(value, str):
        plain = _PLAIN.fullmatch(value) and value.lower() not in _KEYWORDS
        return value if plain else "'" + value.replace("'", "''") + "'"
    if isinstance(value, float):
        # YAML 1.1 reads 1e-05 as text, and 1.0e-05 as a number.
        return str(int(value)) if value.is_integer() else re.sub(r"^(-?\d)e", r"\1.0e", repr(value))
    return json.dumps(value)
