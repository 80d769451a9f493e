"""Seeded, well-typed, terminating cflat programs, made to catch wrong optimisation and allocation.

Generation is directed by types, and keeps three promises, so that a program panics only where it
means to: no variable but `maybe` is nil, every array has at least `size` elements, and every
divisor is not zero. Each seed turns some features off and others up (swarm testing).

`arrays` and `loops` write smaller programs, each of one kind.
"""

from tests.random_programs.functions import program
from tests.random_programs.world import World


def generate(seed):
    """The source text of a program. It reads no input, and prints much of its state."""
    return program(World(seed))
