"""LR(0), SLR, LALR, IELR and canonical LR(1): a grammar in, packed tables out.

Start with `pipeline`. It goes from `automata` to `tables`, or else explains the `conflicts`.
"""
