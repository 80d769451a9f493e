"""Seeded, verified, terminating LIR that no front end of ours would emit.

Graphs are irreducible, variables are assigned many times, inner pointers travel between blocks,
and signatures are long and mixed. To add an instruction, write one function in `operations.py`,
`bits.py` or `floats.py`. To add a type, give it a case in each function of `values.py`, and a share
in `World`. `functional.py` makes programs of another kind, with the builder.
"""

from tests.random_lir import bits, floats  # noqa: F401 (they register their operations)
from tests.random_lir.functions import program
from tests.random_lir.writer import World


def generate(seed):
    """The text of a program. It reads numbers and bytes, and seldom panics."""
    return program(World(seed))
