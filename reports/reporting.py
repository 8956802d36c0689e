"""The report of any folder of results, and the files that it is saved as."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from ..railway.errors import RailmarketError
from .charts.theme import Chart
from .comparison_report import comparison_report
from .folder import add_derived
from .journal import refuse_unfinished
from .page.content import Report
from .page.render import to_html, to_picture
from .result import Result
from .run_folder import RESULT, check_is_there, read_record
from .run_report import run_report
from .runs import AnyResult, read_any
from .study_result import study_report
from .sweep_report import sweep_report

PAGE = "report.html"
PICTURES = "svg", "png"


def read_report(folder: Path, orders: Sequence[str] = ()) -> Report:
    refuse_unfinished(folder)
    check_is_there(folder)
    kind = read_record(folder / RESULT)["kind"]
    if kind == "comparison":
        return comparison_report(folder, orders)
    if orders:
        raise RailmarketError(f"--order: {folder} is not a comparison, so it has no orders to choose from")
    return sweep_report(folder) if kind == "sweep" else _report_of(read_any(folder))


def _report_of(result: AnyResult) -> Report:
    return run_report(result) if isinstance(result, Result) else study_report(result)


def charts_of(results: AnyResult | str | PathLike[str], request: str | None) -> dict[str, Chart]:
    report = _report_of(results) if isinstance(results, AnyResult) else read_report(Path(results).expanduser())
    charts = report.charts(request)
    if request is not None and not charts:
        raise RailmarketError(f"these results hold no negotiation of a request named {request!r}")
    return charts


def write_report(folder: Path, formats: Sequence[str] = (), orders: Sequence[str] = ()) -> list[Path]:
    """Write the page, and every chart in each of these formats. Returns the files, the page last."""
    for format_ in formats:
        if format_ not in PICTURES:
            raise RailmarketError(f"--format: unknown format '{format_}'; choose svg or png")
    report = read_report(folder, orders)
    files = {f"chart-{name}.{f}": to_picture(chart, f) for name, chart in report.charts().items() for f in formats}
    files[PAGE] = to_html(report)
    add_derived(folder, files)
    return [folder / name for name in files]
