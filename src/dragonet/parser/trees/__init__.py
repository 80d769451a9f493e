"""Shifts and reductions in, a `tree` or the value of the `actions` out. Start with `builder`."""
