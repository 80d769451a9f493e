"""Random expressions of a given type, which cannot panic, over the variables of one function."""

from collections import defaultdict

from tests.random_programs.world import CELL, INT, INTS, NODE, NODES, OP, PAIR, literal, wrapped

RELATIONS = ("<", "<=", ">", ">=", "==", "!=")


class Expressions:
    def __init__(self, world, budget, may_call_pointers=True):
        self.world = world
        self.may_call_pointers = may_call_pointers
        self.variables = defaultdict(list)  # by type; each may be assigned
        self.counters = {}  # of the enclosing loops, with the values that each may have
        self.seen = []  # int expressions to say again, for value numbering to find
        self.budget = budget
        self.cost = 0
        self.times = 1  # how often the code being written may run in one call

    def affords(self, cost):
        return self.cost + self.times * cost <= self.budget

    def spend(self, cost):
        self.cost += self.times * cost

    def variable(self, type_):
        return self.world.choice(self.variables[type_])

    def of(self, type_, depth=2):
        return self.int(depth) if type_ == INT else self.reference(type_, depth)

    # Integers

    def int(self, depth=2):
        self.spend(1)
        if depth <= 0 or self.world.chance(0.15):
            return self.leaf()
        forms = {
            self.arithmetic: 10,
            self.scaled: 3,
            self.quotient: 2,
            self.remainder: 1,
            self.guarded_quotient: 1,
            self.truth: 2,
            self.select: 2,
            self.extremum: 1,
            self.load: 7,
            self.call: 2,
            self.call_through_pointer: 1,
            self.again: 2,
        }
        return self.world.pick(forms)(depth - 1)

    def leaf(self):
        if self.counters and self.world.chance(0.3):
            return self.world.choice(list(self.counters))
        if self.variables[INT] and self.world.chance(0.75):
            return self.variable(INT)
        return literal(self.world.constant())

    def arithmetic(self, depth):
        if self.world.chance(0.08):
            return f"(-{self.int(depth)})"
        return f"({self.int(depth)} {self.world.choice('++--*')} {self.int(depth)})"

    def scaled(self, depth):
        factor = self.world.choice((2, 3, 4, 5, 8, 9, -1, self.world.constant()))
        return f"({self.int(depth)} + {self.leaf()} * {literal(factor)} + {self.leaf()})"

    def quotient(self, depth):
        return f"({self.int(depth)} / {literal(self.world.divisor())})"

    def remainder(self, depth):
        x, n = self.leaf(), literal(self.world.divisor())
        return f"({x} - {x} / {n} * {n})"

    def guarded_quotient(self, depth):
        x, d = self.int(depth), self.leaf()
        forms = (f"({x} / ({d} or -1))", f"({d} ? {x} / {d} : 1)", f"({d} != 0 and {x} / {d})")
        return self.world.choice(forms)

    def truth(self, depth):
        return f"({self.condition(depth)})"

    def select(self, depth):
        return f"({self.condition(depth)} ? {self.int(depth)} : {self.int(depth)})"

    def extremum(self, depth):
        x, y = self.leaf(), self.leaf()
        other = self.world.choice((y, y, f"-{x}"))
        return f"({x} {self.world.choice(RELATIONS)} {y} ? {x} : {other})"

    def again(self, depth):
        if not self.seen or self.world.chance(0.3):
            x, y = self.variable(INT), self.variable(INT)
            heap = [f"{p}.a" for p in self.variables[NODE]]
            heap += [f"{c}.*" for c in self.variables[CELL]]
            self.seen.append(self.world.choice([f"({x} {self.world.choice('+-*<')} {y})", *heap]))
        return self.world.choice(self.seen)

    def condition(self, depth=1):
        world = self.world
        form = world.random()
        if depth > 0 and form < 0.25:
            left, right = self.condition(depth - 1), self.condition(depth - 1)
            return f"({left}) {world.choice(('and', 'or'))} ({right})"
        if form < 0.33:
            return f"not ({self.condition(depth - 1)})"
        if form < 0.43:
            type_ = world.choice((CELL, INTS, NODE, OP))
            other = world.choice((self.reference(type_, 0), self.reference(type_, 1), "nil"))
            return f"{self.reference(type_, 0)} {world.choice(('==', '!='))} {other}"
        if form < 0.53:
            x = self.leaf()
            return f"{x} {world.choice(('-', '=='))} {x} / 2 * 2"
        if form < 0.6:
            return self.int(depth)
        return f"{self.int(depth)} {world.choice(RELATIONS)} {self.int(depth - 1)}"

    def below(self, limit):
        """A value from 0 to `limit - 1`, which the compiler cannot know."""
        self.spend(12)
        return f"wrap({self.leaf()}, {limit})"

    def hidden(self, value):
        """A constant, perhaps in a form that the compiler cannot see through."""
        if self.variables[NODE] and self.world.chance(0.5):
            excess = wrapped(value - self.world.size)
            size = f"{self.variable(NODE)}.size"
            return f"({size} + {literal(excess)})" if excess else size
        return literal(value)

    # The heap

    def load(self, depth):
        world = self.world
        if world.chance(0.12):
            x, array = self.leaf(), self.reference(INTS, 0)
            return f"({x} >= 0 and {x} < {world.size} ? {array}[{x}] : {self.leaf()})"
        if world.chance(0.1) and self.variables[NODE]:
            p = self.variable(NODE)
            return f"({p}.next != nil and {p}.next.{world.choice('ab')})"
        return self.int_place(depth)

    def int_place(self, depth=1):
        owned = [type_ for type_ in (CELL, INTS, INTS, NODE, NODE, PAIR) if self.variables[type_]]
        type_ = self.world.choice(owned or (CELL, INTS, NODE))
        return self.place_in(self.reference(type_, depth), type_)

    def place_in(self, holder, type_):
        if type_ == INTS:
            return f"{holder}[{self.index()}]"
        return f"{holder}.{'*' if type_ == CELL else self.world.choice('ab')}"

    def index(self):
        world = self.world
        if self.counters and world.chance(0.8):
            name, values = world.choice(list(self.counters.items()))
            if index := self.affine_index(name, values):
                return index
        if world.chance(0.3):
            return self.below(world.size)
        return str(world.choice((0, world.size - 1, world.randrange(world.size))))

    def affine_index(self, name, values):
        """`scale * name + offset`, which touches an end of the array, perhaps by wrapping."""
        world = self.world
        scale = world.choice((1, 1, 1, 1, 1, -1, -1, 2))
        spread = [scale * wrapped(value - values[0]) for value in values]
        if max(spread) - min(spread) >= world.size:
            return None
        first = world.choice((-min(spread), world.size - 1 - max(spread)))
        offset = wrapped(first - scale * values[0])
        term = {1: name, -1: f"-{name}", 2: f"2 * {name}"}[scale]
        if world.chance(world.wildness / 2):
            term += f" + {name} * {1 << 62} * 4"
        return f"{term} + {literal(offset)}" if offset else term

    def reference(self, type_, depth=1):
        """A pointer or an array that is not nil. Mostly it is an old one, so that names alias."""
        world = self.world
        self.spend(1)
        if self.variables[type_] and (depth <= 0 or world.chance(0.5)):
            return self.variable(type_)
        form = world.random()
        if form < 0.5 and (part := self.part(type_)):
            return part
        if depth > 0 and form < 0.65:
            arms = self.reference(type_, depth - 1), self.reference(type_, depth - 1)
            return f"({self.condition(0)} ? {arms[0]} : {arms[1]})"
        if depth > 0 and form < 0.8 and (call := self.call_of(type_, depth - 1)):
            return call
        return self.fresh(type_)

    def part(self, type_):
        """A reference of this type that is held in the heap, if one is in reach."""
        options = []
        for p in self.variables[NODE]:
            fields = {CELL: f"{p}.cell", INTS: f"{p}.items", OP: f"{p}.op"}
            options.append({**fields, NODE: f"({p}.next == nil ? {p} : {p}.next)"}.get(type_))
            if type_ == NODE and self.variables[NODES]:
                element = f"{self.variable(NODES)}[{self.world.randrange(self.world.size)}]"
                options.append(f"({element} != nil ? {element} : {p})")
        if type_ == NODE:
            options += [f"{q}.node" for q in self.variables[PAIR]]
        return self.world.choice(options) if options else None

    def fresh(self, type_):
        world, value = self.world, self.leaf()
        self.spend({INTS: 12 * world.size, NODE: 35}.get(type_, 10))
        if type_ == OP:
            return world.choice(world.ops).name
        if type_ == NODE:
            return f"node({value}, {world.choice(['nil', *self.variables[NODE]])})"
        if type_ == PAIR:
            return f"pair({value}, {self.reference(NODE, 0)})"
        length = self.hidden(world.size + world.choice((0, 0, 0, 1, 30)))
        forms = {
            CELL: (f"cell({value})", "(new int)"),
            INTS: (f"ints({value})", f"[int; {length}]"),
            NODES: (f"[&Node; {length}]",),
        }
        return world.choice(forms[type_])

    # Calls

    def call(self, depth):
        if self.world.chance(0.1):
            return f"print_num({self.int(depth)})"
        return self.call_of(INT, depth) or f"mix({self.int(depth)}, {self.leaf()})"

    def call_of(self, type_, depth):
        callees = [c for c in self.world.callees if c.result == type_ and self.affords(c.cost)]
        return self.call_to(self.world.choice(callees), depth) if callees else None

    def call_to(self, callee, depth):
        self.spend(callee.cost)
        # Calls among the arguments keep the others waiting in registers or on the stack.
        arguments = [self.of(t, depth if self.world.chance(0.3) else 0) for t in callee.parameters]
        if callee.depth is not None:
            arguments[0] = self.world.choice((str(callee.depth), self.below(callee.depth + 1)))
        name = callee.name
        if self.world.chance(0.15):
            alike = (c for c in self.world.callees if c[1:3] == callee[1:3] and c.depth is None)
            other = self.world.choice([callee, *(c for c in alike if c.cost <= callee.cost)])
            name = f"({self.condition(0)} ? {name} : {other.name})"
        return f"{name}({', '.join(arguments)})"

    def call_through_pointer(self, depth):
        cost = max(op.cost for op in self.world.ops)
        # An op that called through a pointer could call itself.
        if not (self.may_call_pointers and self.affords(cost)):
            return self.arithmetic(depth)
        self.spend(cost)
        callee = self.reference(OP, 1) + self.world.choice(("", "", ".*"))
        return f"{callee}({self.int(depth)}, {self.int(depth)})"
