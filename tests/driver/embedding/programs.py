"""Programs for a host to call."""

from dragonet import lir
from dragonet.lir import BYTES, FLOAT, INT, VOID, Array
from tests.running import lowered

INTS = """\
extern print_num: (int) -> int;
extern dragonet_exit: (int) -> int;
struct Node { value: int, next: &Node }
fn quotient(a: int, b: int) -> int { return a / b; }
fn many(a: int, b: int, c: int, d: int, e: int, f: int, g: int, h: int, i: int, j: int) -> int {
  return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i + 10 * j;
}
fn depth(n: int) -> int { if n == 0 { return 0; } return depth(n - 1) / 2 + n; }
fn total(a: [int], n: int) -> int {
  let sum: int = 0;
  while n > 0 { n = n - 1; sum = sum + a[n]; }
  return sum;
}
fn scale(a: [int], n: int, by: int) -> int {
  let i: int = 0;
  while i < n { a[i] = a[i] * by; i = i + 1; }
  return 0;
}
fn store_then_load(a: [int], b: [int]) -> int { a[0] = 7; return b[0]; }
fn same(a: [int]) -> [int] { return a; }
fn squares(n: int) -> [int] {
  let a: [int] = [int; n];
  while n > 0 { n = n - 1; a[n] = n * n; }
  return a;
}
fn swap_rows(m: [[int]]) -> int { let r: [int] = m[0]; m[0] = m[1]; m[1] = r; r[0] = 9; return 0; }
fn renew(m: [[int]]) -> [[int]] { m[0] = squares(3); return m; }
fn chain(n: int) -> &Node {
  let head: &Node = nil, node: &Node = nil;
  while n > 0 { node = new Node; node.value = n; node.next = head; head = node; n = n - 1; }
  return head;
}
fn churn(a: [int], rounds: int, n: int) -> int {
  while rounds > 0 { a[0] = a[0] + chain(n).value; rounds = rounds - 1; }
  return a[0];
}
fn say(n: int) -> int { return print_num(n); }
fn leave(status: int) -> int { return dragonet_exit(status); }
fn main() -> int { return 5; }
"""


def ints(*names):
    """`INTS`, which exports what it can, or else these functions."""
    program = lowered(INTS, "ints.cb")
    for name in names:
        program.functions[name].exported = True
    return program


def wide():
    """Floats, bytes, globals and no result."""
    builder = lir.Builder()

    def export(name, parameters, result):
        function = builder.function(name, parameters, result, export=True)
        return function, *function.parameters

    f, x, n, y = export("mix", {"x": FLOAT, "n": INT, "y": FLOAT}, FLOAT)
    f.return_(f.binary("/", f.binary("+", x, y), f.unary("float", n)))

    f, a = export("halve", {"a": Array(FLOAT)}, VOID)
    f.set_element(a, 0, f.binary("/", f.get_element(a, 0), 2.0))
    f.return_()

    f, a = export("square", {"a": Array(FLOAT)}, VOID)
    f.set_element(a, 0, f.binary("*", f.get_element(a, 0), f.get_element(a, 0)))

    f, text = export("capitalise", {"text": BYTES}, BYTES)
    f.set_element(text, 0, f.binary("-", f.get_element(text, 0), 32))
    f.return_(text)

    f, message = export("fail", {"message": BYTES}, VOID)
    f.panic(message)

    count, kept = builder.global_("count", INT), builder.global_("kept", Array(INT))
    f, by = export("tick", {"by": INT}, INT)
    f.set_global(count, f.binary("+", f.get_global(count), 1))
    f.return_(f.binary("/", f.get_global(count), by))

    f, a = export("exchange", {"a": Array(INT)}, Array(INT))
    old = f.get_global(kept)
    f.set_global(kept, a)
    f.return_(old)

    f, x = export("root", {"x": FLOAT}, FLOAT)
    f.return_(f.call(builder.extern("cbrt", lir.Signature([FLOAT], FLOAT)), x))
    return builder.finish()
