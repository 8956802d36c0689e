import random

import pytest
from longhand import Longhand, charge_of, times_of
from sketches import random_market, request, sketch, train, with_real_line_rules

from railmarket.agents.search import Contract, Refusal, Search
from railmarket.protocols.messages import Obstacle
from railmarket.railway.errors import RailmarketError
from railmarket.railway.traffic import Traffic


def widest_search(setup):
    """A search opened at the first request's wishes and widened to its limits, with those wishes and spans."""
    wishes = setup.requests[0].wishes()
    del wishes["charge"]
    search = Search(setup, setup.requests[0])
    search.begin({name: (wish.best, wish.best) for name, wish in wishes.items()})
    search.constrain({name: (wish.min, wish.max) for name, wish in wishes.items()})
    searched = list(wishes.values())[:-1]
    return search, [wish.best for wish in searched], [(wish.min, wish.max) for wish in searched]


def rounds(seed, real=False, **shape):
    """The search's answer and the contracts that brute force allows, under several caps and refusals."""
    setup, dice = random_market(seed, **shape), random.Random(seed)
    setup = with_real_line_rules(setup, seed) if real else setup
    (search, wished, spans), longhand, traffic = widest_search(setup), Longhand(setup), Traffic(setup)
    contracts = list(longhand.contracts(setup.requests[0], spans))
    for attempt in range(6):
        charges = sorted(charge_of(bill) for *_, bill in contracts)
        assert search.cheapest(traffic) == min(charges, default=None)
        cap = max(0, dice.choice([charges[0], *dice.choices(charges, k=3)]) - dice.randint(0, 1)) if charges else 0
        if attempt:
            search.constrain({"charge": (0, cap)})
        found = search.best(traffic)
        yield found, [c for c in contracts if not attempt or charge_of(c[3]) <= cap], longhand, wished
        if isinstance(found, Contract) and dice.random() < 0.4:
            search.refuse(*found.offer[:2])
            contracts = [c for c in contracts if c[:2] != found.offer[:2]]


def check_exact(seed, **shape):
    for found, allowed, longhand, wished in rounds(seed, **shape):
        assert isinstance(found, Contract) == bool(allowed)
        if allowed:
            stock, flex, times, bill = min(
                allowed,
                key=lambda c: (
                    -longhand.utility(c[3]),
                    c[3].growth,
                    sum(abs(time - wish) for time, wish in zip(c[2], wished, strict=True)),
                    c[2],
                ),
            )
            assert (*found.offer[:2], times_of(found.offer), found.offer.charge) == (
                stock,
                flex,
                times,
                charge_of(bill),
            )
            assert found.bill == tuple(part / 100 for part in bill[:4])
            assert round(found.utility, 6) == longhand.utility(bill)
            assert found.capacity == bill.growth / longhand.windows


def check_long(seed, **shape):
    for found, allowed, longhand, wished in rounds(seed, **shape):
        assert isinstance(found, Contract) == bool(allowed)
        if allowed:
            bills, times = {c[2]: c[3] for c in allowed if c[:2] == found.offer[:2]}, times_of(found.offer)
            assert longhand.utility(bills[times]) == max(longhand.utility(c[3]) for c in allowed)
            assert found.bill == tuple(part / 100 for part in bills[times][:4])
            restored = {(*times[:i], wish, *times[i + 1 :]) for i, wish in enumerate(wished)} - {times}
            assert all(bills.get(other) != bills[times] for other in restored)


@pytest.mark.parametrize("seed", range(150))
def test_offer_and_tie_break_match_brute_force(seed):
    check_exact(seed)


@pytest.mark.parametrize("seed", range(120))
def test_it_stays_exact_with_time_bands_and_stations_without_passing(seed):
    check_exact(seed, real=True, stations=3 + seed % 2)


@pytest.mark.parametrize("seed", range(25))
def test_tie_break_is_still_exact_on_six_stations(seed):
    check_exact(seed, stations=6, widths=(0, 0, 0, 1))


@pytest.mark.parametrize("seed", range(40))
def test_long_routes_are_optimal_and_move_no_time_for_nothing(seed):
    check_long(seed, stations=8, widths=(0, 0, 0, 0, 0, 1))


def test_headway_holds_against_a_train_that_is_no_neighbour():
    # Slow is overtaken by Fast in the given timetable, so it is not the last train to have entered.
    given = [train("Slow", 60, run=[30, 5]), train("Fast", 65)]
    setup = sketch([request("R", 70)], given)
    assert widest_search(setup)[0].best(Traffic(setup)) == Refusal(Obstacle.HEADWAY, 0, range(70, 71))


def test_a_search_past_its_work_limit_gives_no_answer():
    setup = random_market(3, stations=4, widths=(2,))
    answer, outcomes = widest_search(setup)[0].best(Traffic(setup)), set()
    for limit in (int(1.3**power) for power in range(50)):
        limited = setup.model_copy(update={"provider": setup.provider.model_copy(update={"work_limit": limit})})
        try:
            outcomes.add(widest_search(limited)[0].best(Traffic(limited)))
        except RailmarketError as error:
            assert "provider.work_limit" in str(error)
            outcomes.add("stopped")
    assert isinstance(answer, Contract)
    assert outcomes == {answer, "stopped"}


def test_a_congestion_charge_too_large_to_count_is_an_error():
    setup = sketch([request("R", 60, run=900)])
    setup = setup.model_copy(
        update={
            "corridor": setup.corridor.model_copy(update={"window": 1}),
            "provider": setup.provider.model_copy(update={"congestion_rate": 1}),
        }
    )
    with pytest.raises(RailmarketError, match=r"corridor\.window"):
        widest_search(setup)[0].best(Traffic(setup))
