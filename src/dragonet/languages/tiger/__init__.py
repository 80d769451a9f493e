"""Tiger, from the public parts of `dragonet` and `dragonet.lir` alone."""
