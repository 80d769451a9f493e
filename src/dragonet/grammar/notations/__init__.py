"""The readers and writers of each notation."""
