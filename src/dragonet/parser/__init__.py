"""Parsing methods, the engines that run them, and the trees that they build."""
