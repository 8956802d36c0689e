"""What an operator wants of one train. The provider never sees it."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from ..protocols.messages import CHARGE, time_attributes
from ..railway.fields import Amount, Clock, Duration, Minutes, Model, Name, RunMinutes, Share
from ..railway.path import Service
from ..railway.railway import Railway

Shape = Literal["linear", "quadratic"]
Money = Annotated[int, Field(ge=0, le=10**12)]


class StartWish(Model):
    best: Clock
    min: Clock
    max: Clock
    priority: Amount


class DwellWish(Model):
    """One value for each station of the route."""

    best: tuple[Minutes, ...]
    min: tuple[Minutes, ...]
    max: tuple[Minutes, ...]
    priority: Amount | tuple[Amount, ...]


class RunWish(Model):
    """One value for each leg of the route."""

    best: tuple[RunMinutes, ...]
    min: tuple[RunMinutes, ...]
    max: tuple[RunMinutes, ...]
    priority: Amount | tuple[Amount, ...]


class ChargeWish(Model):
    best: Money
    max: Money
    step: Annotated[int, Field(ge=1, le=10**12)]
    priority: Amount


class Wish(NamedTuple):
    """The limits, the preferred value and the priority of one attribute."""

    min: int
    best: int
    max: int
    priority: float


class Request(Service):
    operator: Name | None = None
    """The company that asks. By default each request is its own."""
    start: StartWish
    dwell: DwellWish
    run: RunWish
    charge: ChargeWish
    stock: dict[Name, Share] | None = None
    """Obedience to each stock: 0 for one left out, and 1 for all without this table."""
    flex: dict[Name, Share] | None = None
    """Obedience to each flex level, likewise."""
    threshold: Share = 0
    """The least satisfaction and obedience that the operator accepts."""
    shape: Shape = "linear"
    arrives: Duration | None = None
    """When the request joins the queue, in minutes on the market's clock."""
    patience: Duration | None = None
    """The minutes that it waits in the queue before it withdraws. By default it waits for ever."""

    def wishes(self) -> dict[str, Wish]:
        """By attribute: `start`, `dwell.0`, `run.0`, `dwell.1`, …, and `charge`."""
        start, charge = self.start, self.charge
        times = time_attributes(
            Wish(start.min, start.best, start.max, start.priority), _each(self.dwell), _each(self.run)
        )
        return {**times, CHARGE: Wish(0, charge.best, charge.max, charge.priority)}

    def accepts(self, stock: str, flex: str) -> bool:
        """Whether the operator would obey this stock and flex level."""
        obedience = min(_obedience(self.stock, stock), _obedience(self.flex, flex))
        return obedience > 0 and obedience >= self.threshold

    def accepted_stocks(self, railway: Railway) -> list[str]:
        """The stocks that it would obey at some flex level."""
        return [stock for stock in railway.rolling_stock if any(self.accepts(stock, flex) for flex in railway.flex)]


def _each(wish: DwellWish | RunWish) -> list[Wish]:
    priorities = wish.priority if isinstance(wish.priority, tuple) else (wish.priority,) * len(wish.best)
    return [Wish(*values) for values in zip(wish.min, wish.best, wish.max, priorities, strict=True)]


def _obedience(table: dict[str, float] | None, name: str) -> float:
    return 1 if table is None else table.get(name, 0)
