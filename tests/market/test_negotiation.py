from hypothesis import given
from hypothesis import strategies as st
from longhand import Longhand, charge_of
from sketches import random_market, request, sketch, train

from railmarket.market.runs import run_market


def satisfaction(asked, values):
    """Worked from the formula, for times in travel order followed by the charge."""
    *times, last_dwell, charge = asked.wishes().values()
    top = max(wish.priority for wish in [*times, last_dwell, charge])
    power = 2 if asked.shape == "quadratic" else 1
    worst = 0
    for wish, value in zip([*times, charge], [*values[:-1], max(values[-1], charge.best)], strict=True):
        if value != wish.best:
            share = (value - wish.best) / ((wish.max if value > wish.best else wish.min) - wish.best)
            worst = max(worst, wish.priority / top * share**power)
    return 1 - worst


def acceptable(longhand, asked):
    """The satisfaction of each feasible contract that the operator would sign, its charge taken at the next cap."""
    caps = [*range(asked.charge.best, asked.charge.max, asked.charge.step), asked.charge.max]
    spans = [(wish.min, wish.max) for wish in asked.wishes().values()][:-2]
    for stock, flex, times, bill in longhand.contracts(asked, spans):
        obedience = min((table or {name: 1}).get(name, 0) for table, name in [(asked.stock, stock), (asked.flex, flex)])
        if obedience > 0 and obedience >= asked.threshold and charge_of(bill) <= caps[-1]:
            level = satisfaction(asked, [*times, min(cap for cap in caps if cap >= charge_of(bill))])
            if level > asked.threshold - 1e-8:
                yield level


@given(st.integers(0, 10**6))
def test_a_deal_is_reached_when_one_exists_and_none_satisfies_more(seed):
    setup = random_market(seed, requests=3, widths=(0, 0, 1, 2))
    deals, longhand = {deal.request: deal for deal in run_market(setup)[0].deals}, Longhand(setup)
    for asked in setup.requests:
        levels, deal = list(acceptable(longhand, asked)), deals.get(asked.name)
        assert bool(deal) == bool(levels)
        if deal:
            assert deal.satisfaction > max(levels) - 1e-8
            longhand.add(asked, deal, deal.stock)


def test_whoever_is_served_first_gets_the_contested_path():
    requests = [request("P", 60, slack=5), request("Q", 60, slack=5)]
    for order in (["P", "Q"], ["Q", "P"]):
        outcome, _ = run_market(sketch(requests, market={"order": order}))
        assert [(deal.request, deal.start) for deal in outcome.deals] == list(zip(order, [60, 57], strict=True))


def test_messages_alternate_and_are_numbered():
    _, log = run_market(sketch([request("R", 60, slack=3)], [train("T", 59)]))
    assert [(m.seq, m.round, m.sender, m.type) for m in log] == [
        (1, 1, "R", "FIND"),
        (2, 1, "provider", "RELAX"),
        (3, 2, "R", "FIND"),
        (4, 2, "provider", "RELAX"),
        (5, 3, "R", "FIND"),
        (6, 3, "provider", "CHECK"),
        (7, 3, "R", "DEAL"),
    ]
