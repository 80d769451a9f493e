"""Regular expressions and their automata."""
