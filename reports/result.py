"""A finished run: what the Python API returns, and what a run folder holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ..market.outcome import Failure, Outcome, Step
from ..protocols.messages import Message
from ..railway.errors import RailmarketError
from ..scenarios import Scenario
from .run_folder import read_run, run_files, write_run
from .spreadsheet import to_frame
from .tables import deals_table, messages_table, records_table, timetable_table

if TYPE_CHECKING:
    from pandas import DataFrame

    from ..agents.concession import Strategy
    from ..market.orderings import Rule


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Outcome):
    """A market's `deals`, `failures`, `totals` and `order`, with its `scenario` and every message sent."""

    scenario: Scenario
    messages: tuple[Message, ...]

    def to_frame(self, table: Literal["deals", "failures", "timetable", "messages", "steps"] = "deals") -> "DataFrame":
        """One of the run's tables as a pandas DataFrame. Times are minutes from midnight."""
        tables = {
            "deals": lambda: deals_table(self.scenario, self, int),
            "failures": lambda: records_table(Failure, self.failures),
            "steps": lambda: records_table(Step, self.steps),
            "timetable": lambda: timetable_table(self.scenario, self, int),
            "messages": lambda: messages_table(self.messages),
        }
        if table not in tables:
            raise RailmarketError(f"there is no table '{table}'; choose from {', '.join(tables)}")
        return to_frame(tables[table]())

    def save(self, folder: str | PathLike[str]) -> Path:
        """Write the run folder and return its path. The folder must be new, empty or an earlier run's."""
        return write_run(Path(folder).expanduser(), self.scenario.kind, run_files(self.scenario, self, self.messages))

    def __repr__(self) -> str:
        name = f" {self.scenario.name!r}" if self.scenario.name else ""
        return f"<Result{name}: deals={len(self.deals)}, failures={len(self.failures)}, revenue={self.totals.revenue}>"


def run_scenario(
    scenario: Scenario, rule: "Rule | None" = None, strategies: "Mapping[str, Strategy] | None" = None
) -> Result:
    from ..market.runs import run_market  # Mesa and Numba are slow to import, and reading needs neither

    outcome, messages = run_market(scenario, rule, strategies)
    if rule:  # A function cannot be saved, but the order that it chose repeats the run.
        scenario = scenario.with_market(order=outcome.full_order)
    return _assemble(scenario, outcome, messages)


def read_result(folder: str | PathLike[str]) -> Result:
    return _assemble(*read_run(Path(folder).expanduser()))


def _assemble(scenario: Scenario, outcome: Outcome, messages: Iterable[Message]) -> Result:
    measures = {field.name: getattr(outcome, field.name) for field in fields(Outcome)}
    return Result(**measures, scenario=scenario, messages=tuple(messages))
