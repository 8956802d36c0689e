"""What stays the same from one run of a market to the next."""

from collections.abc import Iterable

from ..agents.fuzzy import Preferences
from ..agents.search import Search
from ..railway.traffic import Traffic
from .outcome import Deal
from .setup import MarketSetup
from .timing import arrivals


class Venue:
    """Prepared once for any number of runs. Its searches hold scratch space, so threads must not share it."""

    def __init__(self, setup: MarketSetup) -> None:
        self.setup = setup
        self.requests = {request.name: request for request in setup.requests}
        self.preferences = {request.name: Preferences(request) for request in setup.requests}
        self.searches = {request.name: Search(setup, request) for request in setup.requests}
        self.traffic = Traffic(setup)
        """The given timetable alone. Each run works on a copy."""
        self.holders = [(t.name, setup.corridor.route(t.origin, t.destination), t) for t in setup.timetable]
        self.arrivals = arrivals(setup)
        self.windows = setup.corridor.windows
        patient = all(request.patience is None for request in setup.requests)
        self.is_timed = not patient or len(set(self.arrivals.values())) > 1
        """Whether the clock can decide who is in the queue."""

    def traffic_with(self, deals: Iterable[Deal]) -> Traffic:
        traffic = self.traffic.copy()
        for deal in deals:
            search = self.searches[deal.request]
            traffic.add(search.legs, deal, search.traction[deal.stock])
        return traffic
