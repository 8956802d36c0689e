"""Scenarios: reading YAML, the short form and the explicit form, and the bundled examples."""

from .advice import warnings
from .examples import example_names, example_text
from .loading import as_market, load
from .problems import ScenarioError
from .scenario import Heading, Scenario
from .schema import json_schema
from .writing import to_yaml

__all__ = [
    "Heading",
    "Scenario",
    "ScenarioError",
    "as_market",
    "example_names",
    "example_text",
    "json_schema",
    "load",
    "to_yaml",
    "warnings",
]
