"""Small railways for tests: drawn at random from a seed, or sketched by hand."""

import random

from railmarket.market.setup import MarketSetup

TRACTION = {"kwh": {4: 100}, "peak_mw": 2, "cruise_mw": 1, "accelerate": 1, "brake": 1}


def sketch(requests, timetable=(), **changes):
    """A line A-B-C of two 10 km sections, with one stock that runs each in 4 minutes at best."""
    return MarketSetup.model_validate(
        {
            "corridor": {
                "stations": [{"name": n} for n in "ABC"],
                "sections": [{"km": 10}] * 2,
                "headway": 3,
                "window": 120,
            },
            "rolling_stock": {"unit": {"vehicles": 4, "usage_rate": 1, "traction": [TRACTION] * 2}},
            "flex": {"none": {"minutes": 0, "factor": 1}},
            "provider": {"capacity_weight": 1000, "energy_rate": 0.1, "peak_rate": 10, "congestion_rate": 0},
            "timetable": timetable,
            "requests": requests,
        }
        | changes
    )


def train(name, start, **changes):
    return {"name": name, "from": "A", "to": "C", "start": start, "dwell": [0, 0, 0], "run": [5, 5]} | changes


def request(name, start, slack=0, run=5, **changes):
    return {
        "name": name,
        "from": "A",
        "to": "C",
        "start": {"best": start, "min": start - slack, "max": start + slack, "priority": 1},
        "dwell": {"best": [0] * 3, "min": [0] * 3, "max": [0] * 3, "priority": 1},
        "run": {"best": [run] * 2, "min": [run] * 2, "max": [run] * 2, "priority": 1},
        "charge": {"best": 500, "max": 1000, "step": 50, "priority": 1},
    } | changes


def random_market(seed, stations=None, requests=1, widths=(0, 1, 1, 2)):
    """Both ways, part routes and single track. The given trains ignore one another, so they often conflict."""
    dice = random.Random(seed)
    names = [f"S{i}" for i in range(stations or dice.randint(2, 4))]
    # Coarse prices make ties, and fine ones make hard sums.
    scale = dice.choice([0, 0.01, 1, 1, 30])
    stocks, levels = ["a", "b", "c"][: dice.randint(1, 3)], ["x", "y", "z"][: dice.randint(1, 3)]

    def traction():
        points = dice.sample(range(2, 9), dice.randint(1, 3))
        return {
            "kwh": {minutes: dice.randint(50, 400) for minutes in {dice.choice([1, 2, 3, 4]), *points}},
            **{key: dice.randint(0, 60) / 10 for key in ("peak_mw", "cruise_mw")},
            **{key: dice.randint(0, 3) for key in ("accelerate", "brake")},
        }

    def service(name, whole=False):
        a, b = dice.sample([0, len(names) - 1] if whole else range(len(names)), 2)
        own = {"traction": {stocks[0]: [traction() for _ in range(abs(a - b))]}} if dice.random() < 0.2 else {}
        return {"name": name, "from": names[a], "to": names[b], **own}, abs(a - b)

    def given(name):
        fields, legs = service(name)
        path = {"dwell": dice.choices(range(3), k=legs + 1), "run": dice.choices(range(1, 12), k=legs)}
        return fields | path | {"start": dice.randint(30, 100), "stock": dice.choice([None, *stocks])}

    def wish(count, least):
        best = [dice.randint(least + 1, least + 3) for _ in range(count)]
        low, high = [b - min(1, dice.choice(widths)) for b in best], [b + dice.choice(widths) for b in best]
        return {"best": best, "min": low, "max": high, "priority": dice.choices([0, 0.3, 1], k=count)}

    def asked(name):
        fields, legs = service(name, whole=stations is not None)
        start, charge = dice.randint(50, 70), round(scale * legs * dice.randint(20, 90))
        tables = {"stock": stocks, "flex": levels}
        return fields | {
            "start": {
                "best": start,
                "min": start - dice.randint(0, 2),
                "max": start + dice.randint(0, 4),
                "priority": 1,
            },
            "dwell": wish(legs + 1, 0),
            "run": wish(legs, 2),
            "charge": {
                "best": charge,
                "max": 2 * charge + 1,
                "step": 1 + charge // 5,
                "priority": dice.choice([0.3, 1]),
            },
            **{
                key: {n: dice.choice([0, 0.3, 1, 1]) for n in listed}
                for key, listed in tables.items()
                if dice.random() < 0.6
            },
            "threshold": dice.choice([0, 0, 0.2, 0.5]),
            "shape": dice.choice(["linear", "quadratic"]),
        }

    def section():
        own = {
            "tracks": dice.randint(1, 2),
            "headway": dice.randint(0, 3),
            "window": dice.randint(40, 90),
            "reserve": 3,
        }
        return {"km": dice.randint(3, 20), "delay": dice.random()} | {
            k: v for k, v in own.items() if dice.random() < 0.4
        }

    return MarketSetup.model_validate(
        {
            "corridor": {
                "stations": [{"name": name} for name in names],
                "sections": [section() for _ in names[1:]],
                "headway": dice.randint(0, 2),
                "window": 60,
            },
            "rolling_stock": {
                name: {
                    "vehicles": 4,
                    "usage_rate": scale * dice.randint(1, 2) / 20,
                    "traction": [traction() for _ in names[1:]],
                }
                for name in stocks
            },
            "flex": {name: {"minutes": 2, "factor": dice.choice([1, 1, 0.9, 0.6])} for name in levels},
            "provider": {
                "capacity_weight": scale * dice.choice([0, 60, 120, 777.7]),
                "energy_rate": scale * dice.choice([0, 0.05, 0.1]),
                "peak_rate": scale * dice.choice([0, 3, 10]),
                "congestion_rate": scale * dice.choice([0, 25, 50]),
                "base_load": {dice.randint(40, 100): dice.randint(0, 5) for _ in range(dice.randint(0, 5))},
            },
            "timetable": [given(f"T{i}") for i in range(dice.randint(0, 7))],
            "requests": [asked(f"R{i}") for i in range(requests)],
        }
    )


def with_real_line_rules(setup, seed):
    """Close most stations to passing, add time bands, and let the given trains stand long enough to be passed."""
    dice = random.Random(seed)
    stations = tuple(
        s.model_copy(update={"passing": dice.choice([False, False, None])}) for s in setup.corridor.stations
    )
    bands = tuple(sorted(dice.sample(range(45, 100), dice.randint(1, 4))))
    trains = tuple(
        t.model_copy(
            update={"dwell": tuple(dice.choices([0, 4, 9, 14], k=len(t.dwell))), "start": dice.randint(35, 70)}
        )
        for t in setup.timetable
    )
    corridor = setup.corridor.model_copy(update={"stations": stations, "bands": bands})
    return setup.model_copy(update={"corridor": corridor, "timetable": trains})
