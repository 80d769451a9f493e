"""Runs a parse: tables and a token stream in, a tree or the value of the actions out.

`ll`, `lr` and `general` each serve a family of methods. Start with `lr`, whose shifts and
reductions are made by `python` or by `native`.
"""
