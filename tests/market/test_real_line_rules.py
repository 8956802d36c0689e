import math

import pytest
from sketches import request, sketch, train

from railmarket.market.runs import run_market
from railmarket.railway.headway import conflicts

STANDING = {"dwell": [0, 30, 0]}
OPPOSING = {"from": "C", "to": "A", **STANDING}


def line(passing=None, **changes):
    stations = [{"name": "A"}, {"name": "B", "passing": passing}, {"name": "C"}]
    return {"stations": stations, "sections": [{"km": 10}] * 2, "headway": 3, "window": 120} | changes


@pytest.mark.parametrize(
    ("other", "tracks", "passing", "deals"),
    [
        (STANDING, 2, None, 1),
        (STANDING, 2, False, 0),
        (OPPOSING, 1, None, 1),
        (OPPOSING, 1, False, 0),
        (OPPOSING, 2, False, 1),
    ],
)
def test_a_train_standing_at_a_station_without_passing_blocks_its_track(other, tracks, passing, deals):
    setup = sketch([request("R", 70)], [train("T", 60, **other)], corridor=line(passing, tracks=tracks))
    outcome, log = run_market(setup)
    assert outcome.totals.deals == deals
    if not deals:
        assert (log[1].obstacle, log[1].leg) == ("passing", 1)
        assert (
            "at B when entering at 01:15: T (01:05) is in the way. Trains cannot pass at B."
            in outcome.failures[0].reason
        )


def test_overtaking_in_the_given_timetable_is_a_conflict_only_where_it_is_barred():
    for passing, places in (None, []), (False, ["at B"]):
        setup = sketch([], [train("Slow", 60, **STANDING), train("Fast", 70)], corridor=line(passing))
        assert [setup.corridor.track_name(c.track) for c in conflicts(setup.corridor, setup.timetable)] == places


def test_with_bands_a_path_in_the_peak_costs_more_than_one_at_noon():
    peak = [train(f"T{i}", 8 * 60 + 6 * i) for i in range(5)]
    terms = {"capacity_weight": 0, "energy_rate": 0, "peak_rate": 0, "congestion_rate": 100}

    def congestion(start, **corridor):
        return (
            run_market(sketch([request("R", start)], peak, corridor=line(**corridor), provider=terms))[0]
            .deals[0]
            .congestion
        )

    hourly = list(range(0, 1440, 60))
    assert congestion(8 * 60 + 40) == congestion(12 * 60)
    # Two legs, each with six trains three minutes apart and the last one's run; or with the new train alone.
    assert congestion(8 * 60 + 40, bands=hourly) == pytest.approx(200 * math.exp((6 * 3 + 5) / 60), abs=0.01)
    assert congestion(12 * 60, bands=hourly) == pytest.approx(200 * math.exp((3 + 5) / 60), abs=0.01)
    assert congestion(24 * 60 + 30, bands=[360, 1320]) == pytest.approx(200 * math.exp((3 + 5) / 480), abs=0.01)
