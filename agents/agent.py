"""The base of both agents."""

from collections.abc import Iterator
from itertools import count
from weakref import WeakKeyDictionary

import mesa


class _Counters(WeakKeyDictionary[mesa.Model, Iterator[int]]):
    def __getitem__(self, model: mesa.Model) -> Iterator[int]:
        return self.setdefault(model, count(1))


class Agent(mesa.Agent):
    # Mesa 3.3 numbers agents in a table that keeps every model alive, so a batch would grow without end.
    _ids = _Counters()  # pyright: ignore[reportAssignmentType]
