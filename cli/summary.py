"""A run on the terminal: its deals, its failures and its totals."""

import shlex
from pathlib import Path

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from ..railway.clock import format_clock
from ..reports.result import Result
from ..reports.tables import deals_table
from ..reports.wording import counted
from .terminal import printable, say, say_wrapped

Cells = dict[str, list[str]]
"""A table's text, by heading."""

_NAMES = ("Request", "Route", "Stock", "Flex")
"""The columns that may wrap. Figures never do."""
_DISPENSABLE = (("Dwells", "Runs"), ("Rounds",), ("Departs",))
"""The columns that a narrow terminal does without, in that order."""
_NARROWEST_NAME = 7
_GAP = 2


def print_summary(result: Result, folder: Path) -> None:
    totals = result.totals
    if result.scenario.name:
        say(f"{result.scenario.name}\n")
    if result.deals:
        _print_table(_deal_cells(result))
        say()
    for failure in result.failures:
        say_wrapped(f"No deal for {failure.request}. {failure.reason}")
        say()
    endings = f"{counted(totals.deals, 'deal')} and {counted(len(result.failures), 'failure')}"
    say(f"{endings} in {counted(totals.rounds, 'round')}.")
    say(f"Revenue {totals.revenue}, provider's utility {totals.utility:.2f}.")
    say(f"Capacity consumed {totals.capacity:.2%}, mean satisfaction {totals.satisfaction:.2f}.")
    say(f"\nRun folder: {folder}")
    say(f"Read the negotiation with: railmarket log {shlex.quote(folder.as_posix())}")


def _deal_cells(result: Result) -> Cells:
    rows = deals_table(result.scenario, result, format_clock).rows
    columns = {
        "Request": lambda row: row["request"],
        "Route": lambda row: f"{row['from']}–{row['to']}",
        "Start": lambda row: row["start"],
        "Departs": lambda row: row["departure"],
        "Arrives": lambda row: row["arrival"],
        "Dwells": lambda row: " ".join(map(str, row["dwell"])),
        "Runs": lambda row: " ".join(map(str, row["run"])),
        "Stock": lambda row: row["stock"],
        "Flex": lambda row: row["flex"],
        "Charge": lambda row: str(row["charge"]),
        "Satisf.": lambda row: f"{row['satisfaction']:.2f}",
        "Rounds": lambda row: str(row["rounds"]),
    }
    return {heading: [printable(cell(row)) for row in rows] for heading, cell in columns.items()}


def _print_table(cells: Cells) -> None:
    console = Console()
    widths = _fit({heading: max(map(cell_len, [heading, *texts])) for heading, texts in cells.items()}, console.width)
    routes = [route if cell_len(route) <= widths["Route"] else _after_dash(route) for route in cells["Route"]]
    cells = cells | {"Route": routes}
    columns = [
        Column(heading, width=width, overflow="fold", justify="left" if heading in _NAMES else "right")
        for heading, width in widths.items()
    ]
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 0, 0, _GAP - 1), pad_edge=False)
    for row in zip(*(cells[heading] for heading in widths), strict=True):
        table.add_row(*map(Text, row))
    # Where even the narrowest table does not fit, long lines are better than figures cut short.
    console.width = max(console.width, _total(widths))
    console.print(table)


def _after_dash(route: str) -> str:
    """A route that must wrap does so between its stations."""
    dash = printable("–")
    return route.replace(dash, f"{dash}\n", 1)


def _fit(widths: dict[str, int], room: int) -> dict[str, int]:
    for headings in _DISPENSABLE:
        if _total(widths) > room:
            widths = {heading: width for heading, width in widths.items() if heading not in headings}
    while _total(widths) > room and widths[widest := max(_NAMES, key=widths.__getitem__)] > _NARROWEST_NAME:
        widths[widest] -= 1
    return widths


def _total(widths: dict[str, int]) -> int:
    return sum(widths.values()) + _GAP * (len(widths) - 1)
