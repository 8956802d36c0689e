"""`posted-price`: in turn, each operator books the contract that it likes best, at the tariff."""

from ...agents.buyer import Buyer
from ...protocols.messages import MessageType, Move
from ...protocols.one_round import BOOKING
from ..model import Market
from ..post import Channel


class PostedPrice(Market):
    def _serve(self) -> None:
        name, waited = self._next_in_turn()
        channel = Channel(self.post, BOOKING, name)
        buyer = Buyer(self, self.venue.preferences[name], self.venue.searches[name])
        choice = buyer.choose(self.provider.traffic, MessageType.BOOK, MessageType.FAIL)
        (booking,) = self._deliver([channel.to_provider(choice)])
        if channel.is_over:
            self._fail(name, channel.round, waited)
            return
        self.provider.check(booking)
        self.provider.commit(name)
        self._deliver([channel.to_operator(Move(MessageType.INFORM))])
        self._agree(name, channel.round, waited)
