"""Running, saving and reading a scenario of any kind."""

from os import PathLike
from pathlib import Path

from ..scenarios import Heading, Scenario
from ..scenarios.kinds import STUDIES
from .folder import Files
from .result import Result, read_result, run_scenario
from .run_folder import RESULT, check_is_there, read_record, run_files
from .studies import Workers
from .study_result import StudyResult, read_study, run_study, study_files

AnyResult = Result | StudyResult


def run_any(scenario: Heading, workers: Workers) -> AnyResult:
    return run_scenario(scenario) if isinstance(scenario, Scenario) else run_study(scenario, workers)


def files_of(result: AnyResult) -> Files:
    return run_files(result.scenario, result, result.messages) if isinstance(result, Result) else study_files(result)


def read_any(folder: str | PathLike[str]) -> AnyResult:
    folder = Path(folder).expanduser()
    check_is_there(folder)
    record = read_record(folder / RESULT)
    return read_study(folder, record) if record["kind"] in STUDIES else read_result(folder)
