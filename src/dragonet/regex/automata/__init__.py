"""From an expression to a DFA: read `thompson.py`, `dfa.py`, then `minimization.py`."""
