"""Clock times, held as whole minutes from midnight. They may pass 24:00."""

import re

LATEST = 168 * 60
"""The latest time that a scenario may name."""

HORIZON = 2 * LATEST
"""The time by which every train has finished."""

_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


def parse_clock(text: str) -> int:
    """Minutes from midnight for `7:50`, `07:50:00` or `25:10`."""
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        raise ValueError(f"'{text}' is not a time; write it as HH:MM, such as 07:50 or 25:10")
    if int(match[3] or 0):
        raise ValueError(f"'{text}' has seconds; times are whole minutes")
    minutes = int(match[1]) * 60 + int(match[2])
    if minutes > LATEST:
        raise ValueError(f"'{text}' is past {format_clock(LATEST)}, the latest time allowed")
    return minutes


def format_clock(minutes: int) -> str:
    """`HH:MM`, with hours that run on past 24."""
    return f"{minutes // 60:02d}:{minutes % 60:02d}"
