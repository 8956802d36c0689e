"""`railmarket log`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from ..protocols.messages import MessageType
from ..railway.errors import RailmarketError
from .terminal import complain, emit, say, say_wrapped

if TYPE_CHECKING:
    from ..reports.conversation import Line
    from ..reports.result import Result


def log(
    folder: Annotated[str, typer.Argument(metavar="DIR", help="A run folder.")],
    requests: Annotated[
        list[str] | None, typer.Option("--request", metavar="NAME", help="Only this request's messages. Repeatable.")
    ] = None,
    types: Annotated[
        list[MessageType] | None,
        typer.Option(
            "--type", metavar="TYPE", case_sensitive=False, help=f"Only {', '.join(MessageType)}. Repeatable."
        ),
    ] = None,
    full: Annotated[bool, typer.Option("--full", help="Show every message; do not fold RELAX rounds.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the lines of messages.jsonl.")] = False,
) -> None:
    """Read a run's messages as a conversation."""
    from ..reports.conversation import conversation
    from ..reports.message_log import to_jsonl
    from ..reports.result import read_result

    result = read_result(folder)
    _check_names(requests or [], [request.name for request in result.scenario.requests])
    messages = [message for message in result.messages if not requests or message.request in requests]
    if as_json:
        emit(to_jsonl(message for message in messages if not types or message.type in types))
        return
    lines = conversation(result.scenario, messages, fold=not (full or types))
    _print_lines([line for line in lines if not types or line.messages[0].type in types], result)


def _check_names(wanted: Sequence[str], names: Sequence[str]) -> None:
    for name in wanted:
        if name not in names:
            known = ", ".join(names[:20]) + (", …" if len(names) > 20 else "")
            raise RailmarketError(f"--request {name}: this run has no such request; it has {known}")


def _print_lines(lines: Sequence["Line"], result: "Result") -> None:
    if not lines:
        complain("note", "no message matches")
        return
    requests = {request.name: request for request in result.scenario.requests}
    reasons = {failure.request: failure.reason for failure in result.failures}
    width, current = max(len(_rounds(line)) for line in lines), None
    for line in lines:
        message = line.messages[0]
        if message.request != current:
            request = requests[message.request]
            company = f" ({request.operator})" if request.operator else ""
            say(("\n" if current else "") + f"{request.name}{company}: {request.origin} to {request.destination}")
            current = message.request
        text = f"{line.text} {reasons.get(message.request, '')}" if message.type is MessageType.FAIL else line.text
        say_wrapped(text, lead=f"  {_rounds(line):>{width}}  {message.type:<6}  ")


def _rounds(line: "Line") -> str:
    first, last = line.messages[0].round, line.messages[-1].round
    return str(first) if first == last else f"{first}–{last}"
