"""`railmarket check`."""

from ..railway.wording import counted
from .options import Assignments, Source, load_scenario
from .terminal import say


def check(source: Source, assignments: Assignments = None) -> None:
    """Validate a scenario without running it."""
    from ..scenarios import Scenario
    from ..scenarios.kinds import reader

    scenario = load_scenario(source, assignments)
    if isinstance(scenario, Scenario):
        parts = {"station": scenario.corridor.stations, "given train": scenario.timetable, "request": scenario.requests}
        say(f"{source} is valid: {', '.join(counted(len(part), noun) for noun, part in parts.items())}.")
    else:
        say(f"{source} is valid: {reader(scenario.kind).describe(scenario)}.")
