"""Self-calls in tail position become jumps.

So does `return x + f(...)`, or the same with `*`: wrapping addition and multiplication are
associative and commutative, so the pending operands can be gathered in an accumulator on the way
down. And so does `f(...); return 0;` in a function that always returns 0.

A recursion that never ends should overflow the stack rather than hang, so the loop counts its
depth. A guaranteed tail call is meant to run for ever, and so turns the count off. One to another
function rules out an accumulator, which would have to be added in after it.
"""

from typing import NamedTuple

from dragonet.lir.library import STACK_OVERFLOW
from dragonet.optimizer.analysis.call_graph import self_calls
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.editing.returns import (
    last_call,
    returning_blocks,
    separate_returns,
    tail_call_of,
)
from dragonet.optimizer.ir.cfg import add_edge, jump
from dragonet.optimizer.ir.folding import Emitter
from dragonet.optimizer.ir.model import ONE, ZERO, Block, Check, Function, Kind, Op, Value, constant

DEEPEST = 1 << 32  # far more frames than the stack holds, and yet a matter of seconds

_IDENTITIES = {Op.ADD: ZERO, Op.MUL: ONE}


class _Site(NamedTuple):
    call: Value
    steps: list[Value]  # the operations that lead from its result to the function's


def run(function: Function) -> None:
    calls = set(self_calls(function))
    if not calls:
        return
    separate_returns(function)
    exits = returning_blocks(function)
    results = {block.terminator.args[0] for block in exits} - calls
    is_procedure = len(results) == 1 and results.pop().op is Op.CONST
    sites = {block: site for block in exits if (site := _tail_site(block, calls, is_procedure))}
    op = next((step.op for site in sites.values() for step in site.steps), Op.ADD)
    sites = {b: site for b, site in sites.items() if all(step.op is op for step in site.steps)}
    guaranteed = {block for block in exits if tail_call_of(block)}
    if not guaranteed <= sites.keys():
        sites = {block: site for block, site in sites.items() if not site.steps}
    is_endless = not guaranteed.isdisjoint(sites)
    if not sites or (len(sites) == len(exits) and not is_endless):
        return  # with no way out, the overflow may as well be real

    header = function.blocks[0]
    _add_entry(function)
    for block, site in sites.items():
        for phi, argument in zip(header.phis, site.call.args[1:], strict=True):
            phi.args.append(argument)
        add_edge(block, header)
    if any(site.steps for site in sites.values()):
        _accumulate(header, op, sites, exits)
    for block, site in sites.items():
        block.values.remove(site.call)
        block.terminator = jump(site.call.span)
    if len(sites) == len(calls) and not is_endless:  # other calls would overflow by themselves
        _count_depth(function, header)
    sweep(function)


def _tail_site(block: Block, calls: set[Value], is_procedure: bool) -> _Site | None:
    """The last self-call of a block, if only a chain of additions or products follows it."""
    call = last_call(block)
    if call is None or call not in calls:
        return None
    if is_procedure:
        return _Site(call, [])
    chain = [call]
    for value in block.values[block.values.index(call) :]:
        used = [argument for argument in value.args if argument in chain]
        if used == chain[-1:] and value.op in _IDENTITIES:
            chain.append(value)
        elif used:
            return None
    return _Site(call, chain[1:]) if chain[-1] is block.terminator.args[0] else None


def _accumulate(header: Block, op: Op, sites: dict[Block, _Site], exits: list[Block]) -> None:
    """Each site applies its steps to the accumulator, and each other exit adds that in."""
    results = [block.terminator.args[0] for block in sites]
    accumulator = Value(Op.PHI, Kind.WORD, [_IDENTITIES[op], *results])
    header.phis.append(accumulator)
    for block in exits:
        result = block.terminator
        if block in sites:
            sites[block].call.replace_with(accumulator)
        else:
            result.args = [Emitter(block.values, result.span)(op, accumulator, *result.args)]


def _count_depth(function: Function, header: Block) -> None:
    budget = Value(Op.PHI, Kind.WORD, [constant(DEEPEST)])
    less = Value(Op.ADD, Kind.WORD, [budget, constant(-1)], None, function.span)
    check = Value(Op.CHECK, Kind.NONE, [less, ZERO], Check("ne", STACK_OVERFLOW), function.span)
    budget.args += [less] * (len(header.predecessors) - 1)
    header.phis.append(budget)
    header.values[:0] = less, check


def _add_entry(function: Function) -> None:
    """Put a new entry before the old one, whose parameters become its phis."""
    header, entry = function.blocks[0], Block()
    entry.terminator = jump(function.span)
    add_edge(entry, header)
    function.blocks.insert(0, entry)
    header.phis = function.parameters
    function.parameters = [parameter.clone() for parameter in header.phis]
    for phi, parameter in zip(header.phis, function.parameters, strict=True):
        phi.op, phi.args, phi.aux = Op.PHI, [parameter], None
