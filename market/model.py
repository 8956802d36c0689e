"""The market as a Mesa model on a SimPy clock. A mechanism says how each step serves those who are waiting."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, cast

import mesa
import simpy

from ..agents.provider import Provider
from ..agents.request import Request
from ..protocols.messages import CHARGE, Message
from ..railway.errors import RailmarketError
from ..railway.traffic import Traffic
from .measures import totals
from .orderings import Rule
from .outcome import Deal, Failure, Outcome, Step
from .post import Post
from .queue import Queue
from .reasons import explain, impatience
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

    remedy = "be served earlier"
    """What would help a request whose path went to another."""

    def __init__(self, venue: Venue, rule: Rule, since: Progress | None = None) -> None:
        super().__init__(rng=venue.setup.market.seed)
        since = since or Progress(0, venue.traffic)
        self.venue, self.rule = venue, rule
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
        self._busy_with = ""
        self._await_request()

    def step(self) -> None:
        self._serve()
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

    def _serve(self) -> None:
        raise NotImplementedError

    def _pick(self, candidates: Sequence[Request]) -> str:
        request = self.rule(candidates, self.served)
        if not isinstance(request, Request) or all(request.name != each.name for each in candidates):
            raise RailmarketError(f"a rule must return one of the waiting requests, not {request!r:.80}")
        return request.name

    def _next_in_turn(self) -> tuple[str, float]:
        """Take a request from the queue, with the minutes that it has waited."""
        name = self._busy_with = self._pick(tuple(self.queue.waiting.values()))
        del self.queue.waiting[name]
        return name, self._waited(name)

    def _waited(self, name: str) -> float:
        return (self.clock.now - self.venue.arrivals[name]) / TICKS

    def _deliver(self, deliveries: Iterable[simpy.Event]) -> list[Message]:
        """Run the clock until these messages have arrived."""
        return [cast(Message, self.clock.run(delivery)) for delivery in list(deliveries)]

    def _agree(self, name: str, rounds: int, waited: float, payment: float | None = None) -> None:
        """Record the contract that the provider has committed to."""
        preferences, (offer, bill, capacity, utility) = self.venue.preferences[name], self.provider.contracts[name]
        times = offer.attributes()
        with_charge = preferences.satisfaction_with(CHARGE, times.pop(CHARGE))
        with_times = preferences.satisfaction(times)
        satisfaction, value = min(with_times, with_charge), preferences.value_at(with_times) / 100
        self.deals.append(Deal(name, *offer, *bill, capacity, utility, satisfaction, rounds, waited, value, payment))
        self.revenue, self.growth = self.revenue + offer.charge, self.growth + round(capacity * self.venue.windows)
        self._close(name)

    def _fail(self, name: str, rounds: int, waited: float, reason: str | None = None) -> None:
        self.failures.append(Failure(name, (reason or self._explain(name)) if self.explains else "", rounds, waited))
        self._close(name)

    def _explain(self, name: str) -> str:
        granted = {deal.request: deal for deal in self.deals}
        return explain(self.venue.preferences[name], self.venue, granted, self.remedy, self.provider.traffic)

    def _close(self, name: str) -> None:
        self.served.append(self.venue.requests[name])
        self.datacollector.collect(self)

    def _withdraw(self, request: Request, rounds: int = 0) -> None:
        waited = ticks(request.patience or 0) / TICKS
        self.failures.append(Failure(request.name, impatience(waited, self._busy_with), rounds, waited))


_REPORTERS: dict[str, Any] = {
    "request": lambda market: market.served[-1].name,
    "time": lambda market: market.clock.now / TICKS,
    "queue": lambda market: len(market.queue.waiting),
    "deals": lambda market: len(market.deals),
    "revenue": lambda market: market.revenue,
    "capacity": lambda market: market.growth / market.venue.windows,
}
"""What Mesa records as each request is served: the fields of `Step`."""
