"""How a scenario of kind `consolidation` is run and shown."""

from collections.abc import Sequence

from ...scenarios.studies.consolidation import Scenario
from ...studies.consolidation.outcome import Outcome
from ..page.content import Section
from . import Study, StudyMessage, Workers
from .consolidation_summary import figure, summary
from .consolidation_tables import MEASURES, tables, totals


def _solve(scenario: Scenario, _: Workers) -> tuple[Outcome, Sequence[StudyMessage]]:
    from ...studies.consolidation.plans import analyse

    return analyse(scenario), ()


def _headlines(_: Scenario, outcome: Outcome) -> dict[str, str]:
    figures = {
        "Price": outcome.price,
        "Cycle (hours)": outcome.cycle,
        "Passenger trains a cycle": outcome.passenger_trains,
        "Profit an hour": outcome.profit,
        "With no freight, which is better": outcome.no_freight_profit if outcome.no_freight_better else None,
        "Given up by the fixed cycle": outcome.fixed_loss,
    }
    shown = {label: figure(value) for label, value in figures.items() if value is not None}
    return ({"Freight": "none"} if outcome.price is None else {}) | shown


def _sections(scenario: Scenario, outcome: Outcome) -> list[Section]:
    from .consolidation_figures import sections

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
    subtitle="The price of freight, and how long to gather it, on a corridor shared with passenger trains.",
)
