"""`railmarket import-gtfs`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from .terminal import say, say_wrapped


def import_gtfs(
    feed: Annotated[str, typer.Argument(metavar="FEED", help="A GTFS feed: a zip file or a folder.")],
    origin: Annotated[str, typer.Option("--from", metavar="STOP", help="One end of the corridor, by id or name.")],
    destination: Annotated[str, typer.Option("--to", metavar="STOP", help="The other end.")],
    date: Annotated[str, typer.Option("--date", metavar="DATE", help="The service day, such as 2025-09-10.")],
    out: Annotated[str, typer.Option("--out", metavar="FILE", help="The scenario to write.")],
    stations: Annotated[
        list[str] | None,
        typer.Option("--stations", metavar="A,B,…", help="Keep only these timing points, and the two ends."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
) -> None:
    """Make a scenario from one corridor and one day of a published timetable."""
    from ..scenarios.gtfs.drafting import draft
    from ..scenarios.gtfs.extract import extract
    from ..scenarios.gtfs.feed import Feed
    from ..scenarios.gtfs.service_days import parse_date
    from ..scenarios.problems import Place
    from ..scenarios.saving import check_target, save

    day, source, target = parse_date(date, Place("--date")), Path(feed).expanduser(), Path(out).expanduser()
    check_target(target, source, force)
    chosen = [stop for text in stations or () for stop in text.split(",") if stop.strip()]
    text, account = draft(extract(Feed(source), origin, destination, day, chosen))
    check_target(target, source, force)  # a large feed takes minutes, in which the file may have appeared
    save(target, text)
    for line in account:
        say_wrapped(line)
    say(f"Next: railmarket run {shlex.quote(str(target))}")
