import gc
import statistics
import weakref

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sketches import request, sketch

from railmarket.market.mechanisms import open_market
from railmarket.market.orderings import rule_for
from railmarket.market.runs import run_market
from railmarket.market.timing import TICKS, arrivals
from railmarket.market.venue import Venue

# An unopposed request takes FIND, CHECK and DEAL, and one reply: one minute in all.
ONE_MINUTE_EACH = {"message_time": 0.1, "reply_time": 0.7}


def market(timings, **settings):
    """Requests that never meet on the track, named P0, P1, …"""
    requests = [request(f"P{i}", 60 + 20 * i, **timing) for i, timing in enumerate(timings)]
    return sketch(requests, market=ONE_MINUTE_EACH | settings)


def test_messages_and_replies_take_their_time():
    _, log = run_market(market([{"arrives": 5}, {"arrives": 5}]))
    assert [message.time for message in log] == [5, 5.8, 5.9, 6, 6.8, 6.9]


def test_the_provider_picks_among_those_who_have_arrived():
    outcome, _ = run_market(
        market([{}, {"arrives": 0.5}, {"arrives": 1}, {"arrives": 9}], order=["P3", "P2", "P1", "P0"])
    )
    assert [(deal.request, deal.waited) for deal in outcome.deals] == [("P0", 0), ("P2", 0), ("P1", 1.5), ("P3", 0)]
    assert [(step.time, step.queue) for step in outcome.steps] == [(1, 2), (2, 1), (3, 0), (10, 0)]


def test_patience_lasts_up_to_and_including_its_end():
    outcome, log = run_market(market([{"patience": 0}, {"patience": 1}, {"patience": 1.5}, {}]))
    assert (outcome.order, outcome.full_order[3:]) == (("P0", "P1", "P3"), ("P2",))
    assert "withdrew after 1.5 min in the queue, while the provider was busy with P1" in outcome.failures[0].reason
    assert "P2" not in {message.request for message in log}
    assert outcome.totals.waiting == (0 + 1 + 1.5 + 2) / 4


@given(st.lists(st.tuples(st.integers(0, 12), st.none() | st.integers(0, 6)), min_size=1, max_size=7))
def test_first_come_follows_the_recursion_of_a_single_server_queue(halves):
    timings = [{"arrives": a / 2, "patience": None if p is None else p / 2} for a, p in halves]
    free, expected = 0, {}
    for i, timing in sorted(enumerate(timings), key=lambda item: item[1]["arrives"]):
        wait = max(0, free - timing["arrives"])
        if timing["patience"] is None or wait <= timing["patience"]:
            expected[f"P{i}"], free = wait, timing["arrives"] + wait + 1
    outcome, _ = run_market(market(timings, order="first-come"))
    assert [(deal.request, deal.waited) for deal in outcome.deals] == list(expected.items())
    assert run_market(market(timings, order=outcome.full_order))[0] == outcome


def test_a_poisson_stream_has_exponential_gaps_and_follows_the_seed():
    def times(seed):
        requests = [request(f"P{i}", 60) for i in range(2000)]
        return list(arrivals(sketch(requests, market={"arrival_rate": 12, "seed": seed})).values())

    gaps = [(later - earlier) / TICKS for earlier, later in zip([0, *times(1)], times(1), strict=False)]
    assert (statistics.mean(gaps), statistics.stdev(gaps)) == pytest.approx((5, 5), rel=0.1)
    assert times(1) != times(2)


def test_a_finished_market_is_freed():
    setup = market([{}])
    model = open_market(Venue(setup), rule_for(setup, "listed"))
    model.finish()
    watch = weakref.ref(model)
    del model
    gc.collect()
    assert watch() is None
