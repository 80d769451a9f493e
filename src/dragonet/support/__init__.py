"""Helpers that know nothing of languages: files, the cache, the terminal and wording.

The algorithms are in `graphs` and `dataflow`. Start with `walk`, which replaces deep recursion.
"""
