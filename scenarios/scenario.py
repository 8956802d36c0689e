"""A market scenario in the explicit form."""

from typing import Literal

from ..market.setup import MarketSetup
from ..railway.fields import Name
from . import defaults


class Scenario(MarketSetup):
    """A railway, its provider's terms, and the requests for paths on it."""

    version: Literal[1] = 1
    """The version of the scenario format."""
    kind: Literal["market"] = "market"
    name: Name = defaults.NAME
