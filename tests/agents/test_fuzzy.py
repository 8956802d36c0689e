import pytest
from hypothesis import given
from hypothesis import strategies as st
from sketches import request, sketch

from railmarket.agents.fuzzy import Preferences


def preferences(**changes):
    return Preferences(sketch([request("R", 100) | changes]).requests[0])


def test_levels_interleave_the_two_sides_of_an_uneven_window():
    levels = preferences(start={"min": 98, "best": 100, "max": 104, "priority": 0.5}).levels["start"]
    assert [level[1:] for level in levels] == [
        (100, 100, 1),
        (100, 101, 0.875),
        (99, 102, 0.75),
        (99, 103, 0.625),
        (98, 104, 0.5),
    ]


def test_the_last_cap_is_the_limit_even_off_the_step():
    levels = preferences(charge={"best": 100, "max": 220, "step": 50, "priority": 1}).levels["charge"]
    assert [level.high for level in levels] == [100, 150, 200, 220]


def test_the_threshold_ends_the_levels_and_is_itself_allowed():
    levels = preferences(start={"min": 100, "best": 100, "max": 110, "priority": 1}, threshold=0.7).levels["start"]
    assert levels[-1][1:] == (100, 103, 0.7)


@given(st.integers(0, 40), st.integers(0, 40), st.sampled_from([("linear", 1), ("quadratic", 2)]))
def test_each_level_holds_exactly_the_values_that_satisfy_as_much(below, above, shape):
    liked = preferences(start={"min": 100 - below, "best": 100, "max": 100 + above, "priority": 1}, shape=shape[0])
    grades = {100 + x: 1 - (x / (above if x > 0 else -below)) ** shape[1] if x else 1 for x in range(-below, above + 1)}
    for level in liked.levels["start"]:
        inside = [value for value, grade in grades.items() if grade > level.satisfaction - 1e-8]
        assert (level.low, level.high) == (min(inside), max(inside))
    assert [liked.satisfaction_with("start", value) for value in grades] == pytest.approx(
        list(grades.values()), abs=1e-9
    )
