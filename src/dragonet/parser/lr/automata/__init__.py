"""A grammar in, item sets with lookaheads out. Start with `items`, and then `lr0`."""
