"""Runs the optimiser's result on the strict machine, to compare it with the interpreter."""

from dragonet.optimizer.pipeline import optimize
from tests.facts.checking import run_final_form
from tests.running import interpreted


def evaluate(module):
    return run_final_form(module)


def assert_meaning_kept(program):
    behaviour = interpreted(program)
    for level in (0, 1, 2):
        assert evaluate(optimize(program, level, verify=True)) == behaviour, level
