"""Random functions. Each calls only earlier ones, or itself with a smaller first argument."""

from tests.random_programs.panics import panic
from tests.random_programs.statements import Statements, braced
from tests.random_programs.world import CELL, INT, INTS, NODE, NODES, OP, PAIR, REFERENCES, Callee

_PREFIXES = {INT: "x", CELL: "c", INTS: "a", NODE: "p", PAIR: "q", NODES: "ps", OP: "op"}
_PANIC_SHARE = 0.2


def program(world):
    lines = [world.prelude()]
    for number in range(world.randint(0, 2)):
        lines += op(world, f"g{number}")
    count = world.randint(2, 3)
    for number in range(count):
        kind = world.pick({plain: 5, recursive: 2, mutually_recursive: 1})
        lines += kind(world, f"f{number}", size=34 // count)
    return "\n".join([*lines, *main(world)]) + "\n"


class Function(Statements):
    def __init__(self, world, name, parameters, result, budget, may_call_pointers=True):
        super().__init__(world, budget, None if name == "main" else result, may_call_pointers)
        self.name, self.types, self.returns = name, parameters, result
        self.parameters = [self.declare(type_) for type_ in parameters]
        self.locals = []

    def declare(self, type_):
        name = f"{_PREFIXES[type_]}{len(self.variables[type_])}"
        self.variables[type_].append(name)
        return name

    def add_locals(self, ints, references):
        for type_ in (*[INT] * ints, *references):
            if type_ != INT:
                value = self.reference(type_) if self.variables[type_] else None
                value = f" = {value if self.world.chance(0.5) and value else self.fresh(type_)}"
            elif self.variables[INT]:
                value = f" = {self.int(1)}" if self.world.chance(0.85) else ""
            else:
                value = f" = {self.leaf()}"
            self.locals.append(f"{self.declare(type_)}: {type_}{value}")

    def checksum(self):
        """An int that keeps every variable alive."""
        reads = {INT: "{}", CELL: "{}.*", INTS: "{}[0]", NODE: "{}.a", PAIR: "{}.b"}
        terms = [reads[t].format(name) for t in reads for name in self.variables[t]]
        self.spend(3 * len(terms))
        return " + ".join(f"{term} * {2 * n + 1}" for n, term in enumerate(terms))

    def ending(self):
        if self.returns == INT:
            return [f"return {self.checksum()};"]
        return [f"print_num({self.checksum()});", f"return {self.reference(self.returns)};"]

    def lines(self, body):
        listed = (f"{name}: {t}" for name, t in zip(self.parameters, self.types, strict=True))
        declared = [*self.locals, *(f"{name}: {t}" for name, t in self.scratch.items())]
        let = [f"let {', '.join(declared)};"] if declared else []
        return braced(f"fn {self.name}({', '.join(listed)}) -> {self.returns}", [*let, *body])

    def callee(self, calls=1, depth=None):
        return Callee(self.name, self.types, self.returns, calls * (self.cost + 5), depth)


def _parameters(world, most=14):
    count = min(most, world.choice((0, 1, 2, 3, 4, world.randint(5, 9), world.randint(7, 14))))
    return [INT if world.chance(0.6) else world.choice(REFERENCES) for _ in range(count)]


def _result(world):
    return INT if world.chance(0.75) else world.choice(REFERENCES)


def op(world, name):
    """A small function for pointers to point at."""
    f = Function(world, name, [INT, INT], INT, budget=100, may_call_pointers=False)
    body = [*f.block(world.randint(0, 1)), f"return {f.int()};"]
    world.ops.append(f.callee())
    return f.lines(body)


def plain(world, name, size):
    f = Function(world, name, _parameters(world), _result(world), world.choice((600, 3000)))
    ints = world.choice((1, 2, 4, world.randint(8, 20)))
    f.add_locals(ints, world.choices(REFERENCES, k=world.choice((0, 1, 2, 3, 7))))
    body = [*f.block(world.randint(size // 2, size + 3)), *f.ending()]
    world.callees.append(f.callee())
    return f.lines(body)


def _descending(world, name, result):
    """A function whose first parameter is the depth that is left, which it never assigns."""
    f = Function(world, name, [INT, INT, *_parameters(world, most=12)], result, budget=200)
    f.parameters[0] = "depth"
    f.variables[INT][0] = f.parameters[1] = "x0"
    f.variables[INT].remove("x1")
    f.counters["depth"] = [0, 1 << 32]  # readable, but no index
    return f


def _descend(f, g):
    """A call from `f` to `g`, which mostly shuffles the parameters of `f`."""
    arguments = [f.of(type_, f.world.choice((0, 0, 1))) for type_ in g.types[1:]]
    return f"{g.name}({', '.join(['depth - 1', *arguments])})"


def _base_case(f):
    return f"if depth <= 0 {{ {' '.join(f.ending())} }}"


def recursive(world, name, size):
    f = _descending(world, name, _result(world))
    body = [_base_case(f), *f.block(world.randint(0, size // 2))]
    forms = ["{call}", "{call}", "{test} ? {call} : {other}"]
    if f.returns == INT:
        forms += ["{x} + {call}", "{call} * {x}", "{x} - {call}", "{call} + {other}"]
    form = world.choice(forms)
    result = form.format(call=_descend(f, f), other=_descend(f, f), test=f.condition(), x=f.int(1))
    if form == "{call} + {other}":
        world.callees.append(f.callee(calls=15, depth=3))
    else:
        depth = max(2, min(40, 1200 // f.cost))
        world.callees.append(f.callee(depth + 1, depth))
    return f.lines([*body, f"return {result};"])


def mutually_recursive(world, name, size):
    """Two functions that end in calls of each other, with different numbers of arguments."""
    result = _result(world)
    f, g = _descending(world, name, result), _descending(world, f"{name}_back", result)
    lines = []
    for caller, callee in ((f, g), (g, f)):
        body = [_base_case(caller), *caller.block(1), f"return {_descend(caller, callee)};"]
        lines += caller.lines(body)
    f.cost = max(f.cost, g.cost)
    world.callees.append(f.callee(calls=8, depth=7))
    return lines


def main(world):
    f = Function(world, "main", [], INT, budget=25_000)
    references = [NODE, INTS, CELL, *world.choices(REFERENCES, k=world.randint(1, 5))]
    f.add_locals(world.choice((3, 6, 16)), references)
    body = []
    for callee in world.callees:
        body += f.block(world.randint(3, 9))
        body.append(f"{_target(f, callee.result)} = {f.call_to(callee, 1)};")
        body[-1] += f" print_num({f.checksum()});"
    body += _dump(f)
    if world.chance(_PANIC_SHARE):
        body += panic(f)
    return f.lines([*body, *f.ending()])


def _target(f, type_):
    return f.variable(type_) if f.variables[type_] else f.private("result", type_)


def _dump(f):
    """Print all that the variables can reach."""
    i, variables = f.private("i"), f.variables
    values = [*variables[INT], *(f"{c}.*" for c in variables[CELL])]
    values += [f"digest({p}, 20)" for p in variables[NODE]]
    values += [f"mix({q}.a + digest({q}.node, 3), {q}.b)" for q in variables[PAIR]]
    elements = [f"{a}[{i}]" for a in variables[INTS]]
    elements += [f"digest({ps}[{i}], 2)" for ps in variables[NODES]]
    shown, each = (" ".join(f"print_num({v});" for v in listed) for listed in (values, elements))
    return [shown, f"while {i} < {f.world.size} {{ {each} {i} = {i} + 1; }}"]
