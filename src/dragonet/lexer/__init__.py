"""Token rules and a text come in, and tokens go out.

Start with `rules.py`. `notations` reads rules, `tables` makes their DFA, and `scanner.py` runs it.
Lark chooses tokens in another way, which `ordered.py` has.
"""
