"""A scenario in the explicit form."""

from typing import Literal

from ..market.setup import MarketSetup
from ..railway.fields import Model, Name
from . import defaults


class Heading(Model):
    """What a scenario of any kind has."""

    version: Literal[1] = 1
    """The version of the scenario format."""
    kind: str
    name: Name = defaults.NAME


class Scenario(Heading, MarketSetup):
    """A railway, its provider's terms, and the requests for paths on it."""

    kind: Literal["market"] = "market"  # pyright: ignore[reportIncompatibleVariableOverride]
