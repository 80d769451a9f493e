"""Bytes come in and become a `Source`; errors go out as diagnostics, each with its `Span`.

Start with `source.py`. Readers share `cursor.py`, and `notations.py` says which reads a file.
"""
