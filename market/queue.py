"""Requests arrive, wait for the provider, and withdraw when their patience runs out."""

from collections.abc import Callable, Iterable

import simpy
from simpy.events import NORMAL, EventPriority

from ..agents.request import Request
from .timing import ticks

_LAST = EventPriority(NORMAL + 1)


class _Deadline(simpy.Event):
    """Fires after all else at its instant, so that a request whose turn comes just as its patience ends is served."""

    def __init__(self, clock: simpy.Environment, delay: float, request: Request) -> None:
        super().__init__(clock)
        self._ok, self._value = True, request
        clock.schedule(self, _LAST, delay)


class Queue:
    def __init__(
        self,
        clock: simpy.Environment,
        expected: Iterable[tuple[int, Request]],
        on_withdrawal: Callable[[Request], None],
    ) -> None:
        """`expected` holds each request with its time of arrival, earliest first."""
        self.waiting: dict[str, Request] = {}
        """In order of arrival."""
        self._clock, self._on_withdrawal = clock, on_withdrawal
        self._coming: list[simpy.Event] = []
        for arrival, request in expected:
            if arrival <= clock.now:
                self.waiting[request.name] = request
            else:
                self._coming.append(clock.timeout(arrival - clock.now, request))
                self._coming[-1].callbacks.append(self._join)
            if request.patience is not None:
                _Deadline(clock, arrival + ticks(request.patience) - clock.now, request).callbacks.append(
                    self._withdraw
                )
        self._coming.reverse()

    def wait_for_someone(self) -> None:
        """Run the clock until someone is waiting, if anyone is still to come."""
        if not self.waiting and self._coming:
            self._clock.run(self._coming[-1])
            self._clock.run(self._clock.timeout(0))  # Lets in everyone else who arrives at this instant.

    def _join(self, arrival: simpy.Event) -> None:
        request = _request_of(self._coming.pop())
        self.waiting[request.name] = request

    def _withdraw(self, deadline: simpy.Event) -> None:
        if request := self.waiting.pop(_request_of(deadline).name, None):
            self._on_withdrawal(request)


def _request_of(event: simpy.Event) -> Request:
    assert isinstance(event.value, Request)
    return event.value
