"""GLR, Earley and CYK, which parse with any grammar and share one kind of forest."""
