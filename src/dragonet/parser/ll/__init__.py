"""LL(1): a grammar in, a table or its conflicts out. Start with `table`; `stack` runs it."""
