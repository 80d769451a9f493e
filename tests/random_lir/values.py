"""For each kind of type, how to make a value of it, and how to see what one holds."""

from dragonet.lir import ANY, BYTE, FLOAT, INT, Array, Pointer, Signature, Struct
from dragonet.lir.types import loaded

LONGEST = 40  # of any array


def fresh(w, type_):
    """A new value, which is not nil or empty."""
    world = w.world
    match type_:
        case Array(element) if element is BYTE and world.chance(0.4):
            content = world.choice(("a", "a", r"\xff\x00\x80", r"x\"\\\n%d;#", "0123456789"))
            return w.compute(f'$data "{content}"', type_)
        case Array(element):
            option = world.choice(("", " [may_be_empty]"))
            return w.safepoint(f"$alloc_array {_length(w)} {element}{option}", type_)
        case Pointer(Signature() as signature):
            return world.choice(world.functions[signature])
        case Pointer(target):
            return w.safepoint(f"$alloc_single {target}", type_)
    if type_ is ANY:
        return w.compute(f"$copy {operand(w, world.choice(world.objects))}", ANY)
    if type_ is FLOAT:
        if world.chance(0.3):
            return w.safepoint("$call dragonet_read_float()", FLOAT)
        constant = w.float_constant(world.float())
        if world.chance(0.5):  # the optimiser cannot know it, though it is often the constant
            one = w.unary("to_float", w.compare("gte", fresh(w, INT), w.constant(0)))
            return w.arith("mul", constant, one)
        return constant
    if world.chance(0.6):
        return w.safepoint(f"$call {world.choice(('read_num', 'read_num', 'read_char'))}()")
    return w.constant(world.constant())


def operand(w, type_):
    if type_ is INT:
        return w.int()
    if type_ is FLOAT:
        return w.float()
    return w.variable(type_) if w.variables[type_] and w.world.chance(0.85) else fresh(w, type_)


def remainder(w, x, divisor):
    if w.world.has("bits") and w.world.chance(0.7):
        return w.arith("rem", x, divisor)
    return w.arith("sub", x, w.arith("mul", w.arith("div", x, divisor), divisor))


def _length(w):
    if w.counters and w.world.chance(0.5):
        return w.arith("add", w.world.choice(w.counters), w.constant(1))
    if w.world.chance(0.3):
        half = w.world.choice((2, 5, LONGEST // 2))
        return w.arith("add", remainder(w, w.variable(), w.constant(half)), w.constant(half))
    return w.constant(w.world.choice((1, 1, 2, 2, 3, 4, 7, 8, 9, LONGEST)))


def digest(w, name):
    """An int that depends on the numbers that a value is, or points at."""
    match w.declared[name]:
        case Array(element) if element in (INT, BYTE, FLOAT):
            total = w.constant(0)
            with w.counting(w.compute(f"$length {name}"), 8) as counter:
                pointer = w.compute(f"$gep {name} {counter} [true]", Pointer(element))
                mix(w, total, digest(w, w.compute(f"$load {pointer}", loaded(element))))
            return total
        case Array():
            return w.compute(f"$length {name}")
        case Pointer(Struct() as record):
            total = w.constant(0)
            for field, type_ in w.world.structs[record].items():
                if type_ in (INT, FLOAT):
                    pointer = w.compute(f"$gfp {name} {record}::{field}", Pointer(type_))
                    mix(w, total, digest(w, w.compute(f"$load {pointer}", type_)))
            return total
        case Pointer(target) if target in (INT, FLOAT):
            return digest(w, w.compute(f"$load {name}", target))
        case Pointer():
            return w.compare("ne", name, "__NULL")
    if w.declared[name] is ANY:
        return w.compute(f"$is_type {name} {w.world.choice(w.world.objects)}")
    return _float_digest(w, name) if w.declared[name] is FLOAT else name


def _float_digest(w, x):
    """Its text, which shows all of it. Or, with no call, its whole part or its fraction."""
    if w.world.chance(0.5):
        w.safepoint(f"$call dragonet_print_float({x})")
        return w.safepoint(f"$call print_char({w.constant(10)})")
    if w.world.chance(0.7):
        x = w.arith("mul", w.arith("sub", x, w.unary("floor", x)), w.float_constant(2.0**60))
    return w.unary("to_int", x)


def mix(w, total, value):
    w.emit(f"{total} = $arith add {w.arith('mul', total, w.constant(31))} {value}")
