"""From a grammar to another for the same language. Start with `steps.py`."""
