"""The language server: an editor's requests come in, and answers from an `Index` go out.

Start at `server`, whose table leads to each feature. `file_types` is all it knows of languages.
"""
