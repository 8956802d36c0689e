import subprocess
import sys

import pytest

import railmarket


@pytest.fixture(scope="module")
def result():
    return railmarket.run("ten-operators")


def test_the_public_names_stay():
    assert {"load", "run", "read", "Result", "Scenario", "RailmarketError", "__version__"} <= set(railmarket.__all__)
    assert all(getattr(railmarket, name) for name in railmarket.__all__)


def test_importing_loads_no_library():
    script = "import railmarket, sys; sys.exit(bool({'pydantic', 'numpy', 'yaml', 'typer'} & sys.modules.keys()))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_saved_result_reads_back_equal(result, tmp_path):
    assert railmarket.read(result.save(tmp_path / "run")) == result
    assert len(repr(result)) < 120


@pytest.mark.parametrize("overrides", [None, {"requests.0.charge": {"best": 1, "max": 2}}])
def test_a_result_that_was_read_saves_the_same_bytes(overrides, tmp_path):
    first = railmarket.run(railmarket.load("case-1", overrides)).save(tmp_path / "first")
    second = railmarket.read(first).save(tmp_path / "second")
    assert all(path.read_bytes() == (second / path.name).read_bytes() for path in first.iterdir())


def test_order_and_seed_replace_those_of_a_loaded_scenario(result):
    backwards = result.order[::-1]
    again = railmarket.run(result.scenario, order=backwards, seed=3)
    assert (again.order, again.scenario.market.seed) == (backwards, 3)
    assert again == railmarket.run("ten-operators", order=",".join(backwards), seed=3)
    assert railmarket.run(again.scenario, order="listed", seed=0).deals == result.deals


def test_frames_hold_the_same_figures(result):
    assert result.to_frame()["charge"].sum() == result.totals.revenue
    assert list(result.to_frame()["start"]) == [deal.start for deal in result.deals]
    assert list(result.to_frame("messages")["type"]) == [message.type for message in result.messages]
    assert result.to_frame("timetable")["train"].nunique() == len(result.scenario.timetable) + len(result.deals)
    assert list(result.to_frame("failures")["reason"]) == [failure.reason for failure in result.failures]
    with pytest.raises(railmarket.RailmarketError, match="choose from deals"):
        result.to_frame("trains")


def test_a_conflict_in_the_timetable_warns_at_the_callers_line():
    train = {"from": "A", "to": "B", "start": "7:00", "dwell": [0, 0], "run": [10]}
    with pytest.warns(UserWarning, match="twin") as caught:
        railmarket.load("case-1", {"timetable": [{"name": "one", **train}, {"name": "twin", **train}]})
    assert caught[0].filename == __file__


def test_bad_input_raises_the_one_error():
    with pytest.raises(railmarket.RailmarketError, match="headway"):
        railmarket.load("case-1", {"corridor.headway": -1})
