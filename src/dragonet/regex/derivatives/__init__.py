"""From an expression and a text to a POSIX value. Start with `derivative.py`."""
