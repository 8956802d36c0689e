"""`central` and `vcg`: all declare what their paths are worth, and the provider allocates them jointly."""

from dataclasses import replace

from ...agents.search import Contract
from ...protocols.messages import CHARGE, Bill, MessageType, Move
from ...protocols.one_round import SEALED_BID
from ...railway.path import Timing
from ...railway.tariff import utility, whole
from ..model import Market, Progress
from ..orderings import Rule
from ..outcome import Outcome
from ..post import Channel
from ..reasons import explain
from ..venue import Venue


class Planned(Market):
    """The paths do not depend on the order rule. It sets the order in which they are committed, and so billed."""

    remedy = "outvalue those trains with a higher charge.max"

    def __init__(self, venue: Venue, rule: Rule, since: Progress | None = None) -> None:
        super().__init__(venue, rule, since)
        self._channels = {name: Channel(self.post, SEALED_BID, name) for name in self.queue.waiting}
        self._deliver(channel.to_provider(self._declaration(name)) for name, channel in self._channels.items())

    def finish(self) -> Outcome:
        return replace(super().finish(), optimum=self.venue.optimum)

    def _declaration(self, name: str) -> Move:
        wanted = self.venue.preferences[name]
        return Move(MessageType.DECLARE, wanted.limits() | {CHARGE: (0, wanted.request.charge.max)})

    def _serve(self) -> None:
        name, waited = self._next_in_turn()
        channel, path = self._channels[name], self.venue.allocation.paths.get(name)
        if path is None:
            self._deliver([channel.to_operator(Move(MessageType.DENY))])
            self._fail(name, channel.round, waited)
            return
        award, payment = self._bill(name, path)
        self.provider.commit(name)
        self._deliver([channel.to_operator(award)])
        self._agree(name, channel.round, waited, payment)

    def _bill(self, name: str, path: Timing) -> tuple[Move, float | None]:
        contract = self.provider.quote(name, path, self.venue.requests[name].accepts)
        return Move(MessageType.AWARD, offer=contract.offer, bill=contract.bill), None

    def _explain(self, name: str) -> str:
        """Every awarded path is in the way, whether it is committed before this request's turn or after."""
        venue, traffic = self.venue, self.venue.traffic.copy()
        for other, path in venue.allocation.paths.items():
            traffic.add(venue.searches[other].legs, path, ())
        return explain(venue.preferences[name], venue, venue.allocation.paths, self.remedy, traffic)


class Auction(Planned):
    """Vickrey–Clarke–Groves payments replace the tariff."""

    def finish(self) -> Outcome:
        return replace(super().finish(), truthful=self.venue.payments.proved)

    def _bill(self, name: str, path: Timing) -> tuple[Move, float | None]:
        venue, contract = self.venue, self.provider.quote(name, path, self.venue.requests[name].accepts)
        cents, growth = venue.payments.cents[name], round(contract.capacity * venue.windows)
        offer = contract.offer._replace(charge=whole(cents))
        worth = utility(offer.charge, growth, venue.setup.provider.capacity_weight, venue.windows)
        self.provider.contracts[name] = Contract(offer, Bill(0.0, 0.0, 0.0, 0.0), contract.capacity, worth)
        return Move(MessageType.AWARD, offer=offer), cents / 100
