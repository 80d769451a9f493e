"""A quotient and a remainder of the same operands share one division: a % b is a - a / b * b.

Value numbering has the opposite rule, so this must come after its last run.
"""

from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.scoped_table import ScopedTable
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.folding import Emitter
from dragonet.optimizer.ir.model import Function, Op, Value
from dragonet.optimizer.ir.operations import DIVISIONS


def run(function: Function) -> None:
    values = [value for block in function.blocks for value in block.values]
    divided = {tuple(value.args) for value in values if value.op is Op.DIV}
    if not any(value.op is Op.REM and tuple(value.args) in divided for value in values):
        return
    tree = dominators(function)
    quotients: ScopedTable[tuple[Value, ...], Value] = ScopedTable(tree)
    for block in tree.preorder:
        quotients.enter(block)
        values, block.values = block.values, []
        for value in values:
            operands = tuple(value.args)
            if value.op not in DIVISIONS or operands not in divided:
                block.values.append(value)
                continue
            emit = Emitter(block.values, value.span)
            if operands not in quotients:
                quotients.define(operands, emit(Op.DIV, *operands, aux=value.division))
            result = quotients[operands]
            if value.op is Op.REM:
                result = emit(Op.SUB, operands[0], emit(Op.MUL, result, operands[1]))
            value.replace_with(result)
    sweep(function)
