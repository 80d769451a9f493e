"""Seeded, well-typed, terminating Tiger programs, for what cflat never asks of the compiler.

That is strings, constant data, empty arrays and records, static links, `for` at the ends of the
ints, and `exit`. The evaluator says what each program prints, without the help of any lowering.
"""

import random
from contextlib import suppress

from tests.random_tiger.evaluator import TooLongError, evaluate
from tests.random_tiger.statements import Writer

INPUT = b"a\0\xff line\n\x80z"
_LEAST_OUTPUT = 40


def generate(seed):
    """The source text of a program. Drafts that run too long, or stop too soon, are dropped."""
    drafts = random.Random(seed)
    while True:
        text = Writer(drafts.getrandbits(64)).program()
        with suppress(TooLongError):
            if len(evaluate(text, INPUT).out) >= _LEAST_OUTPUT:
                return text
