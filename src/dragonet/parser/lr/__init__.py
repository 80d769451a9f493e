"""LR(0), SLR, LALR and canonical LR(1): automata, tables, traces, and conflicts explained."""
