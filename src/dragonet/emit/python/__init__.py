"""Writes Python modules that need only the standard library. Start with `parser`.

`parser`, `descent` and `scanner` write the text. `bundling` copies into it the code in `skeletons`,
with all of the library that this code uses.
"""
