"""A syntax error in; its message, and a way to go on, out. Start with `strategies`."""
