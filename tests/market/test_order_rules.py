import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sketches import request, sketch

import railmarket
from railmarket.market.measures import gini
from railmarket.market.orderings import random_order
from railmarket.market.runs import run_market


def asked(name, start, run, slack, most):
    return request(name, start, slack, run, charge={"best": most, "max": most, "step": 1, "priority": 1})


REQUESTS = [
    asked("a", 200, 9, 2, 700),
    asked("b", 100, 4, 3, 600),
    asked("c", 400, 20, 0, 800),
    asked("d", 300, 8, 1, 900),
]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("listed", "abcd"),
        ("first-come", "abcd"),
        ("willingness-to-pay", "dcab"),
        ("earliest-start", "badc"),
        ("fastest-first", "bdac"),
        ("slowest-first", "cadb"),
        ("similar-speeds", "adcb"),
        ("least-flexible", "cdab"),
    ],
)
def test_each_rule_serves_in_its_order(rule, expected):
    assert "".join(run_market(sketch(REQUESTS, market={"order": rule}))[0].order) == expected


def test_random_orders_are_equally_likely():
    drawn = [random_order("abc", seed) for seed in range(6000)]
    assert all(abs(drawn.count(order) - 1000) < 100 for order in itertools.permutations("abc"))


def test_a_users_rule_is_saved_as_the_order_that_it_chose():
    result = railmarket.run("starter", order=lambda waiting, served: waiting[-1])
    assert result.order == ("Freight", "Regional", "Express")
    assert railmarket.run(result.scenario) == result


def test_a_users_strategy_concedes_in_its_own_way_and_is_recorded(tmp_path):
    def never(options):
        return None

    def runs_first(options):
        return max(options, key=lambda level: (level.attribute.startswith("run"), level.satisfaction))

    result = railmarket.run("starter", strategies={"Express": never, "Freight": runs_first})
    finds = [m.constraints for m in result.messages if m.request == "Freight" and m.type == "FIND"]
    assert [failure.request for failure in result.failures] == ["Express"]
    assert next(iter(finds[1])).startswith("run")
    assert railmarket.read(result.save(tmp_path)).strategies == {"Express": "never", "Freight": "runs_first"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"order": lambda waiting, served: "Express"}, "one of the waiting"),
        ({"strategies": {"Express": lambda options: options[0]._replace(high=9999)}}, "one of its options"),
        ({"strategies": {"Expres": max}}, "no request named 'Expres'"),
    ],
)
def test_a_function_that_breaks_its_terms_is_refused(arguments, cause):
    with pytest.raises(railmarket.RailmarketError, match=cause):
        railmarket.run("starter", **arguments)


@given(st.lists(st.integers(0, 100), min_size=1, max_size=9).filter(any))
def test_gini_is_half_the_relative_mean_difference(values):
    differences = sum(abs(a - b) for a in values for b in values)
    assert gini(values) == pytest.approx(differences / (2 * len(values) * sum(values)), abs=1e-11)


def test_fairness_is_between_companies_and_a_failure_counts_nothing():
    requests = [request("a", 60, operator="X"), request("b", 60, operator="X"), request("c", 90)]
    outcome, _ = run_market(sketch(requests))
    totals = outcome.totals
    assert (totals.satisfaction, totals.worst_satisfaction, totals.gini) == pytest.approx((2 / 3, 0, 1 / 6))
    assert (outcome.steps[-1].capacity, outcome.steps[-1].revenue) == (totals.capacity, totals.revenue)
