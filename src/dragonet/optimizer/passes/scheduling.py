"""Puts cheap values where they hold no register for long. It undoes sharing, and so comes last.

- A constant that is added to an index moves into the offset of the access.
- A length is read again at each bounds check, where a target can compare with memory.
- A value that one other block uses sinks to that block, unless that is in another loop.
- The step of a counter goes to the end of its block, so that old and new can share a register.
"""

from collections import defaultdict

from dragonet.optimizer.addresses import address_operands
from dragonet.optimizer.arithmetic import split_constant
from dragonet.optimizer.cfg import reverse_postorder
from dragonet.optimizer.ir import LITERALS, PURE, Block, Function, Op, Value
from dragonet.optimizer.loops import loop_nest
from dragonet.optimizer.sweep import sweep

_MOST_ELEMENTS = 1 << 20  # that an offset takes up


def run(function: Function) -> None:
    _fold_offsets(function)
    for block in function.blocks:
        _repeat_lengths(block)
    sweep(function)
    _sink(function)


def _fold_offsets(function: Function) -> None:
    values = [value for block in function.blocks for value in block.values]
    checked = {value.args[0] for value in values if value.op is Op.CHECK}
    for value in values:
        if value.op in (Op.LOAD, Op.STORE) and len(address_operands(value)) == 2:
            index, access = value.args[-1], value.aux
            base, elements = split_constant(index)
            if (
                base is not index
                and abs(elements) < _MOST_ELEMENTS
                and not (base and index in checked)
            ):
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


def _sink(function: Function) -> None:
    innermost = loop_nest(function).innermost
    needed_in: dict[Value, Block | None] = {}  # None if in several
    in_bodies: set[Value] = set()  # used by more than phis and terminators
    arrivals: defaultdict[Block, list[Value]] = defaultdict(list)
    finales: defaultdict[Block, list[Value]] = defaultdict(list)

    def need(values: list[Value], block: Block) -> None:
        for value in values:
            if needed_in.setdefault(value, block) is not block:
                needed_in[value] = None

    for block in function.blocks:
        need(block.terminator.args, block)
        for phi in block.phis:
            for argument, source in zip(phi.args, block.predecessors, strict=True):
                need([argument], source)
    for block in reversed(reverse_postorder(function)):
        staying = []
        for value in reversed(block.values):
            target = needed_in.get(value) if value.op in PURE else None
            if target is None or innermost.get(target) is not innermost.get(block):
                target = block
                staying.append(value)
            elif _is_light(value) and value not in in_bodies:
                finales[target].append(value)
            elif target is not block and (_is_light(value) or target.predecessors == [block]):
                arrivals[target].append(value)
            else:
                target = block
                staying.append(value)
            need(value.args, target)
            in_bodies.update(value.args)
        block.values = staying[::-1]
    for block in function.blocks:
        block.values = [*reversed(arrivals[block]), *block.values, *reversed(finales[block])]


def _is_light(value: Value) -> bool:
    """Whether it has one operand in a register, so that waiting costs nothing."""
    return value.op is Op.ADD and value.args[1].op in LITERALS
