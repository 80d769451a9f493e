"""Division by a constant, as multiplication by its reciprocal (Granlund and Montgomery).

A dividend that is never negative, or has been tested to be a multiple of a power of two, needs no
correction toward zero. One with few bits needs no high word of a product.
"""

from dragonet.lir.arithmetic import BITS, is_power_of_two
from dragonet.lir.model import MIN_INT
from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.relations import condition_on_entry
from dragonet.optimizer.analysis.scoped_table import ScopedTable
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.folding import Emitter
from dragonet.optimizer.ir.model import Function, Op, Value
from dragonet.optimizer.ir.operations import DIVISIONS


def run(function: Function) -> None:
    if not any(value.op in DIVISIONS for block in function.blocks for value in block.values):
        return
    tree = dominators(function)
    quotients: ScopedTable[tuple[Value, ...], Value] = ScopedTable(tree)
    zero_bits: ScopedTable[Value, int] = ScopedTable(tree)  # a mask of those that a test has shown
    for block in tree.preorder:
        quotients.enter(block)
        zero_bits.enter(block)
        match condition_on_entry(block, tree):
            case "eq", Value(op=Op.AND, args=[number, mask]), Value(op=Op.CONST, number=0):
                zero_bits.define(number, mask.number if mask.op is Op.CONST else 0)
        values, block.values = block.values, []
        for value in values:
            if value.op in DIVISIONS and value.args[1].op is Op.CONST and value.args[1].number:
                emit = Emitter(block.values, value.span)
                value.replace_with(_lower(value, emit, quotients, zero_bits.get(value.args[0], 0)))
            else:
                block.values.append(value)
    sweep(function)


def _lower(
    value: Value, emit: Emitter, quotients: ScopedTable[tuple[Value, ...], Value], zero_bits: int
) -> Value:
    """A remainder shares the quotient of the same operands, if there is one."""
    operands = tuple(value.args)
    dividend, divisor = operands[0], operands[1].number
    bits = value.division.dividend_bits if value.division else BITS
    if is_power_of_two(divisor) and (bits < BITS or not (divisor - 1) & ~zero_bits):
        if value.op is Op.REM:
            return emit(Op.AND, dividend, divisor - 1)
        return emit(Op.SAR, dividend, divisor.bit_length() - 1)
    if operands not in quotients:
        quotients.define(operands, divide(emit, dividend, divisor, bits))
    if value.op is Op.DIV:
        return quotients[operands]
    return emit(Op.SUB, dividend, emit(Op.MUL, quotients[operands], divisor))


def divide(emit: Emitter, dividend: Value, divisor: int, bits: int) -> Value:
    """The quotient, for a dividend in [0, 2^bits), or for any if `bits` is 64."""
    if divisor == MIN_INT:
        return emit(Op.COMPARE, dividend, divisor, aux="eq")
    if divisor < 0:
        return emit(Op.NEG, divide(emit, dividend, -divisor, bits))
    if is_power_of_two(divisor):
        shift = divisor.bit_length() - 1
        # A shift rounds down, so a negative dividend first gains divisor - 1.
        if bits == BITS and shift == 1:
            dividend = emit(Op.ADD, dividend, emit(Op.SHR, dividend, BITS - 1))
        elif bits == BITS and shift:
            raised = emit(Op.ADD, dividend, divisor - 1)
            dividend = emit(Op.SELECT, dividend, 0, raised, dividend, aux="lt")
        return emit(Op.SAR, dividend, shift)
    if bits == BITS:
        multiplier, shift = _reciprocal(divisor, BITS - 1, BITS)
        high = emit(Op.MULHI, dividend, multiplier)
        if multiplier >> BITS - 1:  # it was taken for a negative number
            high = emit(Op.ADD, high, dividend)
        return emit(Op.SUB, emit(Op.SAR, high, shift - BITS), emit(Op.SAR, dividend, BITS - 1))
    multiplier, shift = _reciprocal(divisor, bits, 0)
    if bits + multiplier.bit_length() <= BITS and shift < BITS:
        return emit(Op.SHR, emit(Op.MUL, dividend, multiplier), shift)
    multiplier, shift = _reciprocal(divisor, bits, BITS)
    return emit(Op.SHR, emit(Op.UMULHI, dividend, multiplier), shift - BITS)


def _reciprocal(divisor: int, bits: int, shift: int) -> tuple[int, int]:
    """The least shift from `shift` up with m = ceil(2^shift / divisor) exact for `bits` bits."""
    while (-(1 << shift) % divisor) << bits >= 1 << shift:
        shift += 1
    return (1 << shift) // divisor + 1, shift
