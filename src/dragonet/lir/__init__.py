"""LIR: the typed, memory-safe intermediate representation that the back end takes."""
