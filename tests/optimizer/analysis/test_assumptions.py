"""Programs that each aim at one assumption of a pass, and must behave as in the interpreter.

`read_num()` gives 0 here, which the optimizer cannot know.
"""

import pytest

from dragonet.lir import read_text
from dragonet.optimizer.ir.printer import format_module
from dragonet.optimizer.passes import tail_recursion
from dragonet.optimizer.pipeline import optimize
from tests.optimizer.evaluator import assert_meaning_kept, evaluate
from tests.running import STRESS, interpreted, lowered, native, without_leaks

PRELUDE = """
extern print_num: (int) -> int;
extern read_num: () -> int;
struct Box { value: int, next: &Box, items: [int] }
fn mod(a: int, b: int) -> int { return a - a / b * b; }
fn show(a: [int], n: int) -> int {
  let i: int, hash: int;
  while i < n { hash = hash * 31 + a[i]; i = i + 1; }
  return print_num(hash);
}
"""
LOCALS = """
let zero: int = read_num(), max: int = 9223372036854775807, n: int = 50 + zero;
let a: [int] = [int; n], b: [int] = a, p: &Box = new Box, q: &Box, i: int, j: int, x: int;
"""
NUMBERED = "while i < n { a[i] = i * i; i = i + 1; } i = 0;"

# The body of main, then any other functions.
CFLAT = {
    "a counter wraps past its bound": """
        i = max - 2; while i <= max + zero { print_num(a[i - (max - 2)]); i = i + 2; }""",
    "a stride wraps": "i = 1; while i < n { a[i] = 1; print_num(i); i = i + (max + zero); }",
    "an index wraps between two good ends": """
        x = 4611686018427387904 + zero;
        while i <= 4 { print_num(a[i * x]); i = i + 1; }""",
    "a bound plus one wraps": """
        x = max + zero; print_num(x + 1 > x); if x + 1 < n { print_num(a[x]); }""",
    "a square is negative": "x = 3037000500 + zero; print_num(x * x / 8 + mod(x * x, 7));",
    "the least int is divided": """
        x = -max - 1 + zero;
        print_num(x / (zero - 1)); print_num(mod(x, zero - 1)); print_num(x / -1);
        print_num(x / (-max - 1)); if mod(x, 2) == 0 { print_num(x / 2); }""",
    "even and odd numbers below zero are halved": """
        i = zero - 9;
        while i < 9 {
          if mod(i, 2) == 0 { print_num(i / 2 + i / 4); } else { print_num(i / 2); }
          if mod(i, 4) == 0 { print_num(i / 2 + i / 4 + i / 8 + mod(i, 8)); }
          i = i + 1;
        }""",
    "indices are 2^61 apart": "a[zero] = 1; a[zero + 2305843009213693952] = 2; print_num(a[zero]);",
    "a loop that never runs would panic": """
        while i < zero { x = x + q.value + a[n] + 1 / zero; i = i + 1; } print_num(x);""",
    "a panic comes after the output of earlier trips": """
        while i <= n { print_num(i); a[i] = i; i = i + 1; }""",
    "two checks fail on the same trip": "while i < n { x = a[i - 1] + q.value; i = i + 1; }",
    "a guard fails but the loop ends early": """
        a[7] = 1; while i < 1000 { if a[i] { break; } i = i + 1; } print_num(i);""",
    "an array changes under its loop": """
        p.items = a;
        while i < n { x = x + p.items[i]; if i == 9 { p.items = [int; 20]; } i = i + 1; }""",
    "a fact about one trip is not one about the next": """
        while i < 3 {
          x = n - i * 30; a = [int; x > 0 ? x : 1];
          print_num(a[j]); j = x > 1 ? x - 1 : 0; i = i + 1;
        }""",
    "each trip stores one element of another array": """
        j = 1;
        while j < 5 {
          a = [int; j]; a[i] = 7; if i + 1 < j { return 1; }
          print_num(a[0]); i = i + 1; j = j + 1;
        }""",
    "each trip stores one reference in another array": """
        print_num(last(p));
        --
        fn last(p: &Box) -> int {
          let boxes: [&Box], i: int, n: int = 1;
          while n < 50 {
            boxes = [&Box; n]; boxes[i] = p; if i + 1 < n { return 1; }
            print_num(boxes[0].value); i = i + 1; n = n + 1;
          }
          return 0;
        }""",
    "a bound shrinks on each trip of an outer loop": """
        while n > 0 {
          a = [int; n]; i = 0; while i < 2 { print_num(a[j]); j = n - 1; i = i + 1; } n = n - 20;
        }""",
    "a record of the last trip was left without its field": """
        q = p; p.items = a;
        while i < n {
          print_num(q.items[0]); q = new Box; if i < 2 { q.items = a; } i = i + 1;
        }""",
    "a callee hands out the object that it fills": """
        while i < n { renew(p, i, 2); x = x * 3 + p.next.value; i = i + 1; } print_num(x);
        --
        fn renew(p: &Box, v: int, k: int) -> int {
          let q: &Box = new Box; q.value = v; p.next = q; return k ? 1 - renew(p, v + 1, k - 1) : 0;
        }""",
    "a recursion passes its new object down beside an old one": """
        print_num(nest(p, p, 4));
        --
        fn nest(p: &Box, q: &Box, k: int) -> int {
          let r: &Box = new Box; r.value = k; p.value = p.value + 1; q.value = q.value * 2;
          return k ? nest(r, k > 2 ? r : p, k - 1) + p.value : p.value + q.value;
        }""",
    "a counter is tested far from where it is used": """
        i = zero; while i - 2147483647 < -2147483600 { a[i] = i; i = i + 1; } show(a, n);
        i = zero; while i + max > 0 { a[i] = 9; i = i + 1; } show(a, n);""",
    "a second counter wraps": """
        j = max - 3 + zero;
        while i < n { print_num(a[j - (max - 3)] + j); j = j + 2; i = i + 1; }""",
    "a division relies on the branch above it": """
        x = zero - 7;
        while i < n { if x >= 0 { j = j + x / 4; } else { j = j + x / 4 * 3; } i = i + 1; }
        print_num(j);""",
    "a copy moves up over itself": NUMBERED
    + "while i < n - 3 { b[i + 3] = a[i]; i = i + 1; } show(a, n);",
    "a copy moves down over itself": NUMBERED
    + "while i < n - 3 { b[i] = a[i + 3]; i = i + 1; } show(a, n); print_num(i);",
    "a fill reads what it writes": NUMBERED
    + "while i < n { a[i] = b[40] + 1; i = i + 1; } show(a, n);",
    "a fill has a range that is empty only without wrapping": """
        i = max - zero; while i < -max + zero { a[i] = 1; i = i + 1; } show(a, n);""",
    "a promoted field has another name": """
        q = zero ? new Box : p;
        while i < n { p.value = p.value + i; x = x + q.value; i = i + 1; } print_num(x);""",
    "a promoted field is read by a callee and after a break": """
        while 1 {
          p.value = p.value + 1;
          if p.value == 9 { print_num(peek(p, 3)); }
          if p.value > n { break; }
        }
        print_num(peek(p, 3));
        --
        fn peek(p: &Box, k: int) -> int { return k ? 1 - peek(p, k - 1) : p.value; }""",
    "a promoted reference lives across collections": """
        while i < n { q = new Box; q.value = i; q.next = p.next; p.next = q; i = i + 1; }
        q = p.next; while q != nil { x = x * 3 + q.value; q = q.next; } print_num(x);""",
    "an object of the last trip is still in use": """
        while i < 4 {
          q = new Box; q.value = i + 1; print_num(p.value * 10 + q.value); p = q; i = i + 1;
        }""",
    "a field is seen before it is set": """
        q = new Box; p.next = q; if zero == 0 { x = p.next.items[0]; } q.items = a;""",
    "a field is set on one path only": """
        q = new Box; if zero { q.items = a; } print_num(first(q, 2));
        --
        fn first(p: &Box, k: int) -> int { return k ? 1 - first(p, k - 1) : p.items[0]; }""",
    "a function that is called through a pointer writes and gets other arguments": """
        print_num(set(a, 1)); x = a[2]; (zero ? get : set)(a, 2); print_num(a[2] - x);
        (zero ? get : set)(a, n);
        --
        fn get(a: [int], i: int) -> int { return a[i]; }
        fn set(a: [int], i: int) -> int { a[i] = a[i] + 5; return a[i]; }""",
    "arrays meet only through a pointer's result": """
        p.items = a; b = (zero ? fresh : kept)(p); x = a[0]; b[0] = 7; print_num(a[0] - x);
        --
        fn fresh(p: &Box) -> [int] { return [int; 1]; }
        fn kept(p: &Box) -> [int] { return p.items; }""",
    "a pointer with one target is nil": """
        print_num((zero ? mod : nil)(7, 2));""",
    "a pure call sees a store": """
        x = total(a, 9); a[3] = 4; print_num(total(a, 9) - x);
        while i < zero { x = total(nil, 1); }
        --
        fn total(a: [int], k: int) -> int { return k ? a[k] - total(a, k - 1) : 0; }""",
    "a pending operand is loaded or divided after the call": """
        print_num(late(p, 5)); print_num(mixed(6)); print_num(share(3));
        --
        fn late(p: &Box, k: int) -> int {
          p.value = p.value + 1; return k ? late(p, k - 1) + p.value : 0;
        }
        fn mixed(k: int) -> int {
          if k == 0 { return 1; } return mod(k, 2) ? 3 * mixed(k - 1) : 2 + mixed(k - 1);
        }
        fn share(k: int) -> int { print_num(k); return k ? share(k - 1) + 6 / (k - 2) : 0; }""",
    "a tail call swaps its arguments": """
        print_num(turn(1, 2, 3 + zero)); print_num(count(4 + zero));
        --
        fn turn(x: int, y: int, k: int) -> int { return k ? turn(y, x, k - 1) : x * 10 + y; }
        fn count(k: int) -> int { if k > 0 { print_num(k); count(k - 1); } return 7; }""",
}

TIGER = {
    "a for loop ends at the greatest int": """
        let type ints = array of int
            var a := ints[3] of 1
            var top := 9223372036854775807 + size(getchar())
        in for i := top - 2 to top do printi(a[i - (top - 2)]);
           for i := 0 to top do printi(a[i])
        end""",
    "an empty array is filled and read": """
        let type ints = array of int
            var n := size(getchar())
            var a := ints[n] of 7
        in for i := 0 to n - 1 do a[i] := i; print("filled"); printi(a[0]) end""",
    "a nested function moves the bound of a loop": """
        let var n := 9
            var i := 0
            function shrink(k: int) = if k > 0 then (shrink(k - 1); n := n - 1; shrink(k - 2))
        in while i < n do (printi(n); shrink(2); i := i + 1) end""",
}

BYTES = """
extern print_num: (int) -> int
extern dragonet_copy_bytes: ([$byte], int, [$byte], int, int) -> int
fn main() -> int {
let a:[$byte], b:[$byte], big:int, one:int, p:&$byte, x:int, zero:int
entry:
  one = $const 1
  big = $const 300
  a = $alloc_array one $byte
  b = $data "A"
  p = $gep a zero [true]
  $store p big
  x = $load p
  $call print_num(x)
  $call dragonet_copy_bytes(a, zero, b, zero, one)
  p = $gep a zero [true]
  x = $load p
  $ret x
}
"""


def cflat(text):
    body, _, functions = text.partition("--\n")
    return lowered(f"{PRELUDE}{functions}\nfn main() -> int {{{LOCALS}{body}\nreturn 0; }}")


def assert_agreement(program):
    assert_meaning_kept(program)
    assert without_leaks(native(program, env=STRESS)) == interpreted(program)


@pytest.mark.parametrize("name", CFLAT)
def test_cflat(name):
    assert_agreement(cflat(CFLAT[name]))


@pytest.mark.parametrize("name", TIGER)
def test_tiger(name):
    assert_agreement(lowered(TIGER[name], "test.tig"))


def test_a_byte_is_cut_and_then_overwritten_by_the_runtime():
    assert_agreement(read_text(BYTES))


@pytest.mark.parametrize("level", [1, 2])
def test_c_changes_an_array_and_calls_back_with_any_argument(level, tmp_path):
    helper = tmp_path / "helper.c"
    helper.write_text("long poke(long *a, long (*f)(long)) { a[0] = 70; return f(a[0]); }")
    program = cflat("""
        print_num(pick(1)); a[0] = 1; print_num(poke(a, pick) + a[0]); x = b[a[0]];
        --
        extern poke: ([int], &(int) -> int) -> int;
        fn pick(i: int) -> int { let t: [int] = [int; 20]; return i < 20 ? t[i] : -1; }""")
    outcome = native(program, env=STRESS, inputs=[helper], level=level)
    assert (outcome.out, outcome.panic) == ("0\n69\n", "out-of-bounds array access")


POINTER = "&(int) -> int"
CHOICE = "print_num((zero ? up : down)(-3));"
CHOICES = f"""--
    fn up(k: int) -> int {{ return k + 1; }}
    fn down(k: int) -> int {{ return k - 1; }}
    struct Holder {{ f: {POINTER} }}
    extern labs: (int) -> int;
    extern fill: ([int]) -> int;
    extern apply: ({POINTER}, int) -> int;
    extern give: () -> {POINTER};
    extern put: (&Holder) -> int;
    extern offer: (&({POINTER}) -> int) -> int;
    fn take(f: {POINTER}) -> int {{ return f(-5); }}"""
C_FUNCTIONS = """
    typedef long (*pointer)(long);
    static long twice(long k) { return 2 * k; }
    pointer give(void) { return twice; }
    long put(pointer *holder) { *holder = twice; return 0; }
    long offer(long (*take)(pointer)) { return take(twice); }"""


def test_an_extern_that_is_never_used_changes_nothing():
    bare = "\n".join(line for line in CHOICES.splitlines() if "extern" not in line)
    modules = [optimize(cflat(CHOICE + functions), 2) for functions in (bare, CHOICES)]
    assert format_module(modules[0]) == format_module(modules[1])
    assert not modules[1].is_open


@pytest.mark.parametrize("use", ["labs(1);", "fill(a);", "apply(up, 1);"])
def test_a_call_that_cannot_reach_an_extern_becomes_direct(use):
    assert "call %" not in format_module(optimize(cflat(use + CHOICE + CHOICES), 2))


@pytest.mark.parametrize("call", ["give()(-5)", "offer(take)", "held(new Holder)"])
def test_a_pointer_that_c_supplies_is_followed(call, tmp_path):
    helper = tmp_path / "helper.c"
    helper.write_text(C_FUNCTIONS)
    held = "fn held(h: &Holder) -> int { h.f = up; put(h); return h.f(-5); }" * ("held" in call)
    program = cflat(f"{CHOICE} print_num({call});{CHOICES}{held}")
    assert native(program, env=STRESS, inputs=[helper]).out == "-4\n-10\n"


ADDRESS_TAKEN = """
extern print_num: (int) -> int
extern read_num: () -> int
extern labs: (int) -> int
extern getchar: () -> int
fn same(k: int) -> int {{ entry: $ret k }}
fn other(k: int) -> int {{ let x:int entry: $ret x }}
fn pick(f: &(int) -> int) -> &(int) -> int {{ entry: $ret f }}
fn give() -> &(int) -> int {{ entry: $ret {returned} }}
fn main() -> int {{
let f:&(int) -> int, g:&() -> int, box:&&(int) -> int, x:int
entry:
  f = $copy same
  x = $call read_num()
  $branch x done change
change:
  {change}
  $jump done
done:
  x = $const -5
  x = $call f(x)
  $call print_num(x)
  $ret x
}}
"""


@pytest.mark.parametrize(("extern", "output"), [("labs", "5\n"), ("print_num", "-5\n0\n")])
@pytest.mark.parametrize(
    "change",
    [
        "f = $copy #",
        "f = $call pick(#)",
        "f = $call give()",
        "box = $alloc_single &(int) -> int  $store box #  f = $load box",
    ],
)
def test_a_pointer_to_an_extern_is_followed(change, extern, output):
    returned = extern if "give" in change else "same"
    text = ADDRESS_TAKEN.format(change=change.replace("#", extern), returned=returned)
    assert native(read_text(text)).out == output


@pytest.mark.parametrize("extern", ["getchar", "read_num"])
def test_a_pointer_to_an_extern_of_another_signature_does_not_matter(extern):
    change = f"f = $copy other  g = $copy {extern}  x = $cmp eq g __NULL"
    module = optimize(read_text(ADDRESS_TAKEN.format(change=change, returned="same")), 2)
    assert "call %" not in format_module(module)


@pytest.mark.parametrize(
    "functions",
    [
        "fn f(k: int) -> int { return k == 0 ? 1 : k * f(k - 1); }",
        "fn f(k: int) -> int { if k != 0 { f(k - 1); } return 0; }",
        "fn f(k: int) -> int { return k ? g(k - 1) : 1; } fn g(k: int) -> int { return f(k); }",
    ],
)
def test_a_recursion_that_misses_its_base_case_still_overflows(functions, monkeypatch):
    monkeypatch.setattr(tail_recursion, "DEEPEST", 100)
    program = cflat(f"print_num(f(zero - 1));--\n{functions}")
    assert evaluate(optimize(program, 2, verify=True)).panic == "stack overflow"
