"""The text of a context-free grammar comes in, and numbered BNF goes out to `parser`.

Start with `model.py`, which `notations` reads into. `expansion.py` turns that into `bnf.py`.
"""
