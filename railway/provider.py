"""What the infrastructure provider charges, and what it values."""

from typing import Annotated

from pydantic import Field

from .fields import Amount, Clock, Minutes, Model
from .stock import Megawatts


class Flex(Model):
    """A level of flexibility that an operator grants in return for a discount."""

    minutes: Minutes
    factor: Annotated[float, Field(ge=0, le=1000)]
    """Multiplies the congestion charge."""


class ProviderTerms(Model):
    capacity_weight: Amount
    """What the whole capacity of the corridor is worth to the provider."""
    energy_rate: Amount
    """Charged per kWh."""
    peak_rate: Amount
    """Charged per MW by which a train raises the peak load."""
    congestion_rate: Amount
    """Charged per leg, times the flex factor, the section's delay and exp(utilisation)."""
    base_load: dict[Clock, Megawatts] | None = None
    """The MW drawn by everything else, from each time on."""
    work_limit: Annotated[int, Field(ge=1, le=10**15)] = 2_000_000_000
    """The steps that one search may take before the run stops with an error."""
