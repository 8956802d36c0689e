"""What a coalition study starts from: trains on a plain line, or a finished market run."""

from typing import Annotated

from pydantic import Field

from ...railway.clock import LATEST
from ...railway.fields import Amount, Clock, Model, Name
from ..finished_run import FinishedRun

MOST_OPERATORS = 6
"""Every subset of those who cooperate is scheduled anew."""
MOST_TRAINS = 200
MOST_POINTS = 25
"""In one real utility."""

Headway = Annotated[float, Field(ge=0, le=LATEST)]


class Departure(Model):
    """An operator's one train. Only its departure can change."""

    name: Name
    travel: Annotated[float, Field(gt=0, le=LATEST)]
    """Minutes from one end of the line to the other."""
    ideal: Clock
    window: tuple[Clock, Clock]
    """The earliest and the latest departure."""
    declared: Annotated[float, Field(gt=0, le=1e9)]
    """The utility of the ideal departure, as told to the manager, who takes it to fall to 0 at the window's ends."""
    real: dict[Clock, Amount]
    """The operator's private utility by departure time, linear between these points."""


class CoalitionSetup(Model):
    headway: Headway | None = None
    """The least minutes between two trains, at both ends of the line."""
    side_payments: bool = True
    """Whether operators may pay one another."""
    operators: tuple[Name, ...]
    """Those who cooperate. Everyone else's trains stay where they are."""
    trains: tuple[Departure, ...] | None = None
    run: FinishedRun | None = None
    """In place of `headway` and `trains`: a market's run folder."""
    solver_limit: Annotated[float, Field(gt=0, le=1e6)] | None = None
    """With `run`: the work allowed for each coalition, in CP-SAT's deterministic time."""
