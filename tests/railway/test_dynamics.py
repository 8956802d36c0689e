import math
from itertools import accumulate, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from railmarket.railway.dynamics import Block, Vehicle, drive
from railmarket.railway.dynamics_tables import Journey, exact_minutes, tractions, whole_minutes
from railmarket.railway.power import phases

IDEAL = Vehicle(mass=2e5, power=1e8, top_speed=40, resistance=(0, 0, 0), acceleration=0.5, braking=0.8, efficiency=1)
REAL = Vehicle(2.6e5, 1.8e6, 44, (2288, 68.33, 7.75), 0.9, 0.7, 0.85)


def test_constant_acceleration_up_to_top_speed():
    (run,) = drive(IDEAL, [Block(10_000)])
    assert run.time == approx(10_000 / 40 + 40 / (2 * 0.5) + 40 / (2 * 0.8))
    assert run.energy == approx(2e5 * 40**2 / 2)


def test_constant_acceleration_on_a_leg_too_short_for_top_speed():
    (run,) = drive(IDEAL, [Block(500)])
    assert run.time == approx(math.sqrt(2 * 500 * (1 / 0.5 + 1 / 0.8)))


def test_constant_power_without_resistance():
    (run,) = drive(IDEAL._replace(power=1e6, acceleration=1e6), [Block(20_000)])
    assert run.accelerating == approx(2e5 * 40**2 / (2 * 1e6), rel=1e-5)
    assert run.cruising == approx((20_000 - 2e5 * 40**3 / (3 * 1e6) - 40**2 / (2 * 0.8)) / 40, rel=1e-5)


def test_steady_cruise_through_passed_stations():
    run = drive(REAL, [Block(20_000, 30)] * 3)[1]
    assert (run.accelerating, run.braking, run.time) == approx((0, 0, 20_000 / 30))
    assert run.energy == approx((2288 + 68.33 * 30 + 7.75 * 900) * 20_000 / 0.85)


def test_a_weak_train_settles_at_its_balancing_speed():
    weak = IDEAL._replace(power=8e4, resistance=(0, 0, 10))
    assert drive(weak, [Block(500_000)])[0].speed == approx(20, rel=2e-3)


def test_braking_comes_ahead_of_a_lower_limit_even_across_a_short_block():
    far, near, slow, _ = drive(IDEAL, [Block(10_000), Block(100), Block(1_000, 10), Block(5_000)])
    assert far.braking + near.braking == approx((40 - 10) / 0.8)
    assert (near.time, slow.time) == approx((near.braking, 100))


def test_energy_balances_against_a_small_step_simulation():
    """The energy drawn, less losses, is the kinetic energy at the top plus the work against resistance."""
    speed = position = time = resisted = 0.0
    while position + speed**2 / (2 * 0.7) < 8_000:
        drag = 2288 + 68.33 * speed + 7.75 * speed**2
        faster = min(44, speed + 0.01 * min(0.9, (1.8e6 / max(speed, 0.01) - drag) / 2.6e5))
        moved = 0.01 * (speed + faster) / 2
        speed, position, time, resisted = faster, position + moved, time + 0.01, resisted + drag * moved
    (run,) = drive(REAL, [Block(8_000)])
    assert run.time == approx(time + speed / 0.7, rel=1e-3)
    assert 0.85 * run.energy == approx(2.6e5 * speed**2 / 2 + resisted, rel=1e-3)


@pytest.mark.parametrize(
    ("exact", "whole"),
    [
        ([1.25] * 8, [2, 1, 1, 1] * 2),
        ([0.1 * 30, 3], [3, 3]),
        ([0.5, 0.5, 2.9], [1, 1, 2]),
        ([0.2] * 5 + [9.5], [1] * 5 + [9]),
    ],
)
def test_rounding_does_not_pile_up(exact, whole):
    assert whole_minutes(exact) == whole


@pytest.mark.parametrize("stops", [(True, True, True, True), (True, False, False, True)])
def test_the_power_profile_adds_up_to_the_energy(stops):
    for leg in tractions(Journey(REAL, (Block(30_000), Block(25_000, 33), Block(40_000)), stops)):
        cruising, braking = phases(leg.fastest, leg.accelerate, leg.brake)
        drawn = (leg.peak_mw * cruising + leg.cruise_mw * (braking - cruising)) * 1000 / 60
        assert drawn == approx(leg.kwh[leg.fastest], rel=0.1)


def test_the_energy_curve_is_that_of_cruising_slower():
    (leg,) = tractions(Journey(IDEAL, (Block(21_400),), (True, True)))
    assert leg.fastest == 10  # exactly
    for minutes, kwh in leg.kwh.items():
        lost = 1 / (2 * 0.5) + 1 / (2 * 0.8)
        speed = (60 * minutes - math.sqrt((60 * minutes) ** 2 - 4 * lost * 21_400)) / (2 * lost)
        assert kwh == approx(2e5 * speed**2 / 2 / 3.6e6, rel=0.03)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.floats(50, 60_000), st.floats(8, 90), st.booleans()), min_size=1, max_size=8),
    st.floats(5e4, 3e6),
)
def test_tables_keep_to_the_physics(legs, mass):
    blocks = tuple(Block(length, limit) for length, limit, _ in legs)
    trip = Journey(REAL._replace(mass=mass), blocks, (True, *(stop for *_, stop in legs[1:]), True))
    tables, exact = tractions(trip), exact_minutes(trip)
    everywhere = exact_minutes(trip._replace(stops=(True,) * (len(legs) + 1)))
    for table, minutes, stopping, block in zip(tables, exact, everywhere, blocks, strict=True):
        assert block.length / min(44, block.limit) / 60 - 1e-6 <= minutes <= stopping + 1e-6
        assert all(slower <= faster for faster, slower in pairwise(table.kwh.values()))
        assert max(table.peak_mw, table.cruise_mw) <= 1.8 / 0.85 + 1e-3
    for whole, true in zip(accumulate(table.fastest for table in tables), accumulate(exact), strict=True):
        assert whole >= true - 1e-6
        assert whole < true + 1 or min(exact) < 1
