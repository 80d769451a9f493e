"""A table in; an example, a cause and a remedy for each conflict out. Start with `explanation`."""
