"""Tail-call optimisation, and the marking of the calls that cannot run the collector."""

from dragonet.optimizer.analysis.effects import Effects
from dragonet.optimizer.editing.returns import (
    in_registers,
    jump_to_callee,
    returning_blocks,
    separate_returns,
)
from dragonet.optimizer.ir.model import Block, Module, Op


def run_on_module(module: Module) -> None:
    effects = Effects(module)
    for function, calls in effects.graph.calls.items():
        for call in calls:
            call.aux = call.site._replace(collects=effects.of_call(call).collects)
        separate_returns(function)
        exits = returning_blocks(function)
        tails = [
            block
            for block in exits
            if _ends_in_call(block) and not effects.graph.may_be_external(block.values[-1])
        ]
        # Functions that only call each other should overflow the stack rather than hang.
        if len(tails) < len(exits):
            for block in tails:
                jump_to_callee(block)


def _ends_in_call(block: Block) -> bool:
    call = block.terminator.args[0]
    fits = call.op is Op.CALL and all(in_registers(call.args[1:]))
    return fits and block.values[-1:] == [call]
