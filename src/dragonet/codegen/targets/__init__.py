"""One package for each machine, which defines `TARGET`."""
