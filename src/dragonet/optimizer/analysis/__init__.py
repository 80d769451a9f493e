"""Analyses: a function or a module comes in, and facts about it go out.

Start with `dominance.py` and `loops.py`. Each docstring says what the analysis assumes.
"""
