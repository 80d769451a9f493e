"""Dragonet's own notation. Text passes through `scanner.py`, `syntax.py`, then `reader.py`."""
