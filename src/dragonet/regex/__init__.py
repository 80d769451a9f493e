"""A pattern comes in; matches, automata and answers about its language go out.

Start with `syntax/expression.py`, then `automata` and `derivatives`. `api.py` joins them.
"""
