"""Random cflat programs whose loops run up to the ends of their arrays, and sometimes past.

They aim at ranges, guards and aliases, with bounds that are off by one, counters near the ends of
the ints, and arrays that are the same.
"""

import random

PRELUDE = """\
extern print_num: (int) -> int;
extern read_num: () -> int;
struct State { count: int, size: int, items: [int], next: &State }
fn bump(s: &State, by: int) -> int { s.count = s.count + by; return s.count; }
fn least(x: int, y: int) -> int { return x < y ? x : y; }
fn total(a: [int], n: int) -> int { return n <= 0 ? 0 : a[n - 1] + total(a, n - 1); }
"""
ARGUMENTS = "a: [int], b: [int], m: [[int]], s: &State, t: &State, n: int, k: int"
HUGE = ["9223372036854775807", "-9223372036854775807", "4611686018427387904", "4294967296"]


def generate(seed):
    return _Writer(random.Random(seed)).program()


class _Writer:
    def __init__(self, source):
        self.random = source
        self.risk = source.choice([0.0, 0.01, 0.03, 0.1])
        self.counters = []  # each with an expression of it that usually lies in [0, n)

    def pick(self, *choices):
        return self.random.choice(choices)

    def rarely(self, usual, *risky):
        return self.pick(*risky) if self.random.random() < self.risk else usual

    def program(self):
        kernels = [self.kernel(number) for number in range(self.random.randint(1, 3))]
        calls = [
            self.call(number) for number in range(len(kernels)) for _ in range(self.pick(1, 2))
        ]
        size = self.pick(1, 2, 3, 5, 8, 40)
        return f"""{PRELUDE}{"".join(kernels)}
fn main() -> int {{
  let n: int = {size}{self.pick("", " + read_num()")}, i: int;
  let a: [int] = [int; n], b: [int] = [int; n + {self.pick(0, 1, 4)}], m: [[int]] = [[int]; n];
  let s: &State = new State, t: &State = new State;
  s.items = {self.rarely(self.pick("a", "[int; n]"), "nil")}; s.size = n; t.items = b; t.size = n;
  s.next = {self.rarely(self.pick("s", "t"), "nil")}; t.next = s;
  while i < n {{
    a[i] = i * 7 - 9; b[i] = n - i;
    m[i] = {self.rarely(self.pick("[int; n]", "a"), "i == 2 ? nil : a", "[int; i + 1]")};
    i = i + 1;
  }}
  {" ".join(calls)}
  print_num(total(a, n)); print_num(total(b, n)); print_num(total(m[0], 1));
  return s.count + t.count;
}}
"""

    def call(self, number):
        arrays = f"a, {self.rarely(self.pick('a', 'b', 'b'), 'nil')}, m"
        states = f"s, {self.rarely(self.pick('s', 't', 't'), 'nil')}"
        size = self.rarely(self.pick("n", "n", "n", "0"), "n + 1", "-1", *HUGE)
        step = self.rarely(self.pick(1, 2, 3), *HUGE, -1)
        return f"print_num(kernel{number}({arrays}, {states}, {size}, {step}));"

    def kernel(self, number):
        body = " ".join(self.loop() for _ in range(self.pick(1, 2, 3)))
        variables = "i0: int, i1: int, j0: int, j1: int, x: int, y: int, fuel: int"
        return (
            f"fn kernel{number}({ARGUMENTS}) -> int {{ let {variables};\n{body}\nreturn x + y; }}\n"
        )

    def loop(self):
        i, j = f"i{len(self.counters)}", f"j{len(self.counters)}"
        n = self.rarely(self.pick("n", "n", "s.size", "least(n, 3)"), "n + 1", *HUGE)
        first, step = self.rarely(0, -1, *HUGE), self.pick(1, 1, 1, 2, "k")
        base = self.pick(-3, 100, *HUGE)
        start, test, advance, index = self.pick(
            (f"{i} = {first};", f"{i} < {n}", f"{i} = {i} + {step};", i),
            (f"{i} = {first};", f"{n} - 1 >= {i}", f"{i} = {i} + {step};", f"n - 1 - {i}"),
            (f"{i} = {first} + 1;", f"{i} <= {n}", f"{i} = {i} + 1;", f"{i} - 1"),
            (f"{i} = {first};", f"{i} + 1 < {n}", f"{i} = {i} + 1;", f"{i} + {self.pick(0, 1)}"),
            (f"{i} = {first};", f"{i} != {n}", f"{i} = {i} + 1;", i),
            (f"{i} = {first};", f"{i} < {n} / 2", f"{i} = {i} + 1;", f"2 * {i} + 1"),
            (f"{i} = {first};", f"{i} * k < {n}", f"{i} = {i} + 1;", f"{i} * k"),
            (f"{i} = {first};", f"{i} < {n} / 3", f"{i} = {i} + 1;", f"{i} * k"),
            (f"{i} = {n} - 1;", f"{i} >= {first}", f"{i} = {i} - {step};", i),
            (f"{i} = {n};", f"{i} > {first}", f"{i} = {i} - 1;", f"{i} - 1"),
            (f"{i} = {base};", f"{i} < {base} + {n}", f"{i} = {i} + 1;", f"{i} - {base}"),
            (f"{i} = {first}; {j} = {n} - 1;", f"{i} < {j}", f"{i} = {i} + 1; {j} = {j} - 1;", j),
            (f"{i} = {first}; {j} = 0;", f"{i} < {n}", f"{i} = {i} + 1; {j} = {j} + 1;", j),
            (f"{i} = 0;", f"{i} < {n} and x != 5", f"if y > x {{ {i} = {i} + 1; }} y = y + 9;", i),
            (f"{i} = {first};", "1", f"if not ({i} < {n} - 1) {{ break; }} {i} = {i} + 1;", i),
            (f"{i} = {n} - 1;", "1", f"{i} = {i} - 1; if {i} < {first} {{ break; }}", i),
            (f"{i} = 0; {j} = n - 1;", f"{i} < {n} / 2", f"{i} = {i} + 1; {j} = {j} - 2;", j),
            (f"{i} = -1;", f"{i} < {self.pick(0, 2, 3)}", f"{i} = {i} + 1;", "0"),
        )
        self.counters.append(index)
        body = " ".join(self.statement(2) for _ in range(self.pick(1, 1, 2, 4)))
        fuel = "fuel = fuel + 1; if fuel > 300 { break; }"
        if index == i and self.random.random() < 0.4:  # its check will end it
            fuel, body = "", f"a[{i}] = {self.pick('x', f'b[{i}]', f'a[{self.index()}]')};"
        self.counters.pop()
        return f"{start} while {test} {{ {fuel} {body} {advance} }}\n"

    def index(self):
        counter = self.pick(*self.counters)
        usual = self.pick(*[counter] * 6, "0", "n - 1", f"({counter}) / 2")
        return self.rarely(usual, f"{counter} + 1", f"{counter} - 1", "x", "x - x / n * n", "k")

    def place(self):
        array = self.pick("a", "a", "b", "s.items", "t.next.items", f"m[{self.index()}]")
        return self.pick(*[f"{array}[{self.index()}]"] * 4, "s.count", "t.count", "s.next.count")

    def expression(self, depth=2):
        if depth == 0 or self.random.random() < 0.3:
            return self.pick(self.place(), self.place(), "x", "y", "3", f"({self.index()})")
        left, right = self.expression(depth - 1), self.expression(depth - 1)
        divisor = self.rarely(self.pick(2, 7, -4, 10, 1000003, "k"), right)
        return self.pick(
            f"({left} {self.pick('+', '-', '*', '<', '==', 'and', 'or')} {right})",
            f"({left} + {right})",
            f"({left} / {divisor})",
            f"({left} - {left} / {divisor} * {divisor})",
            f"({left} > {right} ? {left} : {self.expression(0)})",
            f"least({left}, {right})",
        )

    def statement(self, depth):
        kind = self.pick(*"ssssxxxiiilpgb") if depth else self.pick(*"sx")
        if kind == "l" and len(self.counters) < 2:
            return self.loop()
        if kind == "i":
            arms = self.statement(depth - 1), self.pick("", self.statement(depth - 1), "break;")
            test = f"{self.expression(1)} {self.pick('<', '>', '!=')} {self.expression(0)}"
            return f"if {test} {{ {arms[0]} }} else {{ {arms[1]} }}"
        if kind == "g":
            index = self.index()
            return f"if {index} > 0 and t != nil {{ x = x + a[{index} - 1] + t.count; }}"
        return {
            "s": f"{self.place()} = {self.expression()};",
            "p": f"print_num({self.expression(1)});",
            "b": f"bump({self.pick('s', 't')}, {self.expression(1)});",
        }.get(kind, f"{self.pick('x = x +', 'y =')} {self.expression()};")
