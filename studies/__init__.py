"""The companion models. Each holds its part of a scenario, its mathematics and its outcome, and does no I/O."""
