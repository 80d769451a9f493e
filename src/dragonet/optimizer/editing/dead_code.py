"""Copy propagation and dead code removal, as one mark and sweep from the values with effects.

A pass replaces a value by turning it into a copy, and deletes one by leaving it unused.
"""

from dragonet.optimizer.ir.model import Function, Op, Value
from dragonet.optimizer.ir.operations import EFFECTS

_COPY = Op.COPY  # looked up once, as these are the optimizer's busiest loops


def original(value: Value) -> Value:
    """The value at the end of a chain of copies. Shortens the chain."""
    source = value
    while source.op is _COPY:
        source = source.args[0]
    while value is not source:
        value.args[0], value = source, value.args[0]
    return source


def skip_copies(value: Value) -> None:
    for argument in value.args:
        if argument.op is _COPY:
            value.args = [original(each) for each in value.args]
            return


def only_source(phi: Value) -> Value | None:
    """The one value other than itself that a phi can take, if there is only one."""
    source = None
    for argument in phi.args:
        if argument is not phi and argument is not source:
            if source:
                return None
            source = argument
    return source


def sweep(function: Function) -> None:
    pending = [block.terminator for block in function.blocks]
    pending += [value for block in function.blocks for value in block.values if value.op in EFFECTS]
    live = set(pending)
    for value in pending:
        skip_copies(value)
        for argument in value.args:
            if argument not in live:
                live.add(argument)
                pending.append(argument)
    for block in function.blocks:
        if not live.issuperset(block.phis):
            block.phis = [phi for phi in block.phis if phi in live]
        if not live.issuperset(block.values):
            block.values = [value for value in block.values if value in live]
