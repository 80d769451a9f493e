"""An automaton in, ACTION and GOTO out. Start with `table`; `packing` compresses it."""
