"""A yacc file in, a parser in C with Bison's interface out. Start with `generator.py`."""
