"""Operations on the bits of ints, and arithmetic that checks for overflow."""

from math import isqrt

from dragonet.lir import INT, MAX_INT, MIN_INT, Array, Pointer
from dragonet.lir.arithmetic import quotient, wrap
from tests.random_lir.operations import condition, inside, operation, show

_COUNTS = (0, 1, 2, 3, 4, 8, 31, 32, 33, 62, 63, 64, 65, 127, -1, -64, MIN_INT, MAX_INT)


def _term(w, depth):
    """Nested, since one instruction of a target may cover a shift and its use."""
    world = w.world
    if not depth or world.chance(0.3):
        if world.chance(0.2):  # a run of ones, which some targets encode in the instruction
            ones = (1 << world.choice((8, 16, 32, 32, world.randint(1, 64)))) - 1
            return w.constant(wrap(ones << world.choice((0, 0, 4, 31))))
        return w.int()
    left = _term(w, depth - 1)
    if world.chance(0.15):  # as in an address
        return w.arith("add", w.arith("shl", left, w.constant(world.randint(1, 3))), w.int())
    if world.chance(0.4):
        count = w.constant(world.choice(_COUNTS)) if world.chance(0.6) else _term(w, depth - 1)
        return w.arith(world.choice(("shl", "shr", "sar")), left, count)
    operator = world.choice(("and", "and", "or", "or", "xor", "xor", "add", "sub"))
    return w.arith(operator, left, _term(w, depth - 1))


@operation(10, "bits")
def bitwise(w):
    value = _term(w, w.world.choice((1, 2, 3)))
    if w.world.chance(0.3):
        with w.when(w.compare(w.world.choice(("eq", "ne", "lt", "ult")), value, w.int())):
            w.emit(f"{w.variable()} = $copy {w.int()}")
    else:
        w.emit(f"{w.variable()} = $copy {value}")


@operation(2, "bits")
def masked_test(w):
    if name := w.some(lambda type_: type_ in (Array(INT), Pointer(INT))):
        mask, pointer = w.int(), w.compute(*inside(w, name))
        with w.when(w.arith("and", mask, w.compute(f"$load {pointer}"))):
            show(w)


@operation(4, "bits")
def checked(w):
    """Guarded to the last value that fits, and now and then to one beyond it."""
    world, x = w.world, w.compute(f"$copy {w.variable()}")
    operator, c = world.choice(("add", "sub", "mul")), world.constant()
    y = w.constant(c)
    if world.chance(0.4):
        y, most = w.variable(), isqrt(MAX_INT) if operator == "mul" else MAX_INT // 2
        low, high = -most, most
    elif operator == "mul":
        low, high = sorted(quotient(end, c or 1) for end in (MIN_INT, MAX_INT))
    else:
        low, high = (end + (-c if operator == "add" else c) for end in (MIN_INT, MAX_INT))
    slack = world.chance(3 * world.risk)
    low, high = w.constant(max(low - slack, MIN_INT)), w.constant(min(high + slack, MAX_INT))
    with w.when(condition(w)):
        w.emit(f"{x} = $copy {world.choice((low, high))}")
    bounded = (x, y) if y in w.variables[w.declared[y]] else (x,)
    tests = [w.compare("lte", *pair) for z in bounded for pair in ((low, z), (z, high))]
    if world.chance(0.5):  # so that the optimiser cannot prove that it fits
        tests = [w.arith("and", *tests[at : at + 2]) for at in range(0, len(tests), 2)]
    with w.guard(*tests):
        operands = (y, x) if operator != "sub" and world.chance(0.3) else (x, y)
        result = w.arith(f"checked_{operator}", *operands)
        if world.chance(0.9):  # an unused result is checked too
            w.emit(f"{w.variable()} = $copy {result}")
