"""Random functions: blocks of operations, joined by any edges. Each edge backwards costs fuel."""

from dragonet.lir import FLOAT, INT, VOID, Signature
from dragonet.lir.library import LIBRARY, MATHS
from tests.random_lir import operations
from tests.random_lir.floats import EXACT_MATHS
from tests.random_lir.values import digest, fresh, mix, operand, remainder
from tests.random_lir.writer import Writer


def program(world):
    externs = {name: routine.signature for name, routine in LIBRARY.items()}
    externs |= {name: MATHS[name] for name in EXACT_MATHS if world.has("floats")}
    lines = [f"extern {name}: {signature}" for name, signature in externs.items()]
    lines += (f"global {name}: {type_}" for name, type_ in world.globals.items())
    for record, fields in world.structs.items():
        lines += [f"struct {record} {{", *(f"  {m}: {t}" for m, t in fields.items()), "}"]
    for signature, names in world.functions.items():
        writers = [
            _function(world, signature, budget=600, most_blocks=3 // len(names)) for _ in names
        ]
        world.costs[signature] = (operations.DEEPEST + 1) * max(w.cost for w in writers)
        for name, w in zip(names, writers, strict=True):
            lines += _text(w, name, signature)
    main = Signature([], INT)
    lines += _text(_function(world, main, budget=20_000, most_blocks=6), "main", main)
    return "\n".join(lines) + "\n"


def _text(w, name, signature):
    declared = [f"{variable}:{type_}" for variable, type_ in w.declared.items()]
    count = len(w.parameters)
    head = f"fn {name}({', '.join(declared[:count])}) -> {signature.result} {{"
    if w.world.has("exports") and "_" in name:
        head = f"export {head}"
    return [head, f"let {', '.join(declared[count:])}", *w.lines, "}"]


def _function(world, signature, budget, most_blocks):
    w, is_main = Writer(world, signature.parameters, budget), not signature.parameters
    depth = None if is_main else w.variables[INT].pop(0)  # nothing may assign it
    w.declared["zero"] = INT  # never assigned either
    fuel = world.choice((2, 5, 12) if is_main else (0, 1, 3))
    w.times = fuel + 1
    _declare(w, is_main)
    _graph(w, world.randint((most_blocks + 2) // 3, most_blocks), fuel)
    w.times = 1
    if is_main:
        for callee in world.costs:
            operations.call_to(w, callee)
    elif world.chance(0.3 * len(world.functions[signature])):
        _recurse(w, signature, depth)
    total = w.constant(0)
    for type_, names in list(w.variables.items()):
        for name in names:
            if type_ in (INT, FLOAT) or world.chance(0.7 if is_main else 0.2):
                mix(w, total, digest(w, name))
    for name, type_ in world.globals.items():
        if is_main and type_ in (INT, FLOAT):
            mix(w, total, digest(w, w.compute(f"$get_global {name}", type_)))
    if world.has("tail calls"):
        _hand_over(w, signature.result, total)
    if is_main or (signature.result is not INT and world.chance(0.7)):
        w.emit(f"$call print_num({total})")
    if signature.result is VOID:
        w.emit("$ret")
    else:
        w.emit(f"$ret {total if signature.result is INT else operand(w, signature.result)}")
    return w


def _declare(w, is_main):
    world = w.world
    w.new_variable(INT)  # it starts as 0
    types = [INT] * world.choice((1, 2, 3, 14 if is_main else 3))
    types += world.choices(world.types, k=world.randint(2, 5) if is_main else world.randint(0, 1))
    if world.has("floats"):
        w.new_variable(FLOAT)
        types += [FLOAT] * world.choice((1, 2, 18 if is_main else 2))
    for type_ in types:
        value = fresh(w, type_)
        w.emit(f"{w.new_variable(type_)} = $copy {value}")
    for _ in range(world.choice((0, 0, 1, 3)) if w.some(operations.is_object) else 0):
        text, type_ = operations.inside(w, w.some(operations.is_object))
        w.inner[w.compute(text, type_)] = text


def _graph(w, size, fuel):
    """A cycle may have several entries, and may pass through the function's entry."""
    world, spent = w.world, w.temporary()
    labels = [w.label() for _ in range(size + 1)]
    w.emit(f"$branch {operations.condition(w)} {labels[0]} {world.choice(labels[:2])}")
    for number, label in enumerate(labels[:-1], 1):
        w.place(label)
        operations.write(w, world.randint(1, 5))
        following, other = labels[number], world.choice(labels[number:])
        if fuel and world.chance(0.6):
            w.emit(f"{spent} = $arith add {spent} {w.constant(1)}")
            earlier = "entry" if world.chance(0.1) else world.choice(labels[:number])
            with w.when(w.compare("lte", spent, w.constant(fuel))):
                w.emit(
                    f"$branch {operations.condition(w)} {earlier} {world.choice(labels[:number])}"
                )
                w.place(w.label())
        w.emit(f"$branch {operations.condition(w)} {following} {other}")
    w.place(labels[-1])


def _recurse(w, signature, depth):
    with w.when(w.compare("gt", depth, "zero")):
        depth = w.arith("sub", depth, w.constant(1))
        if w.world.has("tail calls") and w.world.chance(0.7):
            w.emit(f"$tail_call {operations.application(w, signature, depth)}")
            w.place(w.label())
            return
        result = operations.invoke(w, signature, depth)
        if signature.result is INT and w.world.chance(0.6):
            result = w.arith(w.world.choice(("add", "mul", "sub")), w.int(), result)
        w.emit(f"$ret {result or ''}")
        w.place(w.label())


def _hand_over(w, result, total):
    """Perhaps end in a tail call of an extern, or of a function with other parameters."""
    world = w.world
    fitting = [s for s, cost in world.costs.items() if s.result is result and w.affords(cost / 4)]
    if not (fitting or (result is INT and world.chance(0.2))):
        return
    with w.when(*[operations.condition(w)] * world.chance(0.4)):
        if fitting:
            signature = world.choice(fitting)
            w.cost += world.costs[signature]
            w.safepoint(f"$call print_num({total})")
            depth = remainder(w, total, w.constant(operations.DEEPEST + 1))
            w.emit(f"$tail_call {operations.application(w, signature, depth)}")
        else:
            w.emit(f"$tail_call print_num({total})")
        w.place(w.label())
