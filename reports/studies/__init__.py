"""How each companion model is run and shown. Commands, folders, sweeps and reports are shared.

A kind's module here defines `STUDY`, a `Study`. It imports solvers and charts only inside the functions that use them,
so that reading a result stays quick.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple

from ...scenarios.kinds import module_name
from ..measures import Measure
from ..page.content import Grid, Section
from ..spreadsheet import Table


class Workers(NamedTuple):
    """What a study may use for a batch of its own, through `market.batch.run_batch`."""

    jobs: int | None = 1
    scheduler: str | None = None
    track: Callable[[Iterable[Any], int, str], Iterable[Any]] = lambda items, _total, _label: items
    """Wraps the batch's results, with their number and a label, to show progress."""


class StudyMessage(NamedTuple):
    """A line of `messages.jsonl`. The first seven fields are a market message's."""

    seq: int
    time: float
    request: str
    """What the exchange is about. `log` groups and filters by it."""
    round: int
    sender: str
    recipient: str
    type: str
    text: str
    """The message in words."""
    details: dict[str, Any] | None = None


@dataclass(frozen=True)
class Study:
    """Each function but `solve` takes the scenario and the outcome."""

    outcome: type
    """A frozen dataclass whose fields are the keys of `result.json`. None is written as null."""
    solve: Callable[[Any, Workers], tuple[Any, Sequence[StudyMessage]]]
    totals: Callable[[Any, Any], Mapping[str, float | str | None]]
    """A sweep's row. Varying a value never changes its keys. Those in `measures` are drawn."""
    measures: Mapping[str, Measure]
    tables: Callable[[Any, Any], Mapping[str, Table]]
    """By name, the main one first: for `NAME.csv` and `to_frame`."""
    summary: Callable[[Any, Any], Sequence[str | Grid]]
    """Paragraphs and tables, for the terminal and for the top of the report."""
    headlines: Callable[[Any, Any], Mapping[str, str]]
    sections: Callable[[Any, Any], Sequence[Section]]
    """The report's charts."""
    subtitle: str


def study_of(kind: str) -> Study:
    return import_module(f".{module_name(kind)}", __package__).STUDY
