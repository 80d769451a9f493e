"""Puts cheap values where they hold no register for long. It undoes sharing, and so comes last.

- A constant that is added to an index moves into the offset of the access.
- A length is read again at each bounds check, where a target can compare with memory.
- A step such as `i + 1` waits until it is needed, so that old and new can share a register.
"""

from collections import defaultdict

from dragonet.optimizer.analysis.addresses import address_operands
from dragonet.optimizer.analysis.loops import loop_nest
from dragonet.optimizer.analysis.uses import uses_at_exits
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.cfg import reverse_postorder
from dragonet.optimizer.ir.folding import split_constant
from dragonet.optimizer.ir.model import Block, Function, Op, Value
from dragonet.optimizer.ir.operations import LITERALS

_MOST_ELEMENTS = 1 << 20  # that an offset takes up


def run(function: Function) -> None:
    _fold_offsets(function)
    for block in function.blocks:
        _repeat_lengths(block)
    sweep(function)
    _delay_steps(function)


def _fold_offsets(function: Function) -> None:
    values = [value for block in function.blocks for value in block.values]
    checked = {value.args[0] for value in values if value.op is Op.CHECK}
    for value in values:
        if value.op in (Op.LOAD, Op.STORE) and len(address_operands(value)) == 2:
            index, access = value.args[-1], value.access
            base, elements = split_constant(index)
            is_needed_whole = base and index in checked
            if base is not index and abs(elements) < _MOST_ELEMENTS and not is_needed_whole:
                value.args[-1:] = [base] if base else []
                value.aux = access._replace(offset=access.offset + elements * access.width)


def _repeat_lengths(block: Block) -> None:
    values, block.values = block.values, []
    for value in values:
        if value.op is Op.CHECK:
            for number, operand in enumerate(value.args):
                if operand.op is Op.LENGTH:
                    value.args[number] = operand.clone()
                    block.values.append(value.args[number])
        block.values.append(value)


def _delay_steps(function: Function) -> None:
    innermost = loop_nest(function).innermost
    needed_in: dict[Value, Block | None] = {}  # None if in several
    in_bodies: set[Value] = set()  # used by more than phis and terminators
    at_start: defaultdict[Block, list[Value]] = defaultdict(list)
    at_end: defaultdict[Block, list[Value]] = defaultdict(list)

    def need(value: Value, block: Block) -> None:
        if needed_in.setdefault(value, block) is not block:
            needed_in[value] = None

    for value, block in uses_at_exits(function):
        need(value, block)
    for block in reversed(reverse_postorder(function)):
        staying = []
        for value in reversed(block.values):
            home = needed_in.get(value) if _is_step(value) else None
            if home is None or innermost.get(home) is not innermost.get(block):
                home = block
                staying.append(value)
            elif value not in in_bodies:
                at_end[home].append(value)
            else:
                (staying if home is block else at_start[home]).append(value)
            for argument in value.args:
                need(argument, home)
            in_bodies.update(value.args)
        block.values = staying[::-1]
    for block in function.blocks:
        block.values = [*reversed(at_start[block]), *block.values, *reversed(at_end[block])]


def _is_step(value: Value) -> bool:
    """Whether it has one operand in a register, so that waiting costs nothing."""
    return value.op is Op.ADD and value.args[1].op in LITERALS
