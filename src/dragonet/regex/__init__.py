"""A pattern comes in; matches, automata and answers about its language go out.

Start with `syntax/expression.py`, then `automata` and `derivatives`. `api.py` joins them.
`ordered` stands apart: it matches as Python's `re` does, for Lark's terminals.
"""
