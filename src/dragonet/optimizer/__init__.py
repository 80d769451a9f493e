"""SSA form, its analyses and the passes over it."""
