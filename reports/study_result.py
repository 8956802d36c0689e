"""A finished run of a companion model, and its run folder."""

from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import TypeAdapter

from .. import scenarios
from ..railway.errors import RailmarketError
from ..scenarios import Heading
from .folder import Files
from .message_log import read_messages, to_jsonl
from .page.content import Report, Section
from .records import damaged, validate
from .run_folder import MESSAGES, RESULT, SCENARIO, manifest, write_run
from .spreadsheet import to_csv, to_frame
from .studies import Study, StudyMessage, Workers, study_of

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, repr=False)
class StudyResult:
    """The keys of its `result.json` are attributes, beside its `scenario` and `messages`."""

    scenario: Heading
    _outcome: Any
    messages: tuple[StudyMessage, ...]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._outcome, name)

    def __dir__(self) -> list[str]:
        return ["scenario", "messages", "totals", "to_frame", "save", *(field.name for field in fields(self._outcome))]

    def __repr__(self) -> str:
        first = list(self.totals.items())[:4]
        totals = ", ".join(f"{key}={value:g}" for key, value in first if isinstance(value, int | float))
        return f"<Result {self.scenario.name!r} of kind {self.scenario.kind}: {totals}>"

    @property
    def totals(self) -> dict[str, float | str | None]:
        return dict(self._study.totals(self.scenario, self._outcome))

    @property
    def _study(self) -> Study:
        return study_of(self.scenario.kind)

    def to_frame(self, table: str | None = None) -> "DataFrame":
        """One of the run's CSV tables as a pandas DataFrame; by default the main one."""
        tables = self._study.tables(self.scenario, self._outcome)
        if table is not None and table not in tables:
            raise RailmarketError(f"there is no table '{table}'; choose from {', '.join(tables)}")
        return to_frame(tables[table or next(iter(tables))])

    def save(self, folder: str | PathLike[str]) -> Path:
        """Write the run folder and return its path. The folder must be new, empty or an earlier run's of this kind."""
        return write_run(Path(folder).expanduser(), self.scenario.kind, study_files(self))


def run_study(scenario: Heading, workers: Workers) -> StudyResult:
    outcome, messages = study_of(scenario.kind).solve(scenario, workers)
    return StudyResult(scenario, outcome, tuple(messages))


def study_files(result: StudyResult) -> Files:
    scenario, study, outcome = result.scenario, result._study, result._outcome
    record = {**TypeAdapter(study.outcome).dump_python(outcome, mode="json"), "totals": result.totals}
    return {
        SCENARIO: scenarios.to_yaml(scenario).encode(),
        MESSAGES: to_jsonl(result.messages),
        **{f"{name}.csv": to_csv(table) for name, table in study.tables(scenario, outcome).items()},
        RESULT: manifest(scenario.kind, record),
    }


def read_study(folder: Path, record: dict[str, Any]) -> StudyResult:
    scenario = scenarios.load(folder / SCENARIO)
    if scenario.kind != record["kind"]:
        raise damaged(folder / RESULT, f"its kind is not that of {SCENARIO}")
    outcome = validate(TypeAdapter(study_of(scenario.kind).outcome), record, folder / RESULT)
    result = StudyResult(scenario, outcome, read_messages(folder / MESSAGES, StudyMessage))
    try:
        study_summary(result)
    except (LookupError, ValueError, TypeError):  # Its parts are each well formed, but do not fit together.
        raise damaged(folder / RESULT, f"it does not fit {SCENARIO}") from None
    return result


def study_summary(result: StudyResult) -> list[Any]:
    return list(result._study.summary(result.scenario, result._outcome))


def study_report(result: StudyResult) -> Report:
    scenario, study, outcome = result.scenario, result._study, result._outcome
    sections = [Section("Summary", study_summary(result)), *study.sections(scenario, outcome)]
    return Report(scenario.name, study.subtitle, study.headlines(scenario, outcome), [s for s in sections if s.blocks])
