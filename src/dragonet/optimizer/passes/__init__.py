"""The passes, one to a file. Each rewrites a function or a module in place.

`optimizer/pipeline.py` lists their order. Start with `value_numbering.py`.
"""
