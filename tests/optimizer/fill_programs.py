"""Random cflat programs that fill a new array and then overwrite it: wholly, or very nearly.

The last value stored is always 7, so an optimizer that overlooks a zero or a placeholder takes
every element for that constant.
"""

import random

PRELUDE = """\
extern print_num: (int) -> int;
extern read_num: () -> int;
struct Box { items: [int] }
fn peek(a: [int], i: int, k: int) -> int { return k ? 1 - peek(a, i, k - 1) : a[i]; }
fn look(box: &Box, i: int, k: int) -> int { return k ? 1 - look(box, i, k - 1) : box.items[i]; }
fn show(a: [int], n: int) -> int {
  let i: int;
  while i < n { print_num(a[i]); i = i + 1; }
  return 0;
}
"""


def generate(seed):
    return _Writer(random.Random(seed)).program()


class _Writer:
    def __init__(self, source):
        self.random = source
        self.risk = source.choice([0.03, 0.1, 0.2])

    def pick(self, *choices):
        return self.random.choice(choices)

    def rarely(self, usual, *risky):
        return self.pick(*risky) if self.random.random() < self.risk else usual

    def program(self):
        size = self.pick("1", "3", "14", "zero", "zero + 1", "zero + 5", "zero + 5")
        fills = [self.loop(5) for _ in range(self.pick(0, 1, 1, 2))]
        last = self.loop(7)
        last = self.rarely(
            last,
            f"if zero {{ {last} }}",
            f"if n > {self.pick(0, 1, 5)} {{ {last} }}",
            f"while k < 2 {{ {self.aside()} {last} k = k + 1; }}",
            f"if round {{ {last} }} else {{ other = a; continue; }}",
        )
        after = self.rarely("", "a[0] = 9; if i >= n { x = 1; }", self.loop(9))
        return f"""{PRELUDE}
fn make(box: &Box, zero: int, depth: int) -> int {{
  let n: int = {size}, a: [int], other: [int] = [int; 0], round: int = -1, i: int, j: int, k: int;
  let x: int;
  if depth {{ return 1 - make(box, zero, depth - 1); }}
  while round < {self.pick("0", "zero + 1")} {{
    round = round + 1;
    a = [int; n];
    {self.pick("", "box.items = a;", "other = zero ? other : a;")}
    {self.aside()} {self.aside().join(fills)} {self.aside()}
    {last}
    {after}
    show(a, n);
    {self.pick("", "", "show(other, n);")}
  }}
  return x;
}}
fn main() -> int {{
  let box: &Box = new Box;
  print_num(make(box, read_num(), read_num()));
  return box.items == nil ? 0 : look(box, 0, 2);
}}
"""

    def aside(self, *indices):
        """Usually something that leaves the elements unseen."""
        index = self.pick("0", "n - 1", *indices * 2)
        return self.rarely(
            self.pick("", "", "print_num(n);", "j = 0; while j < n { x = x + j; j = j + 1; }"),
            f"print_num(a[{index}]);",
            f"print_num(peek(a, {index}, 2));",
            f"print_num(look(box, {index}, 2));",
            f"print_num((zero ? other : a)[{index}]);",
            f"print_num(other[{index}]);",
            f"a[{index}] = 3;",
            "if zero == 0 { return 0; }",
        )

    def loop(self, value):
        low, high = self.rarely(0, 1), self.rarely("n", "n - 1", "n + 1", "zero + 2")
        step = self.rarely(1, 2, "zero + 2")
        up, down = f"i = i + {step};", f"i = i - {step};"
        start, test, advance, index, behind = self.pick(
            (low, f"i < {high}", up, "i", -1),
            (low, f"i != {high}", up, "i", -1),
            (f"{low} + 1", f"i <= {high}", up, "i - 1", -1),
            (low, f"i + {self.pick(0, 1)} < {high}", up, "i", -1),
            (low, "1", f"if i >= {high} - 1 {{ break; }} {up}", "i", -1),
            (low, "1", f"{up} if i == {high} {{ break; }}", "i", -1),
            (f"{high} - 1", f"i >= {low}", down, "i", 1),
            (high, f"i > {low}", down, "i - 1", 1),
            (f"{high} - 1", "1", f"if i <= {low} {{ break; }} {down}", "i", 1),
        )
        store = f"a[{index}] = {value};"
        store = self.rarely(
            store,
            f"if i != zero + 2 {{ {store} }}",
            f"if i == zero + 2 {{ break; }} {store}",
            f"if i == n - {self.pick(1, 2)} {{ break; }} {store}",
            f"{store} if i >= n - {self.pick(1, 2)} {{ break; }}",
        )
        near = f"{index} + {self.rarely(behind, 0, -behind)}"
        reading = self.pick("", "", f"if {near} >= 0 and {near} < n {{ print_num(a[{near}]); }}")
        body = f"{self.aside(index)} {reading} {store} {self.aside(index)} {advance}"
        loop = f"i = {start}; while {test} {{ {body} }}"
        return f"if 0 <= n - {self.rarely(1, 2)} {{ {loop} }}" if test == "1" else loop
