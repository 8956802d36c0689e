"""The alternative graph of trains on blocks and junctions."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from .graph import Arc, Choice, Event, Graph, Hop, ticks
from .setup import Network, Place, PlannedTrain

HEADWAY = 1.0


class _Use(NamedTuple):
    """A train holds a place from one event to another. At a junction the two are one."""

    train: int
    place: str
    begin: int
    end: int


class _Layout:
    """The events of all trains, and the places that they hold."""

    def __init__(self, network: Network) -> None:
        self.places = {place.name: place for place in (*(network.blocks or ()), *(network.junctions or ()))}
        self.blocks = {place.name for place in network.blocks or ()}
        self.events: list[Event] = []
        self.hops: list[Hop] = []
        self.uses: list[_Use] = []
        self.undisturbed: list[int] = []
        for number, train in enumerate(network.trains or ()):
            self._add_train(number, train)

    def _add_train(self, number: int, train: PlannedTrain) -> None:
        run, departure = 0, None
        for position, step in enumerate(train.route):
            release, place = ticks(step.depart or 0), self.places.get(step.at)
            if place:
                entry = self._enter(number, step.at, release, run)
                self.uses.append(_Use(number, step.at, entry, entry + (step.at in self.blocks)))
            else:
                if departure is not None:
                    planned = None if step.arrive is None else ticks(step.arrive)
                    self.hops.append(Hop(departure, self._add(Event(number, step.at, "arrive", 0, 0, run), planned)))
                if position < len(train.route) - 1:
                    leaving = Event(number, step.at, "depart", 0, release, ticks(step.dwell or 0))
                    departure = self._add(leaving, release if step.depart is not None else None, first=not position)
            run = ticks(step.run if step.run is not None else (place and place.run) or 0)

    def _enter(self, train: int, place: str, release: int, run: int) -> int:
        """With no line between two places, the train waits in the first: leaving it is entering the second."""
        if run:
            return self._add(Event(train, place, "pass", 0, release, run))
        last = self.events[-1]
        self.events[-1] = last._replace(release=max(last.release, release), planned=max(last.planned, release))
        self.undisturbed[-1] = max(self.undisturbed[-1], release)
        return len(self.events) - 1

    def _add(self, event: Event, planned: int | None = None, first: bool = False) -> int:
        """An event without a planned time is planned as early as the one before allows."""
        if planned is None:
            planned = max(event.release, self.events[-1].planned + event.least)
            event = event._replace(release=planned) if event.type == "depart" else event
        self.undisturbed.append(event.release if first else max(event.release, self.undisturbed[-1] + event.least))
        self.events.append(event._replace(planned=planned))
        return len(self.events) - 1


def network_pairs(network: Network) -> int:
    visits = Counter(step.at for train in network.trains or () for step in train.route)
    return sum(count * (count - 1) // 2 for place, count in visits.items() if place not in (network.stations or ()))


def network_graph(network: Network, merge: bool = True) -> Graph:
    """With `merge`, two trains have one choice for all the blocks that they share in a row."""
    layout, names = _Layout(network), [train.name for train in network.trains or ()]
    headways = {name: _headways(place) for name, place in layout.places.items()}

    def arc(first: _Use, second: _Use) -> Arc:
        usual = layout.places[first.place].headway or network.headway or HEADWAY
        return Arc(
            first.end, second.begin, ticks(headways[first.place].get((names[first.train], names[second.train]), usual))
        )

    choices: list[Choice] = []
    fixed: list[Arc] = []
    for stretch in _stretches(layout, merge):
        entries = [min(uses, key=lambda use: use.begin) for uses in zip(*stretch, strict=True)]
        arcs = [arc(one, other) for one, other in stretch], [arc(other, one) for one, other in stretch]
        ruled = {_ruled(layout.places[one.place], names[one.train], names[other.train]) for one, other in stretch}
        if sides := [side for side in (0, 1) if side in ruled]:
            fixed += [each for side in sides for each in arcs[side]]
            continue
        first = int(layout.undisturbed[entries[1].begin] < layout.undisturbed[entries[0].begin])
        begins = entries[first].begin, entries[1 - first].begin
        choices.append(Choice(entries[first].place, begins, (arcs[first], arcs[1 - first])))
    loads = {train.name: train.load for train in network.trains or ()}
    return Graph(loads, layout.events, layout.hops, choices, fixed)


def _headways(place: Place) -> Mapping[tuple[str, str], float]:
    return {(pair.first, pair.second): pair.minutes for pair in place.headways or ()}


def _ruled(place: Place, one: str, other: str) -> int | None:
    """Which of two trains must go first, if either."""
    order = place.order or ()
    return int(order.index(other) < order.index(one)) if one in order and other in order else None


def _stretches(layout: _Layout, merge: bool) -> Iterator[Sequence[tuple[_Use, _Use]]]:
    """Two trains can neither overtake nor cross between one block and the next, so one order serves for both."""
    held = [use for use in layout.uses if merge and use.place in layout.blocks]
    ending, beginning = {use.end: use for use in held}, {use.begin: use for use in held}
    users: dict[str, list[_Use]] = {}
    for use in layout.uses:
        users.setdefault(use.place, []).append(use)
    stretch_of: dict[tuple[_Use | None, _Use | None], list[tuple[_Use, _Use]]] = {}
    stretches = []
    for one in layout.uses:
        before = ending.get(one.begin) if one.place in layout.blocks else None
        for other in users[one.place]:
            if other.train > one.train:
                following, opposing = (before, ending.get(other.begin)), (before, beginning.get(other.end))
                stretch = stretch_of.get(following) or stretch_of.get(opposing) or []
                if not stretch:
                    stretches.append(stretch)
                stretch.append((one, other))
                stretch_of[one, other] = stretch
    yield from stretches
