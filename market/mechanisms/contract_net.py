"""`contract-net`: everyone who is waiting bids, the bid of most utility to the provider wins, and bidding repeats."""

from ...agents.buyer import Buyer
from ...agents.request import Request
from ...protocols.contract_net import CONTRACT_NET
from ...protocols.messages import Message, MessageType, Move
from ..model import Market, Progress
from ..orderings import Rule
from ..post import Channel
from ..venue import Venue


class ContractNet(Market):
    remedy = "win earlier bidding"

    def __init__(self, venue: Venue, rule: Rule, since: Progress | None = None) -> None:
        super().__init__(venue, rule, since)
        self._channels = {name: Channel(self.post, CONTRACT_NET, name) for name in venue.requests}
        self._buyers = {name: Buyer(self, venue.preferences[name], venue.searches[name]) for name in venue.requests}
        self._bidders: dict[str, float] = {}
        """Those in the present bidding, with the minutes that they had waited when it began."""
        self._leaving: list[Request] = []
        self._busy_with = "other bids"

    def _serve(self) -> None:
        self._bidders = {name: self._waited(name) for name in self.queue.waiting}
        utilities = {}
        for reply in self._collect_bids():
            if reply.type is MessageType.PROPOSE:
                utilities[reply.request] = self.provider.check(reply).utility
            else:
                self.queue.waiting.pop(reply.request, None)
                self._fail(reply.request, reply.round, self._bidders[reply.request])
        if utilities:
            self._award(utilities)
        self._bidders = {}
        while self._leaving:
            request = self._leaving.pop(0)
            if not self._channels[request.name].is_over:
                self._withdraw(request)

    def _collect_bids(self) -> list[Message]:
        channels, traffic = self._channels, self.provider.traffic
        self._deliver(channels[name].to_operator(Move(MessageType.RFB), at_once=True) for name in self._bidders)
        return self._deliver(
            channels[name].to_provider(self._buyers[name].choose(traffic, MessageType.PROPOSE, MessageType.REFUSE))
            for name in self._bidders
        )

    def _award(self, utilities: dict[str, float]) -> None:
        """The order rule only decides between equal bids."""
        most = max(utilities.values())
        winner = self._pick([self.venue.requests[name] for name, utility in utilities.items() if utility == most])
        self.queue.waiting.pop(winner, None)
        self.provider.commit(winner)
        verdicts = {winner: MessageType.ACCEPT} | {name: MessageType.REJECT for name in utilities if name != winner}
        self._deliver(
            self._channels[name].to_operator(Move(v, utility=utilities[name])) for name, v in verdicts.items()
        )
        (last,) = self._deliver([self._channels[winner].to_provider(Move(MessageType.INFORM))])
        self._agree(winner, last.round, self._bidders[winner])

    def _withdraw(self, request: Request, rounds: int = 0) -> None:
        """A bidder whose patience runs out stays for the award."""
        if request.name in self._bidders:
            self._leaving.append(request)
        else:
            super()._withdraw(request, self._channels[request.name].round)
