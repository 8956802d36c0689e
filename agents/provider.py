"""The infrastructure provider: it answers each FIND and REFIND with its best contract, or asks for less."""

from collections.abc import Mapping

import mesa

from ..protocols.messages import Message, MessageType, Move
from ..railway.traffic import Traffic
from .agent import Agent
from .search import Contract, Refusal, Search


class Provider(Agent):
    """Holds the traffic and the tariff. Of a request it knows the route, and what the messages say."""

    def __init__(self, model: mesa.Model, traffic: Traffic, searches: Mapping[str, Search]) -> None:
        super().__init__(model)
        self.traffic = traffic
        self.contracts: dict[str, Contract] = {}
        """The latest contract offered for each request. After a DEAL it is the agreed one."""
        self._searches = searches

    def answer(self, message: Message) -> Move | None:
        search = self._searches[message.request]
        if message.constraints is not None:
            (search.begin if message.round == 1 else search.constrain)(message.constraints)
        elif message.type is MessageType.FAIL:
            return None
        else:
            offer = self.contracts[message.request].offer
            if message.type is MessageType.DEAL:
                self.traffic.add(search.legs, offer, search.traction[offer.stock])
                return None
            search.refuse(offer.stock, offer.flex)
        found = search.best(self.traffic)
        if isinstance(found, Refusal):
            return Move(MessageType.RELAX, obstacle=found.obstacle, leg=found.leg)
        self.contracts[message.request] = found
        return Move(MessageType.CHECK, offer=found.offer, bill=found.bill)
