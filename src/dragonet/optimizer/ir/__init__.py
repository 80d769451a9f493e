"""The SSA form itself, and its text.

Start with `model.py` for values and blocks, then `operations.py` for the table of operations.
"""
