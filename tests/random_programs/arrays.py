"""Small cflat programs about arrays: made inside loops, short, and as long as a counter says.

The generator knows every value that a counter, a bound or a length takes, though the compiler may
not. So an index can touch the very end of its array, and a test can be true by the least margin.
Few values are stored, so a compiler that overlooks a zero takes an element for a constant.
"""

import operator
from contextlib import contextmanager
from typing import NamedTuple

from tests.random_programs.statements import braced
from tests.random_programs.world import INPUT_NUMBERS, World

PRELUDE = """\
extern print_num: (int) -> int;
extern read_num: () -> int;
struct Box { value: int, items: [int] }
fn box(v: int) -> &Box { let b: &Box = new Box; b.value = v; return b; }
fn peek(a: [int], i: int, k: int) -> int { return k ? 1 - peek(a, i, k - 1) : a[i]; }
fn look(b: &Box, i: int, k: int) -> int { return k ? 1 - look(b, i, k - 1) : b.items[i]; }
fn litter(n: int) -> int {
  let a: [int], x: int;
  while n > 0 { a = [int; 3 + n / 9]; a[0] = -n; a[1] = n; a[2] = -1; x = x + a[n / 9]; n = n - 1; }
  return x;
}"""
_RELATIONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne,
}  # fmt: skip
_MOST_POINTS = 500


def generate(seed):
    world = _World(seed)
    names = [f"f{number}" for number in range(world.randint(1, 2))]
    lines = [PRELUDE]
    for name in names:
        lines += _Function(world).lines(name)
    inputs = ", ".join(f"in{n}: int = read_num()" for n in range(world.given + 1))
    body = [f"let {inputs};", *["print_num(litter(99));"] * world.chance(0.3)]
    body += [f"print_num({name}(in0, in{world.given}));" for name in names]
    return "\n".join([*lines, *braced("fn main() -> int", [*body, "return 0;"])]) + "\n"


class _World(World):
    def __init__(self, seed):
        super().__init__(seed)
        self.risk = self.choice((0, 0, 0.03))  # the share of indices that may be out of bounds
        self.stored = self.choice((["7"], ["7"], ["5", "7"], ["1", "-3", None], [None]))
        self.given = self.choice([n for n, v in enumerate(INPUT_NUMBERS) if 0 < v < 50])


class _Term(NamedTuple):
    """An int expression, with its value at each point: each time that the code may run."""

    text: str
    values: list[int]

    def plus(self, offset):
        text = f"{self.text} {'-' if offset < 0 else '+'} {abs(offset)}" if offset else self.text
        return _Term(text, [value + offset for value in self.values])

    def modulo(self, n):
        text = f"({self.text})"
        return _Term(f"{text} - {text} / {n} * {n}", [value % n for value in self.values])

    def at(self, points):
        return _Term(self.text, [self.values[point] for point in points])


class _Function:
    def __init__(self, world):
        self.world = world
        self.declared = {"x": "int", "home": "&Box = new Box"}
        self.terms = [_Term("size", [INPUT_NUMBERS[world.given]])]  # the innermost last
        self.arrays = []  # each name with its length, the newest last
        self.depth = 0

    def lines(self, name):
        body = [*self.block(self.world.chance(0.3)), *self.loop()]
        body += self.show() if self.arrays else []
        declared = ", ".join(f"{variable}: {type_}" for variable, type_ in self.declared.items())
        head = f"fn {name}(zero: int, size: int) -> int"
        return braced(head, [f"let {declared};", *body, "return x;"])

    def declare(self, prefix, type_="int"):
        name = f"{prefix}{len(self.declared)}"
        self.declared[name] = type_
        return name

    def recent(self, items):
        return items[-1] if self.world.chance(0.6) else self.world.choice(items)

    # Expressions

    def constant(self, value):
        return _Term(str(value), [value] * len(self.terms[0].values))

    def term(self, unlike=None):
        """Mostly it has no variable of `unlike`, so that comparing the two does not fold."""
        world = self.world
        varying = self.terms[1:] if world.chance(0.7) else self.terms
        others = [term for term in varying if not unlike or term.text not in unlike.text]
        term = self.recent(others or self.terms)
        if world.chance(0.1):
            return self.constant(world.choice((0, 1, 2, 2, 3, 4, 8, 9)))
        if world.chance(0.1) and min(term.values) >= 0:
            return term.modulo(world.choice((2, 2, 3)))
        if world.chance(0.1) and (other := world.choice(self.terms)) is not term:
            values = list(map(operator.sub, other.values, term.values))
            return _Term(f"{other.text} - ({term.text})", values)
        return term

    def index(self, length):
        """A term that is moved no further than it must be to lie within an array."""
        for _ in range(4):
            term = self.term(unlike=length if self.world.chance(0.6) else None)
            least = -min(term.values)
            most = min(map(operator.sub, length.values, term.values)) - 1
            if most < least <= 0 and min(length.values) > 1 and self.world.chance(0.8):
                return term.modulo(min(length.values)).text
            if least <= most:
                slip = self.world.choice((1, -1)) * self.world.chance(self.world.risk)
                offset = self.world.choice((least, most, max(least, min(0, most))))
                return term.plus(offset + slip).text
        return self.world.choice(("0", "zero", length.plus(-1).text))

    def test(self, seldom=False):
        """A comparison whose result a change of one would alter. It holds `seldom`, or never."""
        world = self.world
        right = self.recent(self.arrays)[1] if self.arrays and world.chance(0.8) else self.term()
        left = self.term(unlike=right)
        gaps = list(map(operator.sub, right.values, left.values))
        for _ in range(20):
            offset = world.choice((min(gaps), max(gaps))) + world.choice((0, 0, 0, 1, -1))
            relation = world.choice(list(_RELATIONS))
            holds = [_RELATIONS[relation](offset, gap) for gap in gaps]
            if not seldom or not any(holds[: (len(holds) + 1) // 2]):
                break
        if world.chance(0.3):
            return f"{left.text} {relation} {right.plus(-offset).text}"
        return f"{left.plus(offset).text} {relation} {right.text}"

    def value(self, array):
        value = self.world.choice(self.world.stored)
        if value is None:
            value = self.world.choice((self.term().text, "x", f"{self.element()} + 1"))
        return value if self.declared[array] == "[int]" else f"box({value})"

    def element(self, array=None, index=None):
        array, length = array or self.recent(self.arrays)
        index = index or self.index(length)
        if self.declared[array] != "[int]":
            return f"({array}[{index}] == nil ? -1 : {array}[{index}].value)"
        return f"peek({array}, {index}, 2)" if self.world.chance(0.08) else f"{array}[{index}]"

    # Statements

    def block(self, count):
        lines = []
        for _ in range(count):
            forms = {self.allocate: 4 if self.arrays else 99, self.leave: 2 * bool(self.depth)}
            if self.arrays:
                forms |= {
                    self.store: 4,
                    self.update: 1,
                    self.read: 4,
                    self.share: 1,
                    self.branch: 1,
                }
                forms |= {self.fill: 2, self.show: 2}
            if self.depth < 2:
                forms[self.loop] = 1
            lines += self.world.pick(forms)()
        return lines

    def allocate(self):
        """A new array, and a few steps with it while it is new."""
        length = (
            self.constant(self.world.choice((1, 2, 2, 3, 4, 8)))
            if self.world.chance(0.3)
            else self.term()
        )
        length = length.plus(max(0, 1 - min(length.values)) + self.world.choice((0, 0, 0, 1)))
        element = "&Box" if self.world.chance(0.2) else "int"
        name = self.declare("a", f"[{element}]")
        self.arrays.append((name, length))
        lines = [f"{name} = [{element}; {length.text}];"]
        if self.world.chance(0.15):
            fills = [line for _ in range(self.world.randint(1, 2)) for line in self.fill()]
            return [*lines, *fills, *self.show()]
        steps = {self.update: 0.4, self.store: 0.6, self.leave: 0.6, self.read: 0.4}
        for step, share in steps.items():
            lines += step() if self.world.chance(share) else []
        return lines + (self.show() if self.world.chance(0.7) else self.read())

    def store(self):
        array, length = self.recent(self.arrays)
        return [f"{array}[{self.index(length)}] = {self.value(array)};"]

    def update(self):
        """Compute one element from another, which may be the same one."""
        array, length = self.recent(self.arrays)
        if self.declared[array] != "[int]":
            return self.store()
        fixed = self.world.randrange(min(length.values))
        target = self.world.choice((fixed, fixed, self.index(length)))
        return [f"{array}[{target}] = {array}[{self.index(length)}] + 1;"]

    def read(self):
        return [self.world.choice(("print_num({});", "x = x * 3 + {};")).format(self.element())]

    def share(self):
        """Give an array a second name: in the heap, or that of an array that is no longer."""
        (array, length), (other, least) = self.recent(self.arrays), self.world.choice(self.arrays)
        is_alike = other != array and self.declared[other] == self.declared[array]
        if is_alike and all(map(operator.ge, length.values, least.values)):
            return [f"{other} = {self.test()} ? {array} : {other};"]
        if self.declared[array] != "[int]":
            return self.read()
        index = self.index(length)
        return [f"home.items = {array};", *self.store(), f"x = x + look(home, {index}, 2);"]

    def leave(self):
        way = self.world.choice(("return x;", "return -1;", *["break;"] * bool(self.depth)))
        return [f"if {self.test(seldom=True)} {{ {way} }}"]

    def branch(self):
        test = self.test() if self.world.chance(0.7) else f"{self.element()} > 0"
        with self.scope():
            return braced(f"if {test}", self.block(self.world.randint(1, 2)))

    def fill(self):
        """Store to each element, or to all but one."""
        array, length = self.recent(self.arrays)
        first, fewer = (int(self.world.chance(0.12)) for _ in range(2))

        def body(counter):
            store = f"{array}[{counter}] = {self.value(array)};"
            before, after = (self.block(self.world.chance(0.2)) for _ in range(2))
            return [*before, store, *after]

        return self.counted(first, length.plus(-fewer), body)

    def show(self):
        array = self.recent(self.arrays)
        return self.counted(0, array[1], lambda i: [f"print_num({self.element(array, i)});"])

    def loop(self):
        bound = self.term().plus(self.world.choice((0, 1, 3)))
        if not self.depth and self.world.chance(0.5):
            bound = self.world.choice((self.terms[0], self.terms[0].plus(6), self.constant(20)))
        return self.counted(0, bound, lambda _: self.block(self.world.randint(1, 3)), paired=True)

    @contextmanager
    def scope(self):
        outer = self.terms, self.arrays, self.depth
        self.terms, self.arrays = self.terms.copy(), self.arrays.copy()
        yield
        self.terms, self.arrays, self.depth = outer

    def counted(self, first, bound, body, paired=False):
        """A loop from `first` up to `bound`, or back. If `paired`, it may have two counters."""
        world, up = self.world, self.world.chance(0.75)
        trips = [(at, n) for at, end in enumerate(bound.values) for n in range(first, end)]
        if not 0 < len(trips) <= _MOST_POINTS:
            return []
        trips.sort(key=lambda trip: (trip[0], trip[1] if up else -trip[1]))
        i, (points, values) = self.declare("i"), zip(*trips, strict=True)
        start = str(first) if up else bound.plus(-1).text
        setup, step = f"{i} = {start};", f"{i} = {i} {'+' if up else '-'} 1;"
        with self.scope():
            self.depth += 1
            self.terms = [term.at(points) for term in self.terms]
            self.arrays = [(name, length.at(points)) for name, length in self.arrays]
            counters = [_Term(i, list(values))]
            if paired and world.chance(0.7):
                j, lead = self.declare("j"), world.choice((1, 1, 2))
                setup += f" {j} = {start} + {lead};"
                step += f" {j} = {j} {'+' if up else '-'} 1;"
                counters.insert(world.randrange(2), _Term(j, [value + lead for value in values]))
            self.terms += counters
            lines = [*body(i), step]
        tests = (f"{i} < {bound.text}", f"{i} <= {bound.plus(-1).text}")
        test = world.choice(tests if up else (f"{i} >= {first}", f"{i} > {first - 1}"))
        if world.chance(0.15):
            lines.append(f"if not ({test}) {{ break; }}")
            return braced(f"{setup} if {test}", braced("while 1", lines))
        return braced(f"{setup} while {test}", lines)
