"""From a report's content to its page, and from a chart to a picture."""

from functools import cache
from typing import Any

import altair as alt
import vl_convert
from jinja2 import Environment, PackageLoader, StrictUndefined

from ..charts.theme import Chart
from .content import Figure, Inspector, Report

_VEGA_LITE = "_".join(alt.SCHEMA_VERSION.split(".")[:2])


def to_html(report: Report) -> bytes:
    templates = Environment(loader=PackageLoader(__package__ or "", "."), autoescape=True, undefined=StrictUndefined)
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    content: dict[str, Any] = {"charts": {}, "inspector": None}
    for block in report.blocks():
        if isinstance(block, Figure):
            content["charts"][block.name] = _spec(block.chart)
        elif isinstance(block, Inspector):
            content["inspector"] = {
                "charts": {name: _spec(chart) for name, chart in block.charts.items()},
                "shared": block.shared,
                "negotiations": [negotiation._asdict() for negotiation in block.negotiations],
            }
    return templates.get_template("report.html").render(report=report, content=content, vega=_vega()).encode()


def to_picture(chart: Chart, format_: str) -> bytes:
    """SVG, or PNG at 300 dots an inch when printed 18 cm wide."""
    spec = _spec(chart)
    if format_ == "svg":
        return vl_convert.vegalite_to_svg(spec, vl_version=_VEGA_LITE, allowed_base_urls=[]).encode()
    return vl_convert.vegalite_to_png(spec, vl_version=_VEGA_LITE, scale=3, allowed_base_urls=[])


def _spec(chart: Chart) -> dict[str, Any]:
    return chart.to_dict(validate=False)  # The tests validate; on a large run it takes seconds.


@cache
def _vega() -> str:
    return vl_convert.javascript_bundle(vl_version=_VEGA_LITE)  # pyright: ignore[reportCallIssue]
