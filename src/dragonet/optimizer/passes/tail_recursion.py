"""Self-calls in tail position become jumps.

So does `return x + f(...)`, or the same with `*`: wrapping addition and multiplication are
associative and commutative, so the pending operands can be gathered in an accumulator on the way
down.
"""

from typing import NamedTuple

from dragonet.optimizer.arithmetic import Emitter
from dragonet.optimizer.call_graph import self_calls
from dragonet.optimizer.cfg import add_edge, jump
from dragonet.optimizer.ir import ONE, PURE, ZERO, Block, Function, Kind, Op, Value
from dragonet.optimizer.returns import separate_returns
from dragonet.optimizer.sweep import sweep

_IDENTITIES = {Op.ADD: ZERO, Op.MUL: ONE}


class _Site(NamedTuple):
    call: Value
    steps: list[Value]  # the operations that lead from its result to the function's


def run(function: Function) -> None:
    calls = set(self_calls(function))
    if not calls:
        return
    separate_returns(function)
    exits = [block for block in function.blocks if block.terminator.op is Op.RETURN]
    sites = {block: site for block in exits if (site := _tail_site(block, calls))}
    op = next((step.op for site in sites.values() for step in site.steps), Op.ADD)
    sites = {b: site for b, site in sites.items() if all(step.op is op for step in site.steps)}
    # Without a way out the recursion is endless, and should overflow the stack rather than hang.
    if not sites or len(sites) == len(exits):
        return

    header = function.blocks[0]
    _add_entry(function)
    accumulator = Value(Op.PHI, Kind.WORD, [_IDENTITIES[op]])
    accumulates = any(site.steps for site in sites.values())
    header.phis.append(accumulator)
    for block in exits:
        result = block.terminator.args[0]
        if block in sites:
            call = sites[block].call
            for phi, argument in zip(header.phis, [*call.args[1:], result], strict=True):
                phi.args.append(argument if accumulates or phi is not accumulator else phi)
            call.become(accumulator)
            block.terminator = jump(call.span)
            add_edge(block, header)
        elif accumulates:
            emit = Emitter(block.values, block.terminator.span)
            block.terminator.args = [emit(op, accumulator, result)]
    sweep(function)


def _tail_site(block: Block, calls: set[Value]) -> _Site | None:
    """The last self-call of a block, if only a chain of additions or products follows it."""
    following: list[Value] = []
    for call in reversed(block.values):
        if call.op not in PURE:
            break
        following.append(call)
    else:
        return None
    if call not in calls:
        return None
    chain = [call]
    for value in reversed(following):
        used = [argument for argument in value.args if argument in chain]
        if used == chain[-1:] and value.op in _IDENTITIES:
            chain.append(value)
        elif used:
            return None
    return _Site(call, chain[1:]) if chain[-1] is block.terminator.args[0] else None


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
