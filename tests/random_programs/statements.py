"""Random statements. Each method gives the lines of an idiom that compilers get wrong."""

from contextlib import contextmanager

from tests.random_programs.expressions import Expressions
from tests.random_programs.world import (
    CELL,
    INT,
    INTS,
    MAX,
    MIN,
    NODE,
    NODES,
    OP,
    PAIR,
    literal,
    wrapped,
)


def braced(head, lines):
    return [f"{head} {{", *(f"  {line}" for line in lines), "}"]


class Statements(Expressions):
    def __init__(self, world, budget, result, may_call_pointers=True):
        super().__init__(world, budget, may_call_pointers)
        self.result = result  # None in `main`, which must not return early
        self.scratch = {}  # the variables that idioms keep to themselves, with their types
        self.step = None  # what a `continue` must do first, inside a loop

    def private(self, prefix, type_=INT):
        name = f"{prefix}{len(self.scratch)}"
        self.scratch[name] = type_
        return name

    def block(self, size):
        """Statements that take about `size` lines."""
        lines = []
        while len(lines) < size:
            forms = {self.assign: 8, self.store: 5, self.point: 2, self.link: 2, self.show: 2}
            forms |= {self.rotate: 1, self.alias: 2, self.guarded_trap: 1, self.leave: 1.5}
            room = size - len(lines)
            if room >= 3:
                forms[self.branch] = 6
            if room >= 3 and self.affords(300):
                forms |= {self.loop: 10, self.sweep: 4, self.grow: 2, self.chase: 2}
            lines += self.world.pick(forms)(room)
        return lines

    def assign(self, room):
        x = self.variable(INT)
        start = self.world.choice(("", f"{x} + ", f"{x} - ", f"{x} * 3 + "))
        return [f"{x} = {start}{self.int(self.world.randint(1, 3))};"]

    def store(self, room):
        place = self.int_place()
        start = f"{place} + " if "(" not in place and self.world.chance(0.4) else ""
        return [f"{place} = {start}{self.int()};"]

    def point(self, room):
        type_ = self.world.choice([t for t, names in self.variables.items() if names])
        return [f"{self.variable(type_)} = {self.of(type_)};"]

    def link(self, room):
        """Store a reference, often of a young object into an old one."""
        places = []
        for p in self.variables[NODE]:
            places += [(f"{p}.next", NODE), (f"{p}.cell", CELL), (f"{p}.items", INTS)]
            places += [(f"{p}.op", OP)] * self.may_call_pointers
        places += [(f"{q}.node", NODE) for q in self.variables[PAIR]]
        places += [(f"{a}[{self.index()}]", NODE) for a in self.variables[NODES]]
        if not places:
            return self.assign(room)
        place, type_ = self.world.choice(places)
        value = self.reference(type_)
        if place.endswith(("next", "]")) and self.world.chance(0.2):
            value = f"{self.condition(0)} ? nil : {value}"
        return [f"{place} = {value};"]

    def show(self, room):
        return [f"print_num({self.int()});"]

    def rotate(self, room):
        """In a loop this is a cycle of phi functions."""
        type_ = self.world.choice([t for t, names in self.variables.items() if names])
        names = self.variables[type_]
        ring = self.world.sample(names, min(len(names), self.world.randint(2, 5)))
        spare = self.private("t", type_)
        return [
            " ".join(f"{a} = {b};" for a, b in zip([spare, *ring], [*ring, spare], strict=True))
        ]

    def alias(self, room):
        """Read a place again after a store or a call that may have changed it."""
        types = [type_ for type_ in (CELL, INTS, NODE, PAIR) if self.variables[type_]]
        if not types:
            return self.assign(room)
        type_, x = self.world.choice(types), self.variable(INT)
        place = self.place_in(self.variable(type_), type_)
        first = self.world.choice((f"{place} = {self.int(1)};", f"{x} = {place};"))
        call = self.call_of(INT, 0) if self.world.chance(0.4) else None
        between = call or f"{self.place_in(self.reference(type_), type_)} = {self.int(1)}"
        return [f"{first} {between}; {x} = {x} * 5 + {place};"]

    def guarded_trap(self, room):
        """What would panic if it were moved out of its guard."""
        world, x, y = self.world, self.variable(INT), self.leaf()
        array, p = self.reference(INTS, 0), self.private("maybe", NODE)
        forms = (
            f"if {y} != 0 {{ {x} = {x} + 1000 / {y}; }}",
            f"if 0 <= {y} and {y} < {world.size} {{ {x} = {x} + {array}[{y}]; }}",
            f"{p} = {self.reference(NODE, 0)}.next; if {p} != nil {{ {x} = {x} + {p}.a; }}",
            f"while {self.hidden(0)} > 0 {{ {x} = {p}.b + {array}[-1] / 0; }}",
            f"if {y} > 0 and {y} < 40 {{ {x} = {x} + [int; {y}][{y} - 1]; }}",
        )
        return [world.choice(forms)]

    def leave(self, room):
        exits = ["break;", f"{self.step} continue;".strip()] if self.step is not None else []
        if self.result and self.world.chance(0.4):
            exits.append(f"return {self.of(self.result, 1)};")
        if not exits:
            return self.assign(room)
        # An exit that is always taken would hide the rest of the code.
        guard = f"{self.below(4)} == 1" if self.world.chance(0.6) else self.condition()
        return [f"if {guard} {{ {self.world.choice(exits)} }}"]

    def branch(self, room):
        world = self.world
        lines = braced(f"if {self.condition()}", self.block(world.randint(1, min(5, room - 2))))
        while len(lines) < room and world.chance(0.3):
            lines[-1:] = braced(f"}} else if {self.condition()}", self.block(1))
        if world.chance(0.6):
            lines[-1:] = braced("} else", self.block(world.randint(1, 2)))
        return lines

    # Loops

    @contextmanager
    def inside(self, counter, values, step):
        outer = self.counters, self.times, self.step
        self.counters = {**self.counters, counter: values}
        self.times, self.step = self.times * len(values), step
        self.spend(6)
        yield
        self.counters, self.times, self.step = outer

    def counted(self, trips, body):
        """A loop of at most `trips` passes, up or down, perhaps around the end of the ints."""
        world, i = self.world, self.private("i")
        stride = world.choice((1, 1, 1, 1, -1, -1, 2, -2, 3))
        start = 0 if stride > 0 else -stride * (trips - 1)
        if world.chance(0.3):
            start += world.choice((1, -1, 2))
        elif world.chance(world.wildness):
            edge = world.choice((MAX, MIN, 1 << 31, 1 << 32))
            start = wrapped(edge - stride * world.choice((trips, trips - 1, 1)))
        values = [wrapped(start + stride * n) for n in range(trips + 1)]
        test = self.loop_test(i, values, stride)
        step = f"{i} = {i} {'+' if stride > 0 else '-'} {abs(stride)};"
        if world.chance(0.2):
            with self.inside(i, values[1:], ""):
                lines = [step, *body(i)]
        else:
            with self.inside(i, values[:-1], step):
                lines = [*body(i), step]
        first = f"{i} = {self.hidden(start) if world.chance(0.2) else literal(start)};"
        if world.chance(0.1):
            return braced(f"{first} while 1", [f"if not ({test}) {{ break; }}", *lines])
        return braced(f"{first} while {test}", lines)

    def loop_test(self, i, values, stride):
        """A condition that fails at the last of `values`, or sooner."""
        world, start, last, stop = self.world, values[0], values[-2], values[-1]
        if stop - start != stride * (len(values) - 1) or world.chance(0.15):
            return f"{i} != {self.hidden(stop)}"
        onward, backward = ("<", ">") if stride > 0 else (">", "<")
        if start == 0 and stride == 1 and world.chance(0.3):
            return f"{i} < {stop} - {self.below(stop + 1)}"
        forms = (
            f"{i} {onward} {self.hidden(stop)}",
            f"{i} {onward}= {self.hidden(last)}",
            f"{self.hidden(stop)} {backward} {i}",
        )
        return world.choice(forms)

    def trips(self, wanted):
        return max(1, min(wanted, (self.budget - self.cost) // (self.times * 60)))

    def loop(self, room):
        size = self.world.randint(1, min(9, room))
        trips = self.world.choice((1, 2, 3, 5, self.world.size, self.world.size, 12))
        return self.counted(self.trips(trips), lambda i: self.block(size))

    def sweep(self, room):
        """A tight loop over arrays that may be the same one."""

        def body(i):
            a, b, x = self.reference(INTS, 0), self.reference(INTS, 0), self.variable(INT)
            store = f"{a}[{self.index()}] = {b}[{self.index()}] + {self.int(1)};"
            return [store, f"{x} = {x} * 3 + {a}[{self.index()}];"][self.world.choice((0, 0, 1)) :]

        return self.counted(self.trips(max(1, self.world.size - self.world.randrange(2))), body)

    def grow(self, room):
        """Lengthen a live list, and make garbage beside it."""
        if not self.variables[NODE]:
            return self.sweep(room)

        def body(i):
            p, junk = self.variable(NODE), self.private("junk", INTS)
            self.spend(45)
            return [
                f"{junk} = [int; {self.world.randint(1, 300)}]; {p} = node({self.int(1)}, {p});"
            ]

        return self.counted(self.trips(self.world.randint(2, 10)), body)

    def chase(self, room):
        """Follow a list, which may be a ring, for a few steps."""
        p, x = self.private("maybe", NODE), self.variable(INT)

        def body(i):
            visit = f"if {p} == nil {{ break; }} {x} = {x} * 7 + {p}.a; {p}.b = {self.int(1)};"
            return [visit, f"{p} = {p}.next;", *self.block(1)]

        return [f"{p} = {self.reference(NODE)};", *self.counted(self.trips(6), body)]
