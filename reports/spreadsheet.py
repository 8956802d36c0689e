"""The one CSV writer: UTF-8 that spreadsheets recognise, with text that they do not take for a formula."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

_FORMULA_STARTS = ("=", "+", "-", "@")


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Mapping[str, Any]]
    """A row leaves out the columns in which it has no value."""


def to_csv(table: Table) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, table.columns))
    writer.writerows([_cell(row.get(column)) for column in table.columns] for row in table.rows)
    # Without the byte-order mark, Excel reads the file in the local code page.
    return text.getvalue().encode("utf-8-sig")


def _cell(value: Any) -> Any:
    if isinstance(value, tuple):
        value = " ".join(map(str, value))
    # Looking past apostrophes that are already there lets a reader take off exactly the one that was added.
    if isinstance(value, str) and value.lstrip("' \t\r\n").startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value
