"""Passes, tried on figures: SSA form as text, before and after."""

from dragonet.optimizer.ir.cfg import remove_unreachable
from dragonet.optimizer.ir.printer import format_module
from dragonet.optimizer.ir.reader import read_module
from dragonet.optimizer.pipeline import run_pass
from dragonet.optimizer.ssa.verifier import verify_module

# Short forms of the checks' messages.
MESSAGES = {
    "else NIL": 'else "nil dereference"',
    "else BOUNDS": 'else "out-of-bounds array access"',
    "else ZERO": 'else "division by zero"',
}


def figure(text):
    for short, full in MESSAGES.items():
        text = text.replace(short, full)
    module = read_module(text)
    verify_module(module)
    return module


def listing(module):
    """The text of a module, whatever order a pass has left its blocks and its edges in."""
    for function in module.functions.values():
        remove_unreachable(function)
        for block in function.blocks:
            sources = block.predecessors
            order = sorted(range(len(sources)), key=lambda n: function.blocks.index(sources[n]))
            block.predecessors = [sources[n] for n in order]
            for phi in block.phis:
                phi.args = [phi.args[n] for n in order]
    return format_module(module)


def after(passes, text):
    """The listing of a figure after some passes, whose names are apart by spaces."""
    module = figure(text)
    for name in passes.split():
        run_pass(name, module)
        verify_module(module)
    return listing(module)


def check(passes, before, expected):
    assert after(passes, before) == listing(figure(expected))


def check_unchanged(passes, text):
    check(passes, text, text)
