"""The command line: arguments come in, and text, files and an exit status go out.

Start at `main`. Each command is the module of its name; the other modules are what they share.
"""
