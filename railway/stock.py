"""Rolling stock, and what it needs to run each section."""

from typing import Annotated

from pydantic import Field

from .fields import Amount, Minutes, Model, RunMinutes

Megawatts = Annotated[float, Field(ge=0, le=1e6)]


class Traction(Model):
    """The energy and power of one stock on one section."""

    kwh: Annotated[dict[RunMinutes, Amount], Field(min_length=1)]
    """Energy by running time: linear between points and flat after the last. The first is the fastest run."""
    peak_mw: Megawatts
    """Drawn while accelerating."""
    cruise_mw: Megawatts
    """Drawn between accelerating and braking."""
    accelerate: Minutes
    brake: Minutes

    @property
    def fastest(self) -> int:
        return min(self.kwh)


class RollingStock(Model):
    vehicles: Annotated[int, Field(ge=1, le=1000)]
    usage_rate: Amount
    """Charged per vehicle and kilometre."""
    traction: tuple[Traction, ...]
    """One entry per section, in corridor order."""
