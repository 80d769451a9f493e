"""Rewrites of a grammar that keep its language."""
