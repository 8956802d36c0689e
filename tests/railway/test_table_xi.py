"""The timetables that Tsang and Ho (2008) publish in Table XI. Their misprint 09:61 is read as 10:01."""

import csv
from pathlib import Path

import pytest

import railmarket
from railmarket.railway.clock import parse_clock
from railmarket.railway.headway import conflicts
from railmarket.railway.path import Train
from railmarket.railway.traffic import Traffic


def published(case):
    scenario = railmarket.load("ten-operators")
    trains = list(scenario.timetable)
    for number, name, *clocks in csv.reader(Path(__file__).with_name("table-xi.csv").read_text().splitlines()):
        if number == str(case):
            times = [parse_clock(clock) for clock in clocks]
            spans = [later - earlier for earlier, later in zip(times, times[1:], strict=False)]  # noqa: RUF007
            trains.append(
                Train(name=name, start=times[0], dwell=spans[::2], run=spans[1::2], **{"from": "A", "to": "D"})
            )
    return scenario.model_copy(update={"timetable": tuple(trains)})


@pytest.mark.parametrize(("case", "occupation"), [(8, 177), (9, 181), (10, 191)])
def test_occupation_ranks_as_in_figure_17(case, occupation):
    railway = published(case)
    traffic = Traffic(railway)
    assert sum(traffic.occupation(leg) for leg in railway.corridor.route("A", "D")) == occupation


@pytest.mark.parametrize(("case", "expected"), [(8, []), (9, []), (10, [(0, "B6", "B5"), (2, "B6", "B5")])])
def test_only_case_10_breaks_a_headway(case, expected):
    railway = published(case)
    assert [conflict[:3] for conflict in conflicts(railway.corridor, railway.timetable)] == expected
