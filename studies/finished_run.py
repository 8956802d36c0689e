"""A market after its run, for the studies that start from one."""

from ..market.setup import MarketSetup
from ..railway.fields import Clock, Minutes, Model, Name, RunMinutes
from ..railway.path import Service, Train


class GrantedPath(Model):
    request: Name
    stock: Name
    start: Clock
    dwell: tuple[Minutes, ...]
    run: tuple[RunMinutes, ...]


class FinishedRun(Model):
    """A market's scenario, and the paths that its run granted."""

    scenario: MarketSetup
    paths: tuple[GrantedPath, ...]

    def granted(self) -> list[Train]:
        """Each request that got a path, as a train. With the scenario's `timetable` they are the whole traffic."""
        requests = {request.name: request for request in self.scenario.requests}
        return [
            Train.model_construct(
                **{key: getattr(requests[path.request], key) for key in Service.model_fields},
                **path.model_dump(exclude={"request"}),
            )
            for path in self.paths
        ]

    def operators(self) -> dict[str, list[str]]:
        """The names of each operator's requests. A request without an operator is its own."""
        requests: dict[str, list[str]] = {}
        for request in self.scenario.requests:
            requests.setdefault(request.operator or request.name, []).append(request.name)
        return requests
