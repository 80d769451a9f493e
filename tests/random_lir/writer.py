"""The types of one random program, and the variables and lines of one of its functions.

The variables of a function keep three promises, so that it seldom panics: no reference is nil, no
array is empty, and no inner pointer is stale. Temporaries promise nothing.
"""

import math
import sys
from collections import defaultdict
from contextlib import contextmanager

from dragonet.lir import ANY, BYTES, FLOAT, INT, VOID, Array, Pointer, Signature, Struct
from dragonet.lir.types import is_object_pointer
from tests.random_programs import world

INTS = Array(INT)

# Each program has about half of these, so that none crowds out another (swarm testing).
FEATURES = (
    "bits", "floats", "any", "globals", "void", "switch", "tail calls", "computed panics", "exports"
)  # fmt: skip
_FLOAT_EDGES = (
    *(0.0, math.inf, math.nan) * 3, math.ulp(0), sys.float_info.min, sys.float_info.max,
    math.nextafter(0.5, 0), 2.0**31, 2.0**52 - 0.5, 2.0**53, math.nextafter(2**63, 0), 2.0**63,
    2.0**64, 1e-5, 1e-4, 1e15, 1e16, 1e23,
)  # fmt: skip


class World(world.World):
    def __init__(self, seed):
        super().__init__(seed)
        self.features = {feature for feature in FEATURES if self.chance(0.5)}
        self.risk = self.choice((0, 0, 0, 0.02, 0.1))  # the share of guards that are left out
        records = [Struct(f"s{number}") for number in range(self.randint(1, 2))]
        self.types = [*map(Pointer, records), *self.sample((INTS, INTS, BYTES, Pointer(INT)), 2)]
        self.types += [FLOAT] * self.has("floats") + [ANY] * self.has("any")
        for _ in range(self.randint(0, 2)):
            self.types.append(self.choice((Array, Array, Pointer))(self.choice(self.types)))
        self.functions = {}  # by signature; each may call those of earlier signatures
        self.costs = {}  # by signature, a bound on the instructions of one call
        signatures = self.choice((1, 2, 3) if self.has("tail calls") else (0, 0, 1, 1, 2))
        most = 26 if self.has("floats") else 12  # more of each class than go in registers
        while len(self.functions) < signatures:
            count = self.choice((0, 1, 2, 3, self.randint(4, 12), self.randint(4, most)))
            signature = Signature([INT, *(self.type() for _ in range(count))], self.result())
            if signature not in self.functions:
                twins = range(self.choice((1, 1, 1, 2, 2, 5)))
                self.functions[signature] = [
                    f"f{len(self.functions)}{self.choice('._')}{n}" for n in twins
                ]
                self.types += [Pointer(signature)] * self.chance(0.5)
        self.structs = {}
        for record in records:
            fields = [self.type() for _ in range(self.choice((0, 1, 2, 4, 9)))]
            fields.insert(self.randint(0, len(fields)), INT)
            self.structs[record] = {f"m{number}": type_ for number, type_ in enumerate(fields)}
        count = self.randint(1, 5) * self.has("globals")
        self.globals = {f"g{number}": self.type() for number in range(count)}
        # What an `$any` may point to. Some differ in nothing but their names.
        self.objects = [t for t in (*self.types, Pointer(INT)) if is_object_pointer(t)]
        if self.has("any"):
            self.structs[Struct("twin")] = self.structs[records[0]]
            self.objects += [Pointer(Struct("twin")), Pointer(ANY), Pointer(self.type())]

    def has(self, feature):
        return feature in self.features

    def type(self):
        if self.has("floats") and self.chance(0.35):
            return FLOAT
        return INT if self.chance(0.55) else self.choice(self.types)

    def result(self):
        if self.functions and self.has("tail calls") and self.chance(0.7):
            return self.choice(list(self.functions)).result
        return VOID if self.has("void") and self.chance(0.4) else self.type()

    def float(self):
        if self.chance(2 * self.wildness):
            return self.choice((1, -1)) * self.choice(_FLOAT_EDGES)
        return self.choice((0.0, 1.0, -1.0, 2.0, 0.5, 0.1, -2.5, 3.0, self.uniform(-99, 99)))


class Writer:
    def __init__(self, world, parameters, budget):
        self.world = world
        self.declared = {}  # every name, with its type
        self.variables = defaultdict(list)  # by type
        self.inner = {}  # the inner pointers that outlive their block, each with a way to set it
        self.parameters = [self.new_variable(type_) for type_ in parameters]
        self.lines = ["entry:"]
        self.labels = 0
        self.counters = []  # of the enclosing counted loops
        self.budget, self.cost = budget, 0
        self.times = 1  # how often the code being written may run in one call

    def emit(self, line):
        self.lines.append(f"  {line}")
        self.cost += self.times

    def affords(self, cost):
        return self.cost + self.times * cost <= self.budget

    # Names

    def temporary(self, type_=INT):
        name = f"v{len(self.declared)}"
        self.declared[name] = type_
        return name

    def new_variable(self, type_):
        self.variables[type_].append(self.temporary(type_))
        return self.variables[type_][-1]

    def variable(self, type_=INT):
        return self.world.choice(self.variables[type_])

    def some(self, wanted):
        """A variable whose type passes a test, or None."""
        names = [name for t, names in self.variables.items() if wanted(t) for name in names]
        return self.world.choice(names) if names else None

    def compute(self, text, type_=INT):
        name = self.temporary(type_)
        self.emit(f"{name} = {text}")
        return name

    def constant(self, value):
        return self.compute(f"$const {value}")

    def arith(self, operator, left, right):
        return self.compute(f"$arith {operator} {left} {right}", self.declared[left])

    def compare(self, relation, left, right):
        return self.compute(f"$cmp {relation} {left} {right}")

    def int(self):
        """An operand."""
        if self.counters and self.world.chance(0.3):
            return self.world.choice(self.counters)
        return self.variable() if self.world.chance(0.7) else self.constant(self.world.constant())

    def float_constant(self, value):
        return self.compute(f"$float_const {value}", FLOAT)

    def unary(self, operator, operand):
        return self.compute(f"$unary {operator} {operand}", INT if operator == "to_int" else FLOAT)

    def float(self):
        """An operand."""
        if self.world.chance(0.7):
            return self.variable(FLOAT)
        return self.float_constant(self.world.float())

    def safepoint(self, text, type_=INT):
        """An allocation or a call, which leaves every inner pointer to be set again."""
        name = self.emit(text) if type_ is VOID else self.compute(text, type_)
        for pointer, source in self.inner.items():
            self.emit(f"{pointer} = {source}")
        return name

    # Control

    def label(self):
        self.labels += 1
        return f"b{self.labels}"

    def place(self, label):
        self.lines.append(f"{label}:")

    @contextmanager
    def when(self, *tests):
        """The code inside runs if no test is 0."""
        after = self.label()
        for test in tests:
            passed = self.label()
            self.emit(f"$branch {test} {passed} {after}")
            self.place(passed)
        yield
        self.emit(f"$jump {after}")
        self.place(after)

    def guard(self, *tests):
        """As `when`, but now and then without the tests, so that the code may panic."""
        return self.when() if self.world.chance(self.world.risk) else self.when(*tests)

    @contextmanager
    def counting(self, bound, most):
        """A loop whose counter takes each value below `bound`, which is at most `most`."""
        head, up = self.label(), self.world.chance(0.7)
        counter = self.constant(0) if up else self.arith("sub", bound, self.constant(1))
        self.emit(f"$jump {head}")
        self.place(head)
        test = ("lt", counter, bound) if up else ("gte", counter, self.constant(0))
        outer, self.times = self.times, self.times * max(1, most)
        self.counters.append(counter)
        with self.when(self.compare(*test)):
            yield counter
            self.emit(f"{counter} = $arith {'add' if up else 'sub'} {counter} {self.constant(1)}")
            self.emit(f"$jump {head}")
            self.place(self.label())  # nothing reaches it
        self.counters.pop()
        self.times = outer
