"""From a pattern to an expression: `reader.py` makes the trees of `expression.py`."""
