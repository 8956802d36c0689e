import pytest

from railmarket.scenarios import load


def test_a_variant_merges_mappings_and_replaces_tables():
    changes = {"provider": {"base_load": {"6:00": 1}}, "flex": {"f6": {"minutes": 9, "factor": 0.5}}}
    variant = load({"extends": "case-1", **changes, "requests": {"A1": {"stock": {"w3": 1}, "threshold": None}}})
    assert (variant.provider.base_load, variant.provider.peak_rate) == ({360: 1}, 10)
    assert list(variant.flex) == ["f1", "f2", "f3", "f4", "f5", "f6"]
    assert (variant.requests[0].stock, variant.requests[0].threshold) == ({"w3": 1}, 0)
    assert variant.name == "scenario"


def test_a_variant_edits_a_list_by_name(errors):
    new = {"start": "9:00", "charge": 5}
    variant = load({"extends": "starter", "requests": {"Express": None, "Night": {"name": "Night", **new}}})
    assert [request.name for request in variant.requests] == ["Regional", "Freight", "Night"]
    assert "did you mean 'Express'" in errors({"extends": "starter", "requests": {"Expres": new}})[0]


def test_a_problem_names_the_file_that_it_stands_in(write, errors):
    write("extends: starter\n\ncorridor: {headway: -1}", "sub/base.yaml")
    messages = errors(write("extends: base.yaml\nprovidr: {}", "sub/top.yaml"))
    assert [message.split(": ")[0] for message in messages] == ["sub/base.yaml:3", "sub/top.yaml:2"]


def test_a_cycle_is_named(write, errors):
    write("extends: a.yaml", "b.yaml")
    assert "b.yaml:1: a cycle of extends: a.yaml → b.yaml → a.yaml" in errors(write("extends: b.yaml", "a.yaml"))[0]


@pytest.mark.parametrize(
    ("source", "key", "value", "read", "expected"),
    [
        ("case-1", "provider.congestion_rate", "300", lambda s: s.provider.congestion_rate, 300),
        ("case-1", "requests.A1.charge.max", 2400, lambda s: s.requests[0].charge.max, 2400),
        ("case-1", "requests.0.run.best", "[9, 70, 8]", lambda s: s.requests[0].run.best, (9, 70, 8)),
        ("case-1", "requests.A1.start.tolerance", 20, lambda s: s.requests[0].start.max, 490),
        ("case-1", "requests.A1.run.priority.1", 1, lambda s: s.requests[0].run.priority, (0.2, 1, 0.2)),
        ("case-1", "provider.base_load.7:05", 9, lambda s: s.provider.base_load[425], 9),
        ("case-1", "timetable.I1", "null", lambda s: len(s.timetable), 1),
        ("case-1", "timetable", "[]", lambda s: s.timetable, ()),
        ("case-1", "name", "No: #1", lambda s: s.name, "No: #1"),
        ("starter", "requests.Express.start.max", "8:10", lambda s: s.requests[0].wishes()["start"][1:3], (472, 490)),
        ("starter", "requests.Express.dwell.max.1", 9, lambda s: s.requests[0].dwell.max, (5, 9, 7, 5)),
        ("starter", "requests.Express.dwell.1", 9, lambda s: s.requests[0].dwell.best, (0, 9, 2, 0)),
        ("case-1", "requests.A1.dwell.1", 6, lambda s: s.requests[0].dwell.best, (5, 6, 3, 3)),
        ("starter", "corridor.sections.1.tracks", 1, lambda s: s.corridor.sections[1].tracks, 1),
        ("starter", "rolling_stock.standard.vehicles", 4, lambda s: s.rolling_stock["standard"].vehicles, 4),
        ("starter", "rolling_stock.standard.traction.speed", 60, lambda s: s.requests[0].run.best, (20, 60, 16)),
        ("starter", "market.order", "Freight, Express,Regional", lambda s: s.market.order[1], "Express"),
        ("case-8", "market.order", "listed", lambda s: s.market.order, "listed"),
    ],
)
def test_set(source, key, value, read, expected):
    assert read(load(source, {key: value})) == expected


def test_set_leaves_the_other_users_of_an_alias_alone():
    assert [r.stock["w2"] for r in load("ten-operators", {"requests.B2.stock.w2": 0}).requests[:3]] == [0.6, 0, 0.6]


def test_set_in_an_absent_table_of_obedience_keeps_the_other_stocks():
    changed = load("case-1", {"requests.A1.stock": None, "requests.A1.stock.w2": 0})
    assert changed.requests[0].stock == {"w1": 1, "w2": 0, "w3": 1}


def test_set_finds_a_name_with_dots():
    assert load("case-1", {"requests.0.name": "IC 1.2", "requests.IC 1.2.threshold": 1}).requests[0].threshold == 1


@pytest.mark.parametrize(
    ("key", "value", "start"),
    [
        ("provider.peak_rat", 1, "--set provider.peak_rat: provider: unknown key 'peak_rat' (did you mean 'peak_rate'"),
        ("provider.peak_rat", None, "--set provider.peak_rat: provider: unknown key 'peak_rat'"),
        ("provider.peak_rate", "x", "--set provider.peak_rate: 'x' is not a number"),
        ("requests.B1.charge.max", 1, "--set requests.B1.charge.max: requests.B1.charge: best 1650 is above max 1"),
        ("requests.B11.charge", 1, "--set requests.B11.charge: there is no entry 'B11'"),
        ("rolling_stock.w22.vehicles", 1, "--set rolling_stock.w22.vehicles: there is no 'w22'"),
        ("timetable", "[a", "--set timetable: not valid YAML"),
        ("market.order", "lsted", "market.order: unknown rule or request 'lsted' (did you mean 'listed'?)"),
        ("market.order", "B1,B1,B2", "market.order: repeats B1 and leaves out B3, B4"),
        ("market.seed", -1, "market.seed: must be at least 0"),
    ],
)
def test_a_mistake_in_set(errors, key, value, start):
    (message,) = errors("ten-operators", {key: value})
    assert message.startswith(start)
