"""What a random block may do. An operation is a function that writes a few lines with a `Writer`.

It takes its operands from the function's variables, and leaves its result in one of them. If it
finds no variable of the type that it needs, it does nothing.
"""

from dragonet.lir import (
    ANY,
    BYTE,
    BYTES,
    FLOAT,
    INT,
    MAX_INT,
    MIN_INT,
    Array,
    Pointer,
    Signature,
    Struct,
)
from dragonet.lir.arithmetic import wrap
from dragonet.lir.model import FLOAT_RELATIONS, RELATIONS
from dragonet.lir.types import loaded
from dragonet.optimizer.editing import rules
from dragonet.optimizer.editing.rewriting import CONSTANT_NAMES, RuleSet
from dragonet.optimizer.ir.model import Op
from tests.random_lir.values import LONGEST, digest, fresh, operand, remainder

DEEPEST = 3  # the most that a function's first argument may be: the depth left to its recursion
OPERATIONS = {}  # each with its weight, and the feature that it needs
RULES = [rule for each in vars(rules).values() if isinstance(each, RuleSet) for rule in each.rules]


def operation(weight, feature=None):
    def register(function):
        OPERATIONS[function] = weight, feature
        return function

    return register


def write(w, count):
    weights = {
        f: weight for f, (weight, needs) in OPERATIONS.items() if not needs or w.world.has(needs)
    }
    for _ in range(count):
        w.world.pick(weights)(w)


def condition(w):
    world = w.world
    if world.chance(0.2) and (name := w.some(lambda type_: type_ not in (INT, FLOAT))):
        other = world.choice(("__NULL", w.variable(w.declared[name])))
        return w.compare(world.choice(("eq", "ne")), name, other)
    if world.chance(0.1):
        return w.int()
    if world.has("floats") and world.chance(0.3):
        return w.compare(world.choice(list(FLOAT_RELATIONS.values())), w.float(), w.float())
    relations = RELATIONS if world.has("bits") else FLOAT_RELATIONS
    return w.compare(world.choice(list(relations.values())), w.int(), w.int())


# Numbers


@operation(8)
def arithmetic(w):
    operator = w.world.choice(("add", "sub", "mul"))
    w.emit(f"{w.variable()} = $arith {operator} {w.int()} {w.int()}")


@operation(3)
def divide(w):
    x, divisor = w.int(), w.constant(w.world.divisor()) if w.world.chance(0.6) else w.variable()
    if w.world.chance(0.3):  # small operands may take a narrower instruction
        m, n = (w.constant(w.world.choice((100, 1 << 30, 1 << 40))) for _ in range(2))
        x = w.arith("add", remainder(w, w.variable(), m), m)
        divisor = w.arith("add", remainder(w, w.variable(), n), n)
    with w.guard(divisor):
        results = w.arith("div", x, divisor), remainder(w, x, divisor)
        for result in w.world.sample(results, w.world.randint(1, 2)):
            w.emit(f"{w.variable()} = $copy {result}")


@operation(2)
def truth(w):
    w.emit(f"{w.variable()} = $copy {condition(w)}")


@operation(9)
def identity(w):
    """The left side of an algebraic rule, or something that differs from it in one letter."""
    world, letters = w.world, {}

    def number(value):
        if world.chance(0.7 if abs(value) > 1 else 0.3):
            return w.constant(value)
        box = fresh(w, Pointer(INT))  # only a later pass finds this one to be constant
        w.emit(f"$store {box} {w.constant(value)}")
        return w.compute(f"$load {box}")

    def letter(name):
        if name in CONSTANT_NAMES:
            return number(world.choice((world.divisor(), 1 << world.randrange(63))))
        odd = w.arith("add", w.arith("mul", w.variable(), w.constant(2)), w.constant(1))
        return odd if name == "y" else w.variable()  # `y` may be a divisor

    def spell(pattern):
        if isinstance(pattern, int):
            return number(pattern)
        if isinstance(pattern, str):
            if pattern not in letters or world.chance(0.1):
                letters[pattern] = letter(pattern)
            return letters[pattern]
        if pattern.op is Op.LENGTH:
            return w.compute(f"$length {fresh(w, Array(INT))}")
        operands = [spell(each) for each in pattern.operands]
        match pattern.op:
            case Op.NEG:
                return w.arith("sub", w.constant(0), *operands)
            case Op.REM:
                return remainder(w, *operands)
            case Op.COMPARE:
                return w.compare(world.choice(("eq", "ne")), *operands)
        return w.arith(pattern.op.name.lower(), *operands)

    total = w.variable()
    w.emit(f"{total} = $arith add {spell(world.choice(RULES).before)} {total}")


# Variables


@operation(3)
def rotate(w):
    """In a loop this is a cycle of phi functions."""
    type_ = w.declared[w.some(bool)]
    ring = w.world.sample(w.variables[type_], min(len(w.variables[type_]), w.world.randint(2, 4)))
    spare = w.compute(f"$copy {ring[0]}", type_)
    for target, source in zip(ring, [*ring[1:], spare], strict=True):
        w.emit(f"{target} = $copy {source}")


@operation(5)
def renew(w):
    name = w.some(bool)
    w.emit(f"{name} = $copy {fresh(w, w.declared[name])}")


@operation(7, "globals")
def global_variable(w):
    name, type_ = w.world.choice(list(w.world.globals.items()))
    _read_or_write(w, type_, f"$get_global {name}", f"$set_global {name}")


@operation(3)
def show(w):
    w.safepoint(f"$call print_num({digest(w, w.some(bool))})")


# The heap


def _access(w, pointer):
    _read_or_write(w, loaded(w.declared[pointer].target), f"$load {pointer}", f"$store {pointer}")


def _read_or_write(w, type_, load, store):
    """Load, store, or both."""
    world = w.world
    for _ in range(world.choice((1, 1, 2))):
        if type_ in (INT, FLOAT):
            if world.chance(0.4):
                bitwise = ("and", "or", "xor") * (type_ is INT and world.has("bits"))
                operator, other = world.choice(("add", "sub", "mul", *bitwise)), operand(w, type_)
                old = w.compute(load, type_)
                if world.chance(0.6):
                    w.emit(f"{store} {w.arith(operator, old, other)}")
                else:
                    w.emit(f"{w.variable(type_)} = $arith {operator} {other} {old}")
            elif world.chance(0.5):
                w.emit(f"{store} {operand(w, type_)}")
            else:
                w.emit(f"{w.variable(type_)} = {load}")
        elif not w.variables[type_]:
            return
        elif world.chance(0.5):
            w.emit(f"{store} {'__NULL' if world.chance(0.1) else w.variable(type_)}")
        else:
            value = w.compute(load, type_)
            with w.guard(w.compare("ne", value, "__NULL")):
                w.emit(f"{w.variable(type_)} = $copy {value}")


def _is_array(type_):
    return isinstance(type_, Array)


def _points_at(type_, kinds):
    return isinstance(type_, Pointer) and isinstance(type_.target, kinds)


def _is_box(type_):
    return isinstance(type_, Pointer) and not _points_at(type_, (Struct, Signature))


def _is_record(type_):
    return _points_at(type_, Struct)


def inside(w, name):
    """The text and the type of a pointer into what a variable points at."""
    type_ = w.declared[name]
    if _is_array(type_):
        checked = "true" if w.world.risk or w.world.chance(0.5) else "false"
        return f"$gep {name} zero [{checked}]", Pointer(type_.element)
    if _is_record(type_):
        field, held = w.world.choice(list(w.world.structs[type_.target].items()))
        return f"$gfp {name} {type_.target}::{field}", Pointer(held)
    return f"$copy {name}", type_


def is_object(type_):
    return _is_array(type_) or _is_record(type_) or _is_box(type_)


def _element(w, array, index):
    return w.compute(f"$gep {array} {index} [true]", Pointer(w.declared[array].element))


@operation(8)
def field(w):
    if name := w.some(is_object):
        _access(w, w.compute(*inside(w, name)))


@operation(8)
def element(w):
    if array := w.some(_is_array):
        index, length = w.int(), w.compute(f"$length {array}")
        if w.world.chance(0.6):
            index = remainder(w, index, length)
        if w.world.chance(0.3):
            index = w.arith("add", index, w.constant(w.world.choice((1, -1, 2))))
        with w.guard(w.compare("gte", index, "zero"), w.compare("lt", index, length)):
            _access(w, _element(w, array, index))


@operation(3)
def sweep(w):
    """Fill or copy an array, or visit each element."""
    if not (array := w.some(_is_array)) or not w.affords(10 * LONGEST):
        return
    type_, length = w.declared[array], w.compute(f"$length {array}")
    source, form = w.variable(type_), w.world.choice(("fill", "copy", "visit"))
    value = operand(w, loaded(type_.element))
    fits = w.compare("lte", length, w.compute(f"$length {source}"))
    with w.guard(fits), w.counting(length, LONGEST) as counter:
        if form == "visit":
            _access(w, _element(w, source, counter))
        else:
            if form == "copy":
                value = w.compute(f"$load {_element(w, source, counter)}", loaded(type_.element))
            w.emit(f"$store {_element(w, array, counter)} {value}")


@operation(1)
def empty_array(w):
    held, length = w.world.choice((BYTE, w.world.type())), w.compare("ne", condition(w), "zero")
    array = w.safepoint(f"$alloc_array {length} {held} [may_be_empty]", Array(held))
    w.emit(f"{w.variable()} = $length {array}")


@operation(8)
def inner_pointer(w):
    """Use, move or compare a pointer that was set in another block."""
    if not w.inner:
        return
    pointer, form = w.world.choice(list(w.inner)), w.world.random()
    alike = [other for other in w.inner if w.declared[other] is w.declared[pointer]]
    other = w.world.choice(alike + w.variables[w.declared[pointer]])
    text, type_ = inside(w, w.some(is_object))
    if form < 0.3 and type_ is w.declared[pointer]:
        w.emit(f"{pointer} = {text}")
    elif form < 0.4:
        w.emit(f"{pointer} = $copy {other}")
    elif form < 0.55:
        w.emit(f"{w.variable()} = $cmp {w.world.choice(('eq', 'ne'))} {pointer} {other}")
    else:
        _access(w, pointer)


@operation(8, "any")
def downcast(w):
    world = w.world
    value = w.compute(f"$copy {operand(w, ANY)}", ANY)
    with w.when(condition(w)):
        other = "__NULL" if world.chance(0.3) else operand(w, world.choice(world.objects))
        w.emit(f"{value} = $copy {other}")
    for type_ in world.sample(world.objects, world.randint(1, 3)):
        with w.guard(w.compute(f"$is_type {value} {type_}")):
            pointer = w.compute(f"$cast {value} {type_}", type_)
            _access(w, w.compute(*inside(w, pointer)))
            if w.variables[type_]:
                w.emit(f"{w.variable()} = $cmp eq {value} {w.variable(type_)}")
                w.emit(f"{w.variable(type_)} = $copy {pointer}")


@operation(2)
def byte_routine(w):
    if not w.variables[BYTES]:
        return
    first, second = w.variable(BYTES), w.world.choice((*w.variables[BYTES] * 3, "__NULL"))
    at, start, count = (w.constant(w.world.choice((0, 0, 1, 1, 2, 7, -1))) for _ in range(3))
    calls = (
        f"dragonet_print_bytes({second})",
        f"dragonet_compare_bytes({first}, {second})",
        f"dragonet_copy_bytes({first}, {at}, {second}, {start}, {count})",
    )
    w.emit(f"{w.variable()} = $copy {w.safepoint(f'$call {w.world.choice(calls)}')}")


# Control


@operation(3)
def conditional(w):
    with w.when(*(condition(w) for _ in range(w.world.choice((1, 1, 2))))):
        write(w, 1)


@operation(1)
def chain_of_tests(w):
    value, after, first = w.variable(), w.label(), w.world.choice((0, 1, 1, -12))
    if w.world.chance(0.7):
        value = remainder(w, value, w.constant(13))
    for case in w.world.sample(range(first, first + 11), w.world.choice((3, 9, 11))):
        with w.when(w.compare("eq", value, w.constant(case))):
            w.world.choice((arithmetic, show, show))(w)
            w.emit(f"$jump {after}")
            w.place(w.label())
    w.emit(f"$jump {after}")
    w.place(after)


@operation(4, "switch")
def switch(w):
    """Dense or sparse, near 0 or at an end of the ints, and with labels that cases share."""
    world, value = w.world, w.variable()
    first = world.choice((0, 0, 1, -5, MAX_INT - 6, MIN_INT, world.constant()))
    numbers = [wrap(first + n) for n in world.sample(range(13), world.choice((0, 1, 3, 9, 13)))]
    numbers += (world.constant() for _ in range(world.choice((0, 0, 2, 9))))
    if world.chance(0.8):
        value = w.arith("add", remainder(w, value, w.constant(15)), w.constant(first))
    labels = [w.label() for _ in range(world.randint(2, 6))]
    cases = ", ".join(f"{number}: {world.choice(labels)}" for number in dict.fromkeys(numbers))
    w.emit(f"$switch {value} [{cases}] {world.choice(labels)}")
    for following, label in enumerate(labels[:-1], 1):
        w.place(label)
        world.choice((arithmetic, arithmetic, show))(w)
        w.emit(f"$jump {world.choice((labels[following], labels[-1]))}")
    w.place(labels[-1])


@operation(3)
def loop(w):
    most = w.world.choice((1, 2, 3, 6, 20))
    if w.affords(60 * most):
        bound = w.constant(most)
        if w.world.chance(0.5):
            bound = remainder(w, w.variable(), w.constant(most + 1))
        with w.counting(bound, most):
            write(w, w.world.randint(1, 3))


@operation(0.3)
def stop(w):
    with w.when(w.compare("eq", w.variable(), w.constant(w.world.randint(5, 99)))):
        if w.world.chance(0.5):
            w.safepoint(f"$call dragonet_exit({w.int()})")
        if w.world.has("computed panics") and w.world.chance(0.5):
            content = w.world.choice(("", "100%s", "caf\xe9"))
            text = w.compute(f'$data "{content}"', BYTES) if content else "__NULL"
            w.emit(f"$panic_with {text}")
            w.place(w.label())
        w.emit('$panic "a \\"quoted\\" 100%s"')
        w.place(w.label())


@operation(6)
def call(w):
    if signatures := [each for each, cost in w.world.costs.items() if w.affords(cost)]:
        call_to(w, w.world.choice(signatures))


@operation(0.7)
def call_extern_through_pointer(w):
    pointer = w.compute("$copy print_num", Pointer(Signature([INT], INT)))
    with w.when(condition(w)):
        w.emit(f"{pointer} = $copy print_char")
    w.emit(f"{w.variable()} = $copy {w.safepoint(f'$call {pointer}({w.int()})')}")


def call_to(w, signature):
    w.cost += w.times * w.world.costs[signature]
    result = invoke(w, signature, remainder(w, w.int(), w.constant(DEEPEST + 1)))
    if w.variables[signature.result]:
        w.emit(f"{w.variable(signature.result)} = $copy {result}")


def invoke(w, signature, depth):
    return w.safepoint(f"$call {application(w, signature, depth)}", signature.result)


def application(w, signature, depth):
    """The text of a callee and its arguments."""
    arguments = ", ".join([depth, *(operand(w, type_) for type_ in signature.parameters[1:])])
    callee = w.compute(f"$copy {operand(w, Pointer(signature))}", Pointer(signature))
    for other in w.world.functions[signature][1:]:
        with w.when(condition(w)):
            w.emit(f"{callee} = $copy {other}")
    return f"{callee}({arguments})"
