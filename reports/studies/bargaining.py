"""How a scenario of kind `bargaining` is run and shown."""

from collections.abc import Sequence

from ...scenarios.studies.bargaining import Scenario
from ...studies.bargaining.bargain import Bargain
from ...studies.bargaining.outcome import Outcome
from ..page.content import Section
from . import Study, StudyMessage, Workers
from .bargaining_log import messages
from .bargaining_summary import summary
from .bargaining_tables import MEASURES, tables, totals


def _solve(scenario: Scenario, _: Workers) -> tuple[Outcome, Sequence[StudyMessage]]:
    bargain = Bargain(scenario, scenario.schedules)
    return bargain.outcome(), messages(bargain)


def _headlines(scenario: Scenario, outcome: Outcome) -> dict[str, str]:
    figures = totals(scenario, outcome)
    keys = ("payment", "passenger_payoff", "freight_payoff", "threshold")
    shown = {MEASURES[key].name: MEASURES[key].shown(value) for key in keys if (value := figures[key]) is not None}
    label = "Schedule, not an equilibrium" if outcome.pooling_equilibrium is False else "Agreed schedule"
    return {label: outcome.schedule or "none"} | shown


def _sections(scenario: Scenario, outcome: Outcome) -> list[Section]:
    from .bargaining_figures import sections

    return sections(scenario, outcome)


STUDY = Study(
    outcome=Outcome,
    solve=_solve,
    totals=totals,
    measures=MEASURES,
    tables=tables,
    summary=summary,
    headlines=_headlines,
    sections=_sections,
    subtitle="A passenger agency bargains with its host freight railroad over a schedule and its payment.",
)
