"""From a file, an example or a mapping to a checked scenario in the explicit form."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..railway.errors import RailmarketError
from .forms import Entry
from .kinds import KINDS, MARKET, STUDIES, kind_of, reader, with_files
from .market import read_market
from .overrides import override
from .problems import Problem, ScenarioError
from .scenario import Heading, Scenario
from .sources import Source, check_version, read_document
from .tree import Node, from_python


def load(source: Source, overrides: Mapping[str, Any] | None = None) -> Heading:
    """Read a scenario of any kind from a file, a bundled example's name, a mapping or another scenario.

    `overrides` maps dotted keys, such as `provider.congestion_rate`, to values or to YAML text.
    Raises ScenarioError with every problem found.
    """
    problems: list[Problem] = []
    root, name = read_document(source, problems)
    for key, value in _for_kind(kind_of(root), overrides or {}).items():
        try:
            changed = override(root, key, value, lambda tree: from_python(_resolve(tree, name, []), tree.place))
            root = with_files(changed, kind_of(changed), Path())
        except ScenarioError as error:
            problems += error.problems
    check_version(root)
    return _resolve(root, name, problems)


def as_market(scenario: Heading) -> Scenario:
    if not isinstance(scenario, Scenario):
        raise RailmarketError(f"this needs a market scenario, and '{scenario.name}' is of kind {scenario.kind}")
    return scenario


def _for_kind(kind: str, overrides: Mapping[str, Any]) -> Mapping[str, Any]:
    """The flags stand for keys under `market`. A study has only a seed, and needs none if it draws nothing."""
    if kind not in STUDIES:
        return overrides
    for flag in ("order", "mechanism"):
        if f"market.{flag}" in overrides:
            raise RailmarketError(f"--{flag} is for a market, and this scenario is of kind {kind}")
    seeded = "seed" in reader(kind).Scenario.model_fields
    return {
        "seed" if key == "market.seed" else key: value
        for key, value in overrides.items()
        if seeded or key != "market.seed"
    }


def _resolve(root: Node, name: str, problems: list[Problem]) -> Heading:
    document, written = Entry(root, "", problems), root.child("kind")
    kind = MARKET if written is None else document.under("kind", written).choice("kind", KINDS)
    # The keys of an unknown kind would all be unknown here, so nothing more is said of it.
    scenario = kind and (read_market if kind == MARKET else reader(kind).read)(document, name)
    if not scenario or problems:
        raise ScenarioError(problems)
    return scenario
