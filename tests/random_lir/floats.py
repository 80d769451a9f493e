"""Operations on floats."""

from dragonet.lir import FLOAT, INT, Pointer
from dragonet.lir.library import MATHS
from dragonet.lir.types import loaded
from tests.random_lir.operations import condition, inside, is_object, operation
from tests.random_lir.values import operand

# IEEE 754 fixes their results, so every target's library agrees with that of the interpreter.
EXACT_MATHS = ("ceil", "fma", "fmod", "ilogb", "ldexp", "nextafter", "trunc")


def _term(w, depth):
    world = w.world
    if not depth or world.chance(0.2):
        return w.unary("to_float", w.int()) if world.chance(0.15) else w.float()
    if world.chance(0.25):
        return w.unary(world.choice(("neg", "neg", "abs", "sqrt", "floor")), _term(w, depth - 1))
    operator = world.choice(("add", "sub", "mul", "div"))
    return w.arith(operator, _term(w, depth - 1), _term(w, depth - 1))


@operation(12, "floats")
def float_arithmetic(w):
    w.emit(f"{w.variable(FLOAT)} = $copy {_term(w, w.world.choice((1, 1, 2, 3)))}")


@operation(4, "floats")
def false_identity(w):
    """What algebra would simplify, but which differs for NaN, an infinity or a signed zero."""
    world, x = w.world, w.variable(FLOAT)
    y = x if world.chance(0.3) else w.float_constant(world.choice((0.0, -0.0, 1.0, -1.0, 2.0, 3.0)))
    value = w.arith(world.choice(("add", "sub", "mul", "div")), *world.sample((x, y), 2))
    if world.chance(0.3):
        value = w.arith(world.choice(("add", "sub", "mul", "div")), value, y)
    with w.when(*[w.compare("eq", x, y)] * world.chance(0.2)):
        w.safepoint(f"$call dragonet_print_float({value})")


@operation(3, "floats")
def truncate(w):
    w.emit(f"{w.variable()} = $unary to_int {_term(w, 1)}")


@operation(4, "floats")
def choose_float(w):
    """A minimum, a maximum, or any other choice."""
    x, y = w.variable(FLOAT), w.float()
    if w.world.chance(0.5) and (name := w.some(is_object)):
        text, type_ = inside(w, name)
        if type_.target is FLOAT:
            y = w.compute(f"$load {w.compute(text, type_)}", FLOAT)
    relation = w.world.choice(("lt", "lt", "gt", "gt", "gte", "eq"))
    with w.when(w.compare(relation, x, y) if w.world.chance(0.6) else condition(w)):
        w.emit(f"{x} = $copy {y}")


@operation(2, "floats")
def maths(w):
    """`ldexp` takes an `$int32`, and `ilogb` gives one. For 0 and NaN, the targets' differ."""
    name = w.world.choice(EXACT_MATHS)
    arguments = [operand(w, loaded(parameter)) for parameter in MATHS[name].parameters]
    result = loaded(MATHS[name].result)
    with w.when(*[w.compare("gt", arguments[0], w.float_constant(0.0))] * (result is INT)):
        value = w.safepoint(f"$call {name}({', '.join(arguments)})", result)
        w.emit(f"{w.variable(result)} = $copy {value}")


@operation(1, "floats")
def maths_through_pointer(w):
    pointer = w.compute("$copy ceil", Pointer(MATHS["ceil"]))
    with w.when(condition(w)):
        w.emit(f"{pointer} = $copy trunc")
    w.emit(f"{w.variable(FLOAT)} = $copy {w.safepoint(f'$call {pointer}({w.float()})', FLOAT)}")
