"""Rows of a CSV file as people save it: any usual separator, with titles above the header and empty rows below."""

import csv
import os
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from .decoding import read_text
from .problems import Place, closest, fatal, listing
from .tree import Node

_SEPARATORS = ",;\t|"
_TITLE_LINES = 50
_FORMULA_STARTS = ("=", "+", "-", "@")
_END = "\ufffe"
"""Fed to the parser after the last line. It turns up inside a cell if a quotation was left open."""

Columns = Mapping[str, Collection[str]]
"""The wanted columns, each with the other headings that it may have, the likeliest first."""
Row = tuple[int, list[str]]
"""A line's number, and its cell in each wanted column. A column that the file lacks is empty."""


class _Header(NamedTuple):
    line: int
    separator: str
    headings: list[str]
    positions: dict[str, int]


def find_csv(named: Node, key: str, folder: Path) -> Path:
    """The file that a scenario's `key` names, looked for in `folder`."""
    path = folder / os.path.expanduser(str(named.value))  # noqa: PTH111 - Path's own raises for an unknown user
    if os.path.exists(path):  # noqa: PTH110 - Path's own raises for a name that no file can have
        return path
    meant = closest(str(named.value), [other.name for other in folder.glob("*.csv")])
    fix = f"did you mean '{meant}'?" if meant else "name a CSV file, or give a list"
    raise fatal(named.place, f"{key}: there is no file '{str(path)[:500]}'", fix)


def read_csv(path: Path, columns: Columns, required: Collection[str]) -> Iterator[Row]:
    """The rows of a user's file, without the apostrophes that keep text from being a formula."""
    lines = (f"{line}\n" for line in read_text(path).split("\n"))
    for line, cells in read_rows(lines, str(path), columns, required):
        yield line, [plain_text(cell) for cell in cells]


def read_rows(lines: Iterable[str], source: str, columns: Columns, required: Collection[str]) -> Iterator[Row]:
    """The rows below the first line that names the `required` columns. The lines are read as they are needed."""
    lines = iter(lines)
    top = list(islice(lines, _TITLE_LINES))
    header = _find_header(top, source, columns, required)
    width = len(header.headings)
    picks = [header.positions.get(column, -1) for column in columns]
    reader = csv.reader(chain(top[header.line :], lines, [_END]), delimiter=header.separator, skipinitialspace=True)
    line = header.line + 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_END):
                if cells != [_END]:
                    raise fatal(Place(source, line), "a quotation opens here and never closes", 'add the missing "')
                return
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            elif len(cells) > width and "".join(cells[width:]).strip():
                cause = f"this row has {len(cells)} cells, and the header has {width}"
                raise fatal(Place(source, line), cause, f"put text that holds {header.separator!r} in double quotes")
            cells.append("")
            wanted = [cells[pick].strip() for pick in picks]
            if any(wanted) and cells[:width] != header.headings:  # joined files repeat their header
                yield line, wanted
            line = header.line + reader.line_num + 1
    except csv.Error as error:
        raise fatal(Place(source, line), f"not valid CSV: {error}", "check the quotes on this line") from None


def _find_header(top: list[str], source: str, columns: Columns, required: Collection[str]) -> _Header:
    nearest = _Header(1, ",", [], {})
    for number, text in enumerate(top, 1):
        candidates = [_as_header(number, text, separator, columns) for separator in _SEPARATORS]
        header = max(candidates, key=lambda header: len(header.positions))
        if all(column in header.positions for column in required):
            _refuse_twins(header, source)
            return header
        if len(header.positions) > len(nearest.positions):
            nearest = header
    if not "".join(top).strip():
        raise fatal(Place(source), "the file is empty", f"it needs the columns {listing(required)}")
    missing = listing([f"'{column}'" for column in required if column not in nearest.positions])
    raise fatal(Place(source, nearest.line), f"the header lacks {missing}", f"it needs the columns {listing(required)}")


def _as_header(number: int, text: str, separator: str, columns: Columns) -> _Header:
    try:
        headings = next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        headings = []
    found = {_heading(heading): position for position, heading in enumerate(headings)}
    positions = {}
    for column, others in columns.items():
        if matches := [found[name] for name in map(_heading, [column, *others]) if name in found]:
            positions[column] = matches[0]
    return _Header(number, separator, headings, positions)


def _refuse_twins(header: _Header, source: str) -> None:
    headings = [_heading(heading) for heading in header.headings]
    for column, position in header.positions.items():
        if headings.count(headings[position]) > 1:
            raise fatal(Place(source, header.line), f"two columns are headed '{column}'", "remove or rename one")


def _heading(text: str) -> str:
    """`Arrival time (hh:mm)` and `arrival_time` are the same heading."""
    return folded(re.sub(r"\([^()]*\)|\[[^][]*\]", "", text[:200]))


def folded(text: str) -> str:
    """The letters and digits of a name, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


def guarded_text(text: str) -> str:
    """Text with an apostrophe in front if a spreadsheet would take it for a formula."""
    # Looking past apostrophes that are already there lets a reader take off exactly the one that was added.
    return f"'{text}" if text.lstrip("' \t\r\n").startswith(_FORMULA_STARTS) else text


def plain_text(cell: str) -> str:
    """A cell without the apostrophe that kept it from being a formula."""
    return cell[1:] if cell.startswith("'") and guarded_text(cell[1:]) == cell else cell
