"""From token rules to the scanner tables of `model.py`. Start with `construction.py`."""
