"""Conflicts explained: an example, the cause, and a remedy."""
