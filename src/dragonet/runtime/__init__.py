"""The C runtime that every executable links: collectors, panics, input and output."""
