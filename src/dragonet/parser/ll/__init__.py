"""LL(1): the table, its conflicts, the stack parser, and recursive descent."""
