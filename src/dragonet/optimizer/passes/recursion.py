"""Recursive inlining: a small function is inlined into itself, so a call does several levels."""

from dragonet.optimizer.analysis.call_graph import self_calls
from dragonet.optimizer.analysis.loops import loop_nest
from dragonet.optimizer.analysis.uses import size
from dragonet.optimizer.editing.splicing import clone_body, replace_calls
from dragonet.optimizer.ir.model import Function

LARGEST = 120  # that a function may become
LARGEST_WITH_LOOP = 20  # beyond this, the nested loops run out of registers
MOST_LEVELS = 3


def run(function: Function) -> None:
    calls = self_calls(function)
    if not calls:
        return
    body = size(function.blocks)
    if body > LARGEST_WITH_LOOP and loop_nest(function).loops:
        return
    original = Function(function.name, [parameter.clone() for parameter in function.parameters])
    original.blocks = clone_body(function, original.parameters)
    for _ in range(MOST_LEVELS):
        if size(function.blocks) + body * len(calls) > LARGEST:
            break
        replace_calls(function, {call: clone_body(original, call.args[1:]) for call in calls})
        calls = self_calls(function)
