"""What the short form leaves unsaid. Published results rest on these values, so they never change."""

VERSION = 1
NAME = "scenario"

CORRIDOR = {"headway": 3, "window": 1440}
PROVIDER = {"capacity_weight": 5000, "energy_rate": 0.05, "peak_rate": 10, "congestion_rate": 250}
STOCK = {"vehicles": 8, "usage_rate": 0.06}
TRACTION = {"peak_mw": 5, "cruise_mw": 2.4, "accelerate": 2, "brake": 1}
KWH_PER_KM = 20

CATALOGUES = {
    "rolling_stock": {"standard": {"traction": {"speed": 120}}},
    "flex": {"fixed": {"minutes": 0, "factor": 1}},
}

PRIORITY = 1
START_TOLERANCE = 10
DWELL_TOLERANCE = 5
CHARGE_STEPS = 20


def dwells(stations: int) -> list[int]:
    """No dwell at either end, so that `start` is also the departure."""
    return [0, *[2] * (stations - 2), 0]


def run_tolerance(run: int) -> int:
    """A tenth of the run, rounded up, from 2 to 60 minutes."""
    return min(max(2, -(-run // 10)), 60)
