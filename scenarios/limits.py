"""The largest input that is accepted. Each limit lies well above real use; docs/scenarios.md lists them."""

FILE_BYTES = 20_000_000
VALUES = 5_000_000
"""Keys, values, lists and mappings in one file."""
ALIASED_VALUES = 1_000_000
"""Values that the aliases of one file may stand for."""
NESTING = 30
EXTENDS = 30
"""Files in one chain of `extends`."""
FEED_BYTES = 4_000_000_000
"""The unpacked size of those files of a GTFS feed that are read."""

STATIONS = 200
REQUESTS = 5_000
TRAINS = 20_000
STOCKS = 100
FLEX_LEVELS = 20

START_WINDOW = 1_440
"""Minutes from the earliest start to the latest."""
DURATION_WINDOW = 240
"""Minutes from the shortest dwell or run to the longest."""
CHARGE_LEVELS = 10_000

PROBLEMS_SHOWN = 200
