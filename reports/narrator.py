"""A request's messages in words, with station names and clock times. Plain text, for any medium."""

from collections import Counter
from collections.abc import Sequence

from ..agents.request import Request
from ..protocols.messages import CHARGE, Bill, Constraints, Message, MessageType, Obstacle, Offer, time_attributes
from ..railway.clock import format_clock
from ..railway.corridor import Corridor
from ..railway.path import station_times
from ..railway.wording import listed

_MOST_BRIEF = 12
_WORDS = {
    MessageType.BOOK: "{name} books {contract}.",
    MessageType.FAIL: "{name} finds no contract that it would take.",
    MessageType.RFB: "The provider asks {name} for a bid.",
    MessageType.PROPOSE: "{name} bids for {contract}.",
    MessageType.REFUSE: "{name} finds no contract to bid for.",
    MessageType.ACCEPT: "The provider accepts {name}'s bid, which has the most utility: {utility:.2f}.",
    MessageType.REJECT: "The provider rejects {name}'s bid, with its utility of {utility:.2f}.",
    MessageType.AWARD: "The provider awards {name} {contract}.",
    MessageType.DENY: "The provider has no path for {name}.",
}
"""The messages that need no memory of those before."""


class Narrator:
    """Tells one request's messages. It must hear them in order, since each builds on those before."""

    def __init__(self, corridor: Corridor, request: Request, *, brief: bool = False) -> None:
        """`brief` leaves out the stations between the ends and the bill, for a reader who has them in view."""
        self._request, self._brief = request, brief
        self._stations = corridor.calls(request.origin, request.destination)
        self._legs = [f"{here}–{there}" for here, there in zip(self._stations, self._stations[1:], strict=False)]
        dwells, runs = [f"dwell at {name}" for name in self._stations], [f"run {leg}" for leg in self._legs]
        self._labels = time_attributes("start", dwells, runs)
        self._bounds: dict[str, tuple[int, int]] = {}
        self._offer: Offer | None = None
        """The offer that awaits the operator's answer."""

    def tell(self, message: Message) -> str:
        name, offer = self._request.name, self._offer
        self._offer = message.offer
        bill = "" if self._brief else _itemised(message.bill)
        contract = f"{self._contract(message.offer)}{bill}" if message.offer else ""
        match message.type:
            case MessageType.FIND:
                return self._find(message.constraints or {}, offer)
            case MessageType.CHECK:
                return f"The provider offers {contract}."
            case MessageType.RELAX:
                return f"The provider has no offer: {self._obstacle(message)}."
            case MessageType.REFIND if offer:
                return f"{name} refuses {self._objection(offer)}, and asks for another offer."
            case MessageType.DEAL if offer:
                return f"{name} accepts {self._contract(offer)}."
            case MessageType.FAIL if self._bounds:
                return f"{name} has nothing left to concede, and gives up."
            case MessageType.DECLARE:
                return self._declaration(message.constraints or {})
        words = _WORDS.get(message.type, f"{message.type} is sent.")
        if message.type is MessageType.INFORM:
            words = "The provider confirms {name}'s booking." if offer else "{name} confirms the contract."
        return words.format(name=name, contract=contract, utility=message.utility or 0)

    def summarise(self, relaxes: Sequence[Message], finds: Sequence[Message]) -> tuple[str, str]:
        """A string of RELAX rounds in two sentences: what stood in the way, and the net concession."""
        obstacles = Counter(self._obstacle(relax, cap=False) for relax in relaxes)
        causes = [cause if len(obstacles) == 1 else f"{cause} (×{times})" for cause, times in obstacles.items()]
        net = {attribute: span for find in finds for attribute, span in (find.constraints or {}).items()}
        return f"The provider has no offer, {len(relaxes)} times: {'; '.join(causes)}.", self._find(net, None)

    def _find(self, constraints: Constraints, refused: Offer | None) -> str:
        name, opening = self._request.name, not self._bounds
        self._bounds.update(constraints)
        times = [attribute for attribute in self._labels if attribute in constraints]
        if opening:
            wishes = [f"{self._labels[attribute]} {self._span(attribute)}" for attribute in times]
            if self._brief and len(wishes) > _MOST_BRIEF:
                wishes[1:] = ["and its preferred dwells and runs"]
            return f"{name} asks for a path from {self._stations[0]} to {self._stations[-1]}: {', '.join(wishes)}."
        if refused and CHARGE in constraints:
            wished, cap = self._request.charge.best, constraints[CHARGE][1]
            return f"{name} refuses {refused.charge} as over its wished charge of {wished}, and sets a cap of {cap}."
        widened = listed([f"{self._labels[attribute]} to {self._span(attribute)}" for attribute in times])
        moves = [f"widens {widened}"] if times else []
        if CHARGE in constraints:
            moves.append(f"raises its cap on the charge to {constraints[CHARGE][1]}")
        return f"{name} {', and '.join(moves) or 'asks again'}."

    def _declaration(self, constraints: Constraints) -> str:
        self._bounds.update(constraints)
        route = f"from {self._stations[0]} to {self._stations[-1]}"
        when = f", starting {self._span('start')}" if "start" in constraints else ""
        return f"{self._request.name} declares a path {route} worth up to {self._request.charge.max}{when}."

    def _span(self, attribute: str) -> str:
        ends = dict.fromkeys(self._bounds[attribute])
        return "–".join(map(format_clock, ends)) if attribute == "start" else "–".join(map(str, ends)) + " min"

    def _contract(self, offer: Offer) -> str:
        stops = [
            f"{station} {'–'.join(map(format_clock, dict.fromkeys(times)))}"
            for station, times in zip(self._stations, station_times(offer), strict=True)
        ]
        if self._brief:
            stops = [f"{stops[0]} to {stops[-1]}"]
        return f"{', '.join(stops)}, with stock {offer.stock} and flex {offer.flex}, for {offer.charge}"

    def _obstacle(self, relax: Message, cap: bool = True) -> str:
        match relax.obstacle:
            case Obstacle.HEADWAY:
                return "every path breaks a headway" + ("" if relax.leg is None else f" on {self._legs[relax.leg]}")
            case Obstacle.PASSING:
                return f"every path would pass another train at {self._stations[relax.leg or 0]}, where none can"
            case Obstacle.STOCK:
                return "no stock still on offer is fast enough for a clear path"
            case Obstacle.REFUSED:
                return "every pair of stock and flex has been refused"
            case Obstacle.CHARGE:
                limit = self._bounds[CHARGE][1] if cap and CHARGE in self._bounds else "the cap"
                return f"every contract costs more than {limit}"
        return "no contract meets the constraints"

    def _objection(self, offer: Offer) -> str:
        request, objections = self._request, []
        for kind, name, other in ("stock", offer.stock, "flex"), ("flex", offer.flex, "stock"):
            # Without its other table, the request judges this half of the offer alone.
            if not request.model_copy(update={other: None}).accepts(offer.stock, offer.flex):
                obedience = getattr(request, kind).get(name, 0)
                short = f", under its threshold of {request.threshold:g}" if obedience else ""
                objections.append(f"{kind} {name} (obedience {obedience:g}{short})")
        return listed(objections) or f"stock {offer.stock} with flex {offer.flex}"


def _itemised(bill: Bill | None) -> str:
    return f" ({', '.join(f'{part} {amount:.2f}' for part, amount in bill._asdict().items())})" if bill else ""
