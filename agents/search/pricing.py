"""The price of every arc. Once stock and flex are fixed, a leg's price depends on its entry and its run alone."""

from typing import NamedTuple

import numpy as np

from ...railway import tariff
from ...railway.capacity import NOBODY, band_around, gap, growth, utilisation
from ...railway.power import energy, phases
from ...railway.traffic import COUNT, OCCUPATION
from .compiler import HUGE, Floats, Ints, compiled
from .network import HIGH, LOW, Network, first_entering, passage_at
from .route import (
    ACCELERATE,
    BRAKE,
    CRUISE_KW,
    CURVE_FROM,
    CURVE_TO,
    HEADWAY,
    PEAK_KW,
    RESERVE,
    TRACK,
    USAGE,
    WAY,
    WINDOW,
    Route,
)


class Prices(NamedTuple):
    """By arc, and 0 for a start or a dwell. Charges are in cents."""

    growth: Ints
    congestion: Floats
    """In units, before the flex discount."""
    haulage: Ints
    """Usage and energy, by stock. HUGE where the stock is too slow."""
    peak: Ints
    """The peak charge if this leg sets it, by stock."""


@compiled
def price_tracks(network: Network, route: Route, passages: Ints, tracks: Ints) -> tuple[Ints, Floats]:
    """The growth in occupation and the full congestion charge of each arc."""
    layers, time, arcs, _, value, _ = network
    legs = route.legs
    added, congestion = np.zeros(len(value), np.int64), np.zeros(len(value), np.float64)
    for leg in range(len(legs)):
        step, track, way, headway = 2 * leg + 2, legs[leg, TRACK], legs[leg, WAY], legs[leg, HEADWAY]
        count, occupied, delay = tracks[track, COUNT], tracks[track, OCCUPATION], route.delays[leg]
        place = first_entering(passages, track, count, time[layers[step]])
        # Congestion counts the trains from `first` up to `last`: all of them, or those of the band that ends at `end`.
        first, last, window, end = 0, count, legs[leg, WINDOW], -1
        for node in range(layers[step], layers[step + 1]):
            if len(route.bands) and time[node] >= end:
                begin, end = band_around(route.bands, time[node])
                first, last = first_entering(passages, track, count, begin), first_entering(passages, track, count, end)
                window, occupied = end - begin, _occupation(passages, track, first, last, headway)
            for arc in range(arcs[node], arcs[node + 1]):
                passage = time[node], time[node] + value[arc], way
                while place < count and passage_at(passages, track, count, place) < passage:
                    place += 1
                before, after = passage_at(passages, track, count, place - 1), passage_at(passages, track, count, place)
                added[arc] = growth(before, passage, after, headway)
                before, after = before if place > first else NOBODY, after if place < last else NOBODY
                share = utilisation(occupied + growth(before, passage, after, headway), legs[leg, RESERVE], window)
                congestion[arc] = tariff.full_congestion(route.congestion_rate, delay, share)
    return added, congestion


@compiled
def _occupation(passages: Ints, track: int, first: int, last: int, headway: int) -> int:
    total = 0
    for place in range(first, last):
        total += gap(passage_at(passages, track, last, place), passage_at(passages, track, last, place + 1), headway)
    return total


@compiled
def price_haulage(network: Network, route: Route, windows: Ints, stock: int, haulage: Ints) -> None:
    layers, _, arcs, _, value, _ = network
    for leg in range(len(route.legs)):
        step, row = 2 * leg + 2, route.stock[stock, leg]
        minutes, kwh = (
            route.curves[0, row[CURVE_FROM] : row[CURVE_TO]],
            route.curves[1, row[CURVE_FROM] : row[CURVE_TO]],
        )
        shortest = windows[step, LOW]
        by_run = np.empty(windows[step, HIGH] - shortest + 1, np.int64)
        for run in range(shortest, shortest + len(by_run)):
            by_run[run - shortest] = HUGE
            if run >= minutes[0]:
                by_run[run - shortest] = row[USAGE] + tariff.energy_charge(route.energy_rate, energy(minutes, kwh, run))
        for arc in range(arcs[layers[step]], arcs[layers[step + 1]]):
            haulage[arc] = by_run[value[arc] - shortest]


@compiled
def price_peak(network: Network, route: Route, load: Ints, peak_load: int, stock: int, peak: Ints) -> None:
    layers, time, arcs, head, _, _ = network
    for leg in range(len(route.legs)):
        step, row = 2 * leg + 2, route.stock[stock, leg]
        peak_kw, cruise_kw, accelerate, brake = row[PEAK_KW], row[CRUISE_KW], row[ACCELERATE], row[BRAKE]
        busiest = 0
        for minute in range(time[layers[step]], time[layers[step + 2] - 1]):
            busiest = max(busiest, load[minute])
        if busiest + max(peak_kw, cruise_kw) <= peak_load:
            continue
        for node in range(layers[step], layers[step + 1]):
            # A longer run from the same entry only adds minutes to each phase, so the scan goes on where it stopped.
            entry, minute, highest = time[node], 0, peak_load
            for arc in range(arcs[node], arcs[node + 1]):
                cruising, braking = phases(time[head[arc]] - entry, accelerate, brake)
                while minute < braking:
                    highest = max(highest, load[entry + minute] + (peak_kw if minute < cruising else cruise_kw))
                    minute += 1
                peak[arc] = tariff.peak_charge(route.peak_rate, highest - peak_load)


@compiled
def price_flex(prices: Prices, stock: int, factor: float) -> Ints:
    """The cost of each arc for one stock and flex level: all but the peak charge."""
    haulage, congestion = prices.haulage[stock], prices.congestion
    cost = np.empty(len(haulage), np.int64)
    for arc in range(len(cost)):
        cost[arc] = min(HUGE, haulage[arc] + tariff.congestion_charge(congestion[arc], factor))
    return cost
