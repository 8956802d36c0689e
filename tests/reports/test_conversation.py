import pytest

import railmarket
from railmarket.protocols.messages import Message, MessageType, Obstacle, Offer
from railmarket.reports.conversation import conversation

OPENING = "FIND", {"constraints": {"start": (470, 470), "dwell.0": (5, 5), "run.0": (9, 9)}}
OFFER = "CHECK", {"offer": Offer("w2", "f4", 470, (5, 0, 3, 3), (9, 74, 10), 1650)}
BLOCKED = "RELAX", {"obstacle": Obstacle.HEADWAY, "leg": 1}


def find(attribute, low, high):
    return "FIND", {"constraints": {attribute: (low, high)}}


def tell(*moves, fold=False, **changes):
    """The lines for a request from D to A, against the order of the stations."""
    scenario = railmarket.load("case-1")
    request = scenario.requests[0].model_copy(update={"name": "X", "origin": "D", "destination": "A", **changes})
    messages = [Message(1, 0, "X", 1, "", "", MessageType(kind), **content) for kind, content in moves]
    return [
        line.text for line in conversation(scenario.model_copy(update={"requests": (request,)}), messages, fold=fold)
    ]


def test_stations_are_named_in_travel_order_with_clock_times():
    assert tell(OPENING, BLOCKED, find("run.1", 74, 76), OFFER) == [
        "X asks for a path from D to A: start 07:50, dwell at D 5 min, run D–C 9 min.",
        "The provider has no offer: every path breaks a headway on C–B.",
        "X widens run C–B to 74–76 min.",
        "The provider offers D 07:50–07:55, C 08:04, B 09:18–09:21, A 09:31–09:34, "
        "with stock w2 and flex f4, for 1650.",
    ]


def test_a_dear_offer_is_refused_for_its_charge():
    wished = railmarket.load("case-1").requests[0].charge.best
    dear = "RELAX", {"obstacle": Obstacle.CHARGE}
    assert tell(OPENING, OFFER, find("charge", 0, wished), dear, find("charge", 0, 1700))[2:] == [
        f"X refuses 1650 as over its wished charge of {wished}, and sets a cap of {wished}.",
        f"The provider has no offer: every contract costs more than {wished}.",
        "X raises its cap on the charge to 1700.",
    ]


@pytest.mark.parametrize(
    ("stock", "flex", "objection"),
    [
        ({"w1": 1}, None, "stock w2 (obedience 0)"),
        ({"w2": 1}, {"f4": 0.2}, "flex f4 (obedience 0.2, under its threshold of 0.5)"),
        ({}, {}, "stock w2 (obedience 0) and flex f4 (obedience 0)"),
    ],
)
def test_a_refind_says_what_is_not_obeyed(stock, flex, objection):
    told = tell(OPENING, OFFER, ("REFIND", {}), stock=stock, flex=flex, threshold=0.5)
    assert told[-1] == f"X refuses {objection}, and asks for another offer."


def test_a_fold_gives_the_net_concession():
    moves = OPENING, BLOCKED, find("run.1", 74, 75), BLOCKED, find("start", 469, 471), BLOCKED, find("run.1", 74, 76)
    assert tell(*moves, fold=True)[1:] == [
        "The provider has no offer, 3 times: every path breaks a headway on C–B.",
        "X widens start to 07:49–07:51 and run C–B to 74–76 min.",
    ]
    assert tell(*moves[:5], fold=True) == tell(*moves[:5])
