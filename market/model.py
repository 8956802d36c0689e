"""The market as a Mesa model: a provider, an operator for each request, and a SimPy clock."""

import math
from collections.abc import Generator
from typing import Any

import mesa
import simpy

from ..agents.fuzzy import Preferences
from ..agents.operator import Operator
from ..agents.provider import Provider
from ..agents.search import Search
from ..protocols.messages import Message, MessageType
from ..railway.traffic import Traffic
from .outcome import Deal, Failure, Outcome, Totals
from .post import Negotiation
from .reasons import Holder, explain
from .setup import MarketSetup


class Market(mesa.Model):
    def __init__(self, setup: MarketSetup) -> None:
        super().__init__(rng=setup.market.seed)
        self.setup = setup
        self.clock = simpy.Environment()
        self.log: list[Message] = []
        self.searches = {request.name: Search(setup, request) for request in setup.requests}
        self.provider = Provider(self, Traffic(setup), self.searches)
        self.operators = {request.name: Operator(self, Preferences(request)) for request in setup.requests}
        self.order = tuple(self.operators) if setup.market.order == "listed" else setup.market.order
        self.deals: list[Deal] = []
        self.failures: list[Failure] = []
        route = setup.corridor.route
        self.holders: list[Holder] = [(t.name, route(t.origin, t.destination), t) for t in setup.timetable]

    def run(self) -> Outcome:
        self.clock.run(self.clock.process(self._serve()))
        deals, failures = tuple(self.deals), tuple(self.failures)
        totals = Totals(
            deals=len(deals),
            revenue=sum(deal.charge for deal in deals),
            utility=math.fsum(deal.utility for deal in deals),
            capacity=math.fsum(deal.capacity for deal in deals),
            satisfaction=math.fsum(deal.satisfaction for deal in deals) / max(1, len(self.operators)),
            rounds=sum(each.rounds for each in deals + failures),
        )
        return Outcome(self.setup.market.mechanism, self.order, totals, deals, failures)

    def _serve(self) -> Generator[simpy.Event, Any, None]:
        for name in self.order:
            operator = self.operators[name]
            last: Message = yield Negotiation(self.clock, self.log, self.provider, operator).closed
            if last.type is MessageType.DEAL:
                offer, bill, capacity, utility = self.provider.contracts[name]
                satisfaction = operator.preferences.satisfaction(offer.attributes())
                self.deals.append(Deal(name, *offer, *bill, capacity, utility, satisfaction, last.round))
                self.holders.append((name, self.searches[name].legs, offer))
            else:
                reason = explain(operator, self.searches[name], self.provider.traffic, self.holders)
                self.failures.append(Failure(name, reason, last.round))


def run_market(setup: MarketSetup) -> tuple[Outcome, list[Message]]:
    market = Market(setup)
    return market.run(), market.log
