"""The edits that several passes share. Each changes a function in place.

Start with `dead_code.py`, with which most passes end.
"""
