"""The railway as it stands before any negotiation."""

from .corridor import Corridor
from .fields import Model, Name
from .path import Service, Train
from .provider import Flex, ProviderTerms
from .stock import RollingStock, Traction


class Railway(Model):
    corridor: Corridor
    rolling_stock: dict[Name, RollingStock]
    flex: dict[Name, Flex]
    provider: ProviderTerms
    timetable: tuple[Train, ...] = ()

    def traction(self, service: Service, stock: str) -> tuple[Traction, ...]:
        """The traction of a stock on each leg of a service, in travel order."""
        if service.traction and stock in service.traction:
            return service.traction[stock]
        by_section = self.rolling_stock[stock].traction
        return tuple(by_section[leg.section] for leg in self.corridor.route(service.origin, service.destination))
