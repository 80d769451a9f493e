"""Patterns in the syntax of Python's `re`, matched as it does: the first alternative wins.

Start with `matcher`, which defines the meaning. `nfa` and `alphabet` prepare the patterns for the
lazy DFA of the native engine.
"""
