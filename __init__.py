"""A simulator of railway capacity markets. The names in `__all__` are the public API; all else is internal."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .railway.errors import RailmarketError

if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping, Sequence
    from os import PathLike

    from pandas import DataFrame

    from .agents.concession import Strategy
    from .market.orderings import Rule
    from .reports.result import Result
    from .scenarios import Heading, Scenario

    __version__: str
    _Source = Heading | str | PathLike[str] | Mapping[str, Any]

__all__ = [
    "RailmarketError",
    "Result",
    "Scenario",
    "__version__",
    "charts",
    "compare",
    "load",
    "read",
    "report",
    "run",
    "sweep",
]


def load(source: _Source, overrides: Mapping[str, Any] | None = None) -> Any:
    """Read and check a scenario: a file, the name of a bundled example, a mapping or another scenario.

    `overrides` maps dotted keys, such as `provider.congestion_rate`, to the values that replace the scenario's.
    """
    return _load(source, overrides)


def run(
    source: _Source,
    *,
    order: str | Sequence[str] | Rule | None = None,
    mechanism: str | None = None,
    seed: int | None = None,
    strategies: Mapping[str, Strategy] | None = None,
    jobs: int | None = None,
) -> Any:
    """Run a scenario, or anything that `load` takes. `order`, `mechanism` and `seed` replace the scenario's own.

    `order` may be a function of your own. `strategies` gives functions by which some requests concede, by their names.
    """
    from .reports.result import run_scenario
    from .reports.studies import Workers
    from .reports.study_result import run_study
    from .scenarios import as_market

    rule, named = (order, None) if callable(order) else (None, order)
    named = named if named is None or isinstance(named, str) else list(named)
    settings = {"market.order": named, "market.mechanism": mechanism, "market.seed": seed}
    scenario = _load(source, {key: value for key, value in settings.items() if value is not None})
    if scenario.kind != "market" and not (rule or strategies):
        return run_study(scenario, Workers(jobs))
    return run_scenario(as_market(scenario), rule, strategies)


def read(folder: str | PathLike[str]) -> Any:
    """The result in a run folder."""
    from .reports.runs import read_any

    return read_any(folder)


def compare(
    source: _Source,
    *,
    orders: Sequence[str | Sequence[str] | Rule] = (),
    mechanisms: Sequence[str] = (),
    random: int = 0,
    all: bool = False,
    best: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> DataFrame:
    """The rows that the command `compare` writes to `orderings.csv`. An order may be a function of your own."""
    from .reports.comparison import compare_frame
    from .scenarios import as_market

    scenario = as_market(_load(source, {} if seed is None else {"market.seed": seed}))
    return compare_frame(
        scenario,
        orders=orders,
        mechanisms=mechanisms,
        random=random,
        all=all,
        best=best,
        jobs=jobs,
        scheduler=scheduler,
    )


def sweep(
    source: _Source,
    vary: Mapping[str, Iterable[Any]],
    *,
    overrides: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> DataFrame:
    """The rows that the command `sweep` writes to `sweep.csv`. `vary` maps dotted keys to the values to try."""
    from .reports.sweep import sweep_frame

    return sweep_frame(source, vary, overrides=overrides, jobs=jobs, scheduler=scheduler)


def charts(results: Result | str | PathLike[str], *, request: str | None = None) -> dict[str, Any]:
    """The Altair charts of a result or of any folder of results, by name; with `request`, those of its negotiation."""
    from .reports.reporting import charts_of

    return charts_of(results, request)


def report(folder: str | PathLike[str]) -> Path:
    """Write `report.html` into a folder of results, and return its path."""
    from .reports.reporting import write_report

    return write_report(Path(folder).expanduser())[-1]


def _load(source: _Source, overrides: Mapping[str, Any] | None) -> Any:
    from . import scenarios

    if isinstance(source, scenarios.Heading) and not overrides:
        return source
    scenario = scenarios.load(source, overrides)
    for warning in scenarios.warnings(scenario):
        warnings.warn(warning, stacklevel=3)
    return scenario


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `import railmarket` and `railmarket --help` answer at once.
    if name == "Result":
        from .reports.result import Result

        return Result
    if name == "Scenario":
        from .scenarios import Scenario

        return Scenario
    if name == "__version__":
        from importlib.metadata import version

        return version("railmarket")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
