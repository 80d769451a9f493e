"""For each kind of type, how to make a value of it, and how to see what one holds."""

from dragonet.lir import BYTE, INT, Array, Pointer, Signature, Struct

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
    if world.chance(0.6):
        return w.safepoint(f"$call {world.choice(('read_num', 'read_num', 'read_char'))}()")
    return w.constant(world.constant())


def operand(w, type_):
    if type_ is INT:
        return w.int()
    return w.variable(type_) if w.variables[type_] and w.world.chance(0.85) else fresh(w, type_)


def remainder(w, x, divisor):
    return w.arith("sub", x, w.arith("mul", w.arith("div", x, divisor), divisor))


def _length(w):
    if w.counters and w.world.chance(0.5):
        return w.arith("add", w.world.choice(w.counters), w.constant(1))
    if w.world.chance(0.3):
        half = w.world.choice((2, 5, LONGEST // 2))
        return w.arith("add", remainder(w, w.variable(), w.constant(half)), w.constant(half))
    return w.constant(w.world.choice((1, 1, 2, 2, 3, 4, 7, 8, 9, LONGEST)))


def digest(w, name):
    """An int that depends on the ints that a value is, or points at."""
    match w.declared[name]:
        case Array(element) if element in (INT, BYTE):
            total = w.constant(0)
            with w.counting(w.compute(f"$length {name}"), 8) as counter:
                pointer = w.compute(f"$gep {name} {counter} [true]", Pointer(element))
                mix(w, total, w.compute(f"$load {pointer}"))
            return total
        case Array():
            return w.compute(f"$length {name}")
        case Pointer(Struct() as record):
            total = w.constant(0)
            for field, type_ in w.world.structs[record].items():
                if type_ is INT:
                    pointer = w.compute(f"$gfp {name} {record}::{field}", Pointer(INT))
                    mix(w, total, w.compute(f"$load {pointer}"))
            return total
        case Pointer(target):
            return w.compute(f"$load {name}") if target is INT else w.compare("ne", name, "__NULL")
    return name


def mix(w, total, value):
    w.emit(f"{total} = $arith add {w.arith('mul', total, w.constant(31))} {value}")
