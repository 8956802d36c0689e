"""Everything that a market needs in order to open."""

from typing import Annotated, Literal

from pydantic import Field

from ..agents.request import Request
from ..railway.fields import Model, Name
from ..railway.railway import Railway


class MarketSettings(Model):
    order: Literal["listed"] | tuple[Name, ...] = "listed"
    """The rule by which the provider picks the next request, or every request's name in turn."""
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    mechanism: Literal["bsbp"] = "bsbp"


class MarketSetup(Railway):
    requests: tuple[Request, ...]
    market: MarketSettings = MarketSettings()
