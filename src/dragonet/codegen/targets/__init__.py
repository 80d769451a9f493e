"""One package for each machine, with its row in `registry`. Start at a package's `target`."""
