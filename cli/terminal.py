"""Writing to a terminal or pipe of any encoding. Users' text stays text: no markup and no control codes."""

import io
import re
import shutil
import sys
import textwrap
from typing import TextIO

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_STAND_INS = {"–": "-", "—": "-", "×": "x", "…": "...", "→": "->", "‘": "'", "’": "'", "“": '"', "”": '"'}


def tolerate_any_encoding() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def printable(text: str, stream: TextIO | None = None) -> str:
    """The text as the stream, by default standard output, can show it."""
    text = _CONTROL.sub(lambda control: repr(control[0])[1:-1], text)
    encoding = (stream or sys.stdout).encoding or "utf-8"
    for sign, stand_in in _STAND_INS.items():
        if not sign.encode(encoding, "ignore"):
            text = text.replace(sign, stand_in)
    return text.encode(encoding, "backslashreplace").decode(encoding)


def say(text: str = "") -> None:
    # Flushing makes a closed pipe show up here, where Typer ends quietly, and not while Python shuts down.
    print(printable(text), flush=True)


def say_wrapped(text: str, lead: str = "") -> None:
    """Prose after a lead. A terminal gets it wrapped under itself; a pipe gets one line, which `grep` can find."""
    if not sys.stdout.isatty():
        say(lead + text)
        return
    lead, width = printable(lead), shutil.get_terminal_size().columns
    lines = textwrap.wrap(printable(text), max(width - len(lead), 20), break_long_words=False, break_on_hyphens=False)
    say(lead + f"\n{' ' * len(lead)}".join(lines))


def complain(level: str, text: str) -> None:
    """Errors, warnings and notes go to standard error, so that standard output holds only what was asked for."""
    for line in text.splitlines():
        print(printable(f"{level}: {line}", sys.stderr), file=sys.stderr, flush=True)


def emit(content: bytes) -> None:
    """A file's exact bytes, whatever the terminal's encoding, so that `> FILE` gives that file."""
    sys.stdout.flush()
    sys.stdout.buffer.write(content)
    sys.stdout.buffer.flush()
