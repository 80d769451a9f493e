"""Making, repairing and verifying SSA form: LIR comes in, and a module goes out.

Start with `translation.py`; `construction.py` places the phis.
"""
