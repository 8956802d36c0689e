"""The market as a Mesa model. Each step serves one request, for as long as that takes on the SimPy clock."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple, cast

import mesa
import simpy

from ..agents.concession import Strategy, least_loss
from ..agents.operator import Operator
from ..agents.provider import Provider
from ..agents.request import Request
from ..protocols.messages import Message, MessageType
from ..railway.errors import RailmarketError
from ..railway.traffic import Traffic
from .measures import totals
from .orderings import Order, Rule, rule_for
from .outcome import Deal, Failure, Outcome, Step
from .post import Negotiation, Post
from .queue import Queue
from .reasons import explain, impatience
from .setup import MarketSetup
from .timing import TICKS, ticks
from .venue import Venue


class Progress(NamedTuple):
    """A market between two negotiations, from which any number of others can go on."""

    now: int
    traffic: Traffic
    served: tuple[Request, ...] = ()
    deals: tuple[Deal, ...] = ()
    failures: tuple[Failure, ...] = ()


class Market(mesa.Model):
    explains = True
    """Whether failures get their reasons. Batches have no use for them."""

    def __init__(
        self, venue: Venue, rule: Rule, strategies: Mapping[str, Strategy] | None = None, since: Progress | None = None
    ) -> None:
        super().__init__(rng=venue.setup.market.seed)
        since = since or Progress(0, venue.traffic)
        self.venue, self.rule, self.strategies = venue, rule, strategies or {}
        self.served, self.deals, self.failures = list(since.served), list(since.deals), list(since.failures)
        self.revenue = sum(deal.charge for deal in self.deals)
        self.growth = sum(round(deal.capacity * venue.windows) for deal in self.deals)
        self.clock = simpy.Environment(since.now)
        self.post = Post(self.clock, venue.setup.market)
        self.provider = Provider(self, since.traffic.copy(), venue.searches)
        ended = {ending.request for ending in (*self.deals, *self.failures)}
        expected = [(time, venue.requests[name]) for name, time in venue.arrivals.items() if name not in ended]
        self.queue = Queue(self.clock, expected, self._withdraw)
        self.datacollector = mesa.DataCollector(_REPORTERS)
        self._await_request()

    def step(self) -> None:
        request = self.rule(tuple(self.queue.waiting.values()), self.served)
        if not isinstance(request, Request) or request.name not in self.queue.waiting:
            raise RailmarketError(f"a rule must return one of the waiting requests, not {request!r:.80}")
        self.served.append(self.queue.waiting.pop(request.name))
        self._negotiate(request.name)
        self.datacollector.collect(self)
        self._await_request()

    def progress(self) -> Progress:
        traffic = self.provider.traffic.copy()
        return Progress(int(self.clock.now), traffic, tuple(self.served), tuple(self.deals), tuple(self.failures))

    def finish(self) -> Outcome:
        self.run_model()
        setup, deals, failures = self.venue.setup, tuple(self.deals), tuple(self.failures)
        order = tuple(request.name for request in self.served)
        steps = tuple(Step(*row) for row in zip(*self.datacollector.model_vars.values(), strict=True))
        return Outcome(setup.market.mechanism, order, totals(setup, deals, failures), deals, failures, steps)

    def _await_request(self) -> None:
        self.queue.wait_for_someone()
        self.running = bool(self.queue.waiting)

    def _negotiate(self, name: str) -> None:
        venue, waited = self.venue, (self.clock.now - self.venue.arrivals[name]) / TICKS
        operator = Operator(self, venue.preferences[name], self.strategies.get(name, least_loss))
        last = cast(Message, self.clock.run(Negotiation(self.post, self.provider, operator).closed))
        if last.type is MessageType.DEAL:
            offer, bill, capacity, utility = self.provider.contracts[name]
            satisfaction = operator.preferences.satisfaction(offer.attributes())
            self.deals.append(Deal(name, *offer, *bill, capacity, utility, satisfaction, last.round, waited))
            self.revenue, self.growth = self.revenue + offer.charge, self.growth + round(capacity * venue.windows)
        else:
            reason = explain(operator, venue, self.provider.traffic, self.deals) if self.explains else ""
            self.failures.append(Failure(name, reason, last.round, waited))

    def _withdraw(self, request: Request) -> None:
        waited = ticks(request.patience or 0) / TICKS
        self.failures.append(Failure(request.name, impatience(waited, self.served[-1].name), 0, waited))


_REPORTERS: dict[str, Any] = {
    "request": lambda market: market.served[-1].name,
    "time": lambda market: market.clock.now / TICKS,
    "queue": lambda market: len(market.queue.waiting),
    "deals": lambda market: len(market.deals),
    "revenue": lambda market: market.revenue,
    "capacity": lambda market: market.growth / market.venue.windows,
}
"""What Mesa records after each step: the fields of `Step`."""


def run_market(
    setup: MarketSetup, rule: Rule | None = None, strategies: Mapping[str, Strategy] | None = None
) -> tuple[Outcome, list[Message]]:
    """One run with its log. A rule replaces the scenario's order, and strategies go by the name of the request."""
    if unknown := set(strategies or ()) - {request.name for request in setup.requests}:
        raise RailmarketError(f"strategies: there is no request named {min(unknown)!r}")
    market = Market(Venue(setup), rule or rule_for(setup, setup.market.order), strategies)
    outcome = market.finish()
    if strategies:
        outcome = replace(outcome, strategies={name: name_of(strategy) for name, strategy in strategies.items()})
    return outcome, market.post.log


def run_order(venue: Venue, order: Order) -> Outcome:
    """One run of a batch. Its failures have no reasons."""
    market = Market(venue, rule_for(venue.setup, order))
    market.explains = False
    return market.finish()


def name_of(function: Rule | Strategy) -> str:
    return getattr(function, "__name__", type(function).__name__)
