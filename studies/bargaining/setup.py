"""What a bargain starts from: the rules of the talks, and the schedules on the table."""

from typing import Annotated, Literal

from pydantic import Field

from ...railway.fields import Model, Name, Share
from .line.setup import Line

MOST_SCHEDULES = 50_000

Opener = Literal["passenger", "freight"]
Factor = Annotated[float, Field(gt=0, lt=1)]
Money = Annotated[float, Field(ge=-1e12, le=1e12)]


class Discount(Model):
    """What a gain is still worth to each side after one more round of talks."""

    passenger: Factor
    freight: Factor


class Schedule(Model):
    """One way to run the passenger trains."""

    name: Name
    utility: Money
    """What it is worth to the passenger agency, before the payment."""
    cost: Money
    """What it costs the freight railroad. With a `belief`, the higher of two possible costs."""
    low_cost: Money | None = None
    """With a `belief`, the lower one."""


class Rules(Model):
    discount: Discount
    opens: Opener = "freight"
    """Who makes the first payment offer."""
    belief: Share | None = None
    """The chance, to the agency, that `cost` and not `low_cost` is the true one. Without it, `cost` is known."""
    low_cost_share: tuple[Share, Share] | None = None
    """For schedules without a `low_cost`: its share of `cost`, drawn evenly from this range."""
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0


class BargainingSetup(Rules):
    schedules: tuple[Schedule, ...] | None = None
    line: Line | None = None
    """In place of `schedules`: a line and its demand, from which they are worked out."""
