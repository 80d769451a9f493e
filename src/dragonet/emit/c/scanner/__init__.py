"""A Flex file in, a scanner in C out. Start from `generator.py` and `skeletons/scanner.c`."""
