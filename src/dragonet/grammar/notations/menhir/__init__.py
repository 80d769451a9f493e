"""A `.mly` file in Menhir's syntax in, a grammar of plain rules out. Start from `reader.py`."""
