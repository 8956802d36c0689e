"""The bargain played out between the two agents, once for each type that the railroad may have."""

from typing import NamedTuple

import mesa

from ...protocols.alternating_offers import Move, alternating_offers
from ...protocols.machine import Conversation, Side
from ...protocols.messages import MessageType
from .bargain import Bargain
from .outcome import CostType
from .sides import Agency, Bargainer, Railroad


class Turn(NamedTuple):
    cost_type: CostType
    schedule: str | None
    """The one whose payment is in question. None while the schedule itself is."""
    round: int
    side: Side
    move: Move


class Talks(mesa.Model):
    """First over the schedule, with each one's payment in mind, and then over that payment."""

    def __init__(self, bargain: Bargain, cost_type: CostType) -> None:
        super().__init__(rng=0)
        self.bargain = bargain
        self.cost_type: CostType = cost_type
        offer, counter = bargain.offers or (bargain.nearest(),) * 2
        self.agency, self.railroad = Agency(self, bargain, offer), Railroad(self, bargain, counter, cost_type)
        self.log: list[Turn] = []

    def play(self) -> list[Turn]:
        # If no schedule allows an agreement, the sides find that out over the most promising one.
        schedule = self._exchange(self.agency, self.railroad, None) if self.bargain.offers else self.agency.schedule
        if schedule is not None:
            sides = (self.agency, self.railroad)
            first, second = sides if self.bargain.rules.opens == "passenger" else sides[::-1]
            self._exchange(first, second, schedule)
        return self.log

    def _exchange(self, proposer: Bargainer, responder: Bargainer, schedule: str | None) -> str | None:
        """Offers until one is accepted, whose schedule is returned, or a side breaks off."""
        conversation = Conversation(alternating_offers(proposer.side))

        def send(sender: Bargainer, move: Move) -> Move:
            conversation.advance(sender.side, move)
            self.log.append(Turn(self.cost_type, schedule, conversation.round, sender.side, move))
            return move

        while True:
            offer = send(proposer, proposer.propose(schedule, opening=not conversation.round)).offer
            if conversation.is_over or offer is None:
                return None
            if send(responder, responder.answer(offer)).type is MessageType.ACCEPT:
                return offer.schedule
            proposer, responder = responder, proposer


def play(bargain: Bargain) -> list[Turn]:
    return [turn for cost_type in bargain.chances for turn in Talks(bargain, cost_type).play()]
