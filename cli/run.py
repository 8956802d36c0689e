"""`railmarket run`."""

from pathlib import Path
from typing import Annotated

import typer

from ..railway.errors import RailmarketError
from .batches import announce_compiling
from .options import Assignments, Source, load_scenario
from .terminal import complain, emit


def run(
    source: Source,
    out: Annotated[
        str | None, typer.Option(metavar="DIR", help="The run folder. By default a new one under runs/.")
    ] = None,
    order: Annotated[
        str | None, typer.Option("--order", metavar="ORDER", help="A rule, or every request's name with commas.")
    ] = None,
    mechanism: Annotated[str | None, typer.Option(metavar="NAME", help="How paths are allocated: bsbp.")] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The seed of the market's random numbers.")] = None,
    assignments: Assignments = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print result.json and nothing else.")] = False,
) -> None:
    """Negotiate a scenario and write its run folder."""
    from ..reports.folder import RUNS, check_destination, check_writable, write_folder, write_fresh_folder
    from ..reports.result import run_scenario
    from ..reports.run_folder import RESULT, is_run_folder, run_files
    from .summary import print_summary

    if out == "":
        raise RailmarketError("--out is empty; name a folder")
    scenario = load_scenario(source, assignments, order=order, mechanism=mechanism, seed=seed)
    folder = Path(out).expanduser() if out else None
    if folder:
        check_destination(folder, is_run_folder)
    else:
        check_writable(RUNS)

    announce_compiling()
    result = run_scenario(scenario)
    files = run_files(scenario, result, result.messages)
    if folder:
        write_folder(folder, files, is_run_folder)
    else:
        folder = write_fresh_folder(Path(source).stem, files)

    if not as_json:
        print_summary(result, folder)
        return
    if not out:
        complain("note", f"the run folder is {folder}")
    emit(files[RESULT])
