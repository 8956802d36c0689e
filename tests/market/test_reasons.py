from sketches import TRACTION, request, sketch, train

from railmarket.market.runs import run_market


def reason(*args, **changes):
    (failure,) = run_market(sketch(*args, **changes))[0].failures
    return failure.reason


def test_a_blocked_request_names_the_section_and_only_the_trains_in_the_way():
    part = {"from": "B", "dwell": [0, 0], "run": [5]}
    text = reason([request("R", 60, slack=1)], [train("Near", 65, **part), train("Far", 90, **part)])
    assert "B–C when entering from 01:04 to 01:06: Near (01:05) is in the way" in text


def test_an_earlier_deal_can_be_in_the_way():
    assert "P (01:00) is in the way" in reason([request("P", 60), request("Q", 61)])


def test_the_cheapest_charge_is_for_a_stock_that_the_operator_accepts_and_is_enough():
    stocks = {
        name: {"vehicles": 4, "usage_rate": rate, "traction": [TRACTION] * 2}
        for name, rate in [("low", 1), ("high", 2)]
    }

    def asked(most):
        return [request("R", 60, charge={"best": 50, "max": most, "step": 10, "priority": 1}, stock={"high": 1})]

    # 160 for usage, 20 for energy and 20 for the peak.
    assert "is 200, against a cap of 100" in reason(asked(100), rolling_stock=stocks)
    assert run_market(sketch(asked(200), rolling_stock=stocks))[0].totals.revenue == 200


def test_a_threshold_that_holds_the_cap_down_is_named():
    asked = request("R", 60, charge={"best": 50, "max": 150, "step": 10, "priority": 1}, threshold=0.5)
    assert "is 120, against a cap of 100. The threshold of 0.5" in reason([asked])


def test_no_acceptable_stock_or_flex():
    assert reason([request("R", 60, stock={"unit": 0})]).startswith("No stock is acceptable")
    assert reason([request("R", 60, flex={"none": 0.2}, threshold=0.3)]).startswith("No flex level is acceptable")


def test_a_run_too_short_for_the_stock():
    assert "A–B takes at least 4 min with unit, and the longest run allowed is 3" in reason([request("R", 60, run=3)])


def test_going_earlier_is_advised_only_where_it_would_help():
    assert "served earlier" in reason([request("P", 60), request("Q", 61)])
    assert "served earlier" not in reason([request("Q", 61)], [train("T", 60)])


def test_advice_on_the_cap_allows_for_the_threshold():
    def asked(most, threshold):
        return [request("R", 60, charge={"best": 50, "max": most, "step": 10, "priority": 1}, threshold=threshold)]

    assert "set it to 0, and raise charge.max to at least 120" in reason(asked(100, 0.5))
    assert run_market(sketch(asked(120, 0)))[0].totals.deals == 1


def test_relax_says_when_every_pair_has_been_refused():
    _, log = run_market(sketch([request("R", 60, stock={"unit": 0})]))
    assert [message.obstacle for message in log if message.type == "RELAX"] == ["refused"]
