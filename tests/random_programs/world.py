"""What all the functions of one random program share: types, helpers, and the dice."""

import random
from typing import NamedTuple

MIN, MAX = -(1 << 63), (1 << 63) - 1

# What a program finds on its standard input. It may count on these values; the compiler cannot.
INPUT_NUMBERS = (0, 0, 5, 1, 3, 2, 9, -1, 36, MAX, 4, -7, 1 << 32, MIN, 255, 1000003)
INPUT = " ".join(map(str, INPUT_NUMBERS * 20)).encode()

INT, CELL, INTS, NODE, PAIR = "int", "&int", "[int]", "&Node", "&Pair"
NODES, OP = "[&Node]", "&(int, int) -> int"
REFERENCES = (CELL, INTS, NODE, NODE, PAIR, NODES, OP)

# Both structs have fields `a` and `b`, which must not be confused. Only `next` may be nil.
PRELUDE = """\
extern print_num: (int) -> int;
struct Node {{ a: int, b: int, cell: &int, items: [int], next: &Node, op: {op}, size: int }}
struct Pair {{ a: int, b: int, node: &Node }}
fn wrap(x: int, n: int) -> int {{ x = x - x / n * n; return x < 0 ? x + n : x; }}
fn cell(v: int) -> &int {{ let c: &int = new int; c.* = v; return c; }}
fn ints(v: int) -> [int] {{
  let a: [int] = [int; {size}], i: int;
  while i < {size} {{ a[i] = v + i * i; i = i + 1; }}
  return a;
}}
fn node(v: int, next: &Node) -> &Node {{
  let p: &Node = new Node;
  p.a = v; p.next = next; p.cell = cell(v + 1);
  p.items = [int; {size}]; p.op = mix; p.size = {size};
  return p;
}}
fn pair(v: int, p: &Node) -> &Pair {{ let q: &Pair = new Pair; q.b = v; q.node = p; return q; }}
fn mix(h: int, v: int) -> int {{ return h * 1000003 + v; }}
fn digest(p: &Node, n: int) -> int {{
  if p == nil or n == 0 {{ return 7; }}
  return mix(digest(p.next, n - 1), p.a + 3 * p.b + 5 * p.cell.* + p.items[{last}]);
}}"""

_EDGES = [1 << bits for bits in (7, 8, 11, 12, 15, 16, 31, 32, 33, 48, 61, 62, 63)]
_DIVISORS = (1, 2, 3, 4, 5, 6, 7, 8, 10, 16, 25, 100, 641, 1000, 1000000007, MAX)


def wrapped(value):
    return (value - MIN) % (1 << 64) + MIN


def literal(value):
    return f"(-{MAX} - 1)" if value == MIN else str(value)


class Callee(NamedTuple):
    name: str
    parameters: list[str]
    result: str
    cost: int  # a bound on the nodes of syntax that one call evaluates
    depth: int | None = None  # if it recurses: the most that its first argument may be


class World(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.size = self.choice((1, 2, 3, 4, 5, 7, 8, 8, 10, 13))
        self.wildness = self.choice((0.03, 0.15, 0.4))  # the share of constants that are extreme
        self.callees = []
        self.ops = [Callee("mix", [INT, INT], INT, 6)]  # what a function pointer may point at
        self._tastes = {}

    def prelude(self):
        return PRELUDE.format(op=OP, size=self.size, last=self.size - 1)

    def chance(self, probability):
        return self.random() < probability

    def pick(self, weights):
        """One of the methods that are the keys of `weights`, as this program's taste has it."""
        for method in weights:
            if method.__name__ not in self._tastes:
                self._tastes[method.__name__] = self.choice((0.05, 1, 1, 1, 3))
        scaled = [weight * self._tastes[method.__name__] for method, weight in weights.items()]
        return self.choices(list(weights), scaled)[0]

    def constant(self):
        if not self.chance(self.wildness):
            return self.choice((0, 1, 1, 2, 3, 4, 5, 8, 9, -1, -2, self.randint(-99, 999)))
        if self.chance(0.15):
            return wrapped(self.getrandbits(64))
        return wrapped(self.choice((1, -1)) * self.choice(_EDGES) + self.choice((-1, 0, 0, 1)))

    def divisor(self):
        if self.chance(0.3):
            return self.constant() or -1
        return self.choice((1, 1, -1)) * self.choice(_DIVISORS)
