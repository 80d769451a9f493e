"""Differential testing: every way of compiling a random program must agree with the interpreter.

`languages` compares one program's builds, `trials` says what a seed tries, `coverage` finds what
the programs never reach, and `python -m tests.fuzz` runs many seeds.
"""
