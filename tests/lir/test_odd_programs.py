"""Corners of LIR that no front end goes into. Every build must agree with the interpreter."""

import pytest

from dragonet import lir
from tests.environment import FULL
from tests.running import BUILDS, STRESS, compiled, interpreted, without_leaks

HEADER = """
struct node { x: int  next: &node  cell: &int  f: &(int) -> int  bytes: [$byte] }
extern print_num: (int) -> int
extern dragonet_print_bytes: ([$byte]) -> int
extern dragonet_copy_bytes: ([$byte], int, [$byte], int, int) -> int
fn churn(n:int) -> int {
  let s:&node, p:&int
  entry: s = $alloc_single node  p = $gfp s node::x  $store p n  p = $alloc_single int  $ret n }
"""
VARIABLES = """n:int, m:int, zero:int, one:int, seven:int, p:&int, q:&int, s:&node, t:&node,
    ps:&&node, pp:&&int, a:[int], b:[$byte], c:[$byte], pb:&$byte, f:&(int) -> int"""
MANY = range(70)
TAKEN = (
    "malloc",
    "dragonet_panic",
    "a.b",
    "a_b",
    "_start",
    "rax",
    "a.b.entry",
    "main.1",
    "llvm.trap",
)


def function(name, body, variables="", parameters=""):
    return f"""fn {name}({parameters}) -> int {{ let {VARIABLES}{variables}
        entry: one = $const 1  seven = $const 7  {body} }}"""


# The body of a function that gives a number, then more variables, then more definitions.
CASES = {
    "an inner pointer outlives the last whole one": (
        """s = $alloc_single node  p = $gfp s node::x  s = $copy __NULL  $store p seven
           n = $load p  $ret n""",
    ),
    "an inner pointer outlives the field that held its object": (
        """s = $alloc_single node  t = $alloc_single node  ps = $gfp s node::next  $store ps t
           t = $load ps  p = $gfp t node::x  t = $copy __NULL  $store ps __NULL  $store p seven
           n = $load p  $ret n""",
    ),
    "a store frees the object that it is in": (
        """s = $alloc_single node  ps = $gfp s node::next  $store ps s  p = $gfp s node::x
           s = $copy __NULL  $store ps __NULL  $store p seven  n = $load p  $ret n""",
    ),
    "an inner pointer is one of two": (
        """s = $alloc_single node  q = $alloc_single int  n = $call churn(one)
           $branch n field whole  field: p = $gfp s node::x  $jump join
           whole: p = $copy q  $jump join  join: $store p seven  $call churn(one)
           p = $gfp s node::x  n = $load p  $ret n""",
    ),
    "an inner pointer is made anew around a call in a loop": (
        """a = $alloc_array seven int  p = $gep a one [true]  $jump loop
           loop: n = $load p  n = $arith add n one  $store p n  $call churn(n)
           p = $gep a one [true]  m = $cmp lt n seven  $branch m loop done  done: $ret n""",
    ),
    "inner pointers are compared across a call, through their objects": (
        """s = $alloc_single node  p = $gfp s node::x  $call churn(one)  p = $gfp s node::x
           q = $gfp s node::x  n = $cmp eq p q  $ret n""",
    ),
    "a name that only looks inner": (
        """_inner1 = $alloc_single int  $store _inner1 seven  $call churn(one)
           n = $load _inner1  $ret n""",
        ", _inner1:&int",
    ),
    "a parameter becomes inner": (
        "p = $alloc_single int  $store p seven  n = $call reuse(p)  m = $load p  $ret m",
        "",
        function(
            "reuse",
            """n = $load r  s = $alloc_single node  r = $gfp s node::x  $store r n
               $call churn(n)  $ret n""",
            parameters="r:&int",
        ),
    ),
    "constant data is written, stored and collected": (
        """b = $data "odd"  pb = $gep b one [true]  $store pb seven  s = $alloc_single node
           pc = $gfp s node::bytes  $store pc b  $call churn(one)  c = $data "odd"
           pb = $gep c one [true]  n = $load pb  $call dragonet_copy_bytes(b, zero, c, one, one)
           pb = $gep c zero [true]  m = $load pb  n = $arith add n m  $ret n""",
        ", pc:&[$byte]",
    ),
    "empty arrays are distinct, and survive": (
        """b = $alloc_array zero $byte [may_be_empty]  c = $alloc_array zero $byte [may_be_empty]
           $call churn(one)  n = $cmp eq b c  c = $data ""  m = $length c  n = $arith add n m
           m = $length b  n = $arith add n m  $ret n""",
    ),
    "functions and externs are values in the heap": (
        """fs = $alloc_array seven &(int) -> int  pf = $gep fs one [true]  $store pf print_num
           s = $alloc_single node  pf = $gfp s node::f  $store pf churn  $call churn(one)
           pf = $gep fs one [true]  f = $load pf  $call f(seven)  n = $cmp eq f print_num
           m = $cmp eq churn print_num  n = $arith sub n m  m = $cmp ne __NULL churn
           n = $arith add n m  m = $cmp eq __NULL __NULL  n = $arith add n m  $ret n""",
        ", fs:[&(int) -> int], pf:&&(int) -> int",
    ),
    "two functions of one body are two": (
        "n = $cmp eq twin1 twin2  $ret n",
        "",
        function("twin1", "$ret one") + function("twin2", "$ret one"),
    ),
    "a variable hides a function, and one of the library": (
        "churn = $copy seven  print_num = $arith add churn one  $ret print_num",
        ", churn:int, print_num:int",
    ),
    "names of the assembler, of C and of the runtime": (
        """n = $call malloc()  m = $call dragonet_panic()  n = $arith add n m  m = $call a.b()
           n = $arith add n m  m = $call a_b()  n = $arith add n m  m = $call _start()
           m = $call rax()  m = $call a.b.entry()  m = $call main.1()  m = $call llvm.trap()
           $jump L1  L1: $jump churn  churn: $jump L1.1  L1.1: $ret n""",
        "",
        "".join(function(name, "$call print_num(seven)  $ret seven") for name in TAKEN),
    ),
    "fields whose names run together": (
        """u = $alloc_single a.b  v = $alloc_single a  p = $gfp u a.b::c  $store p seven
           pp = $gfp v a::b.c  $store pp __NULL  n = $load p  $ret n""",
        ", u:&a.b, v:&a",
        "struct a.b { c: int }  struct a { b.c: &int }",
    ),
    "blocks that nothing reaches, and one that never ends": (
        """n = $call churn(one)  $branch n done spin  spin: $branch n spin spin
           lost: $store p n  p = $gfp __NULL node::x  $jump lost2  lost2: $branch n lost done
           done: $ret n""",
    ),
    "a callee changes its parameters and jumps to its entry": (
        "s = $alloc_single node  n = $call again(seven, s)  $ret n",
        "",
        function(
            "again",
            """k = $arith sub k one  t = $alloc_single node  ps = $gfp t node::next  $store ps r
               r = $copy t  n = $arith add n k  $branch k entry done  done: $ret n""",
            parameters="k:int, r:&node",
        ),
    ),
    "a local starts at nil in each call of a loop": (
        """$jump loop  loop: m = $call fresh()  n = $arith add n m  seven = $arith sub seven one
           $branch seven loop done  done: $ret n""",
        "",
        function("fresh", "n = $cmp eq s __NULL  s = $alloc_single node  $ret n"),
    ),
    "many pointers as arguments and as fields": (
        f"""p = $alloc_single int  $store p seven  g = $copy wide
            n = $call g({", ".join("p, one" for _ in MANY)})  $ret n""",
        f", g:&({', '.join('&int, int' for _ in MANY)}) -> int",
        f"struct wide {{ {' '.join(f'p{i}: &int  n{i}: int' for i in MANY)} }}"
        + function(
            "wide",
            "w = $alloc_single wide "
            + " ".join(f"pp = $gfp w wide::p{i}  $store pp p{i}" for i in MANY)
            + " $call churn(one)  pp = $gfp w wide::p9  q = $load pp  n = $load q  $ret n",
            ", w:&wide",
            ", ".join(f"p{i}:&int, n{i}:int" for i in MANY),
        ),
    ),
    "ranges of bytes that wrap around": (
        """b = $alloc_array seven $byte  m = $const 9223372036854775807  n = $const -1
           $call dragonet_copy_bytes(b, m, b, m, m)  $call dragonet_copy_bytes(b, one, b, one, m)
           $call dragonet_copy_bytes(b, n, b, zero, one)
           $call dragonet_copy_bytes(b, one, b, one, n)
           $call dragonet_copy_bytes(__NULL, zero, c, zero, zero)  $call dragonet_print_bytes(c)
           $call dragonet_print_bytes(b)  $ret one""",
    ),
}
PANICS = [
    "p = $gfp __NULL node::x",
    "n = $length b",
    "n = $load pb",
    "$store pp __NULL",
    "$call f(one)",
    'b = $data ""  pb = $gep b zero [true]',
    'b = $data "x"  n = $const -9223372036854775808  pb = $gep b n [true]',
    "a = $alloc_array one int  n = $const 2305843009213693952  p = $gep a n [true]",
    "n = $const 2305843009213693951  a = $alloc_array n int  p = $gep a seven [true]  $store p n"
    "  $call churn(one)  pp = $alloc_single &int  m = $length a  as = $alloc_single [int]"
    "  $store as a  $call keep(as)",
    "n = $const 2305843009213693952  b = $alloc_array n $byte",
    "n = $const 2305843009213693951  b = $alloc_array n $byte  $call dragonet_print_bytes(b)",
    "n = $const -1  b = $alloc_array n $byte [may_be_empty]",
    r'$panic "%n%s \" \\ */ ; .quad 0 é"  after:',
]


def odd_program():
    """It prints the result of each case, and then panics in the way that its input chooses."""
    parts, calls = [HEADER, "extern read_num: () -> int"], []
    for number, case in enumerate(CASES.values()):
        body, variables, definitions = (*case, "", "")[:3]
        parts += (function(f"case{number}", body, variables), definitions)
        calls.append(f"n = $call case{number}()  $call print_num(n)")
    calls.append("k = $call read_num()  n = $const 0")
    for number, body in enumerate(PANICS):
        parts.append(function(f"panic{number}", f"{body}  $ret n", ", as:&[int]"))
        calls.append(
            f"""m = $cmp eq k n  n = $arith add n one  $branch m yes{number} no{number}
                yes{number}: $call panic{number}()  $ret n  no{number}:"""
        )
    parts.append(function("keep", "a = $load r  n = $length a  $ret n", parameters="r:&[int]"))
    parts.append(function("main", "\n".join([*calls, "$ret zero"]), ", k:int"))
    return lir.read_text("\n".join(parts))


@pytest.mark.parametrize(("target", "level", "gc"), BUILDS if FULL else BUILDS[:9:4])
def test_native_code_agrees_with_the_interpreter(target, level, gc):
    program = odd_program()
    with compiled(program, target=target, level=level, gc=gc) as run:
        for number in range(len(PANICS) + 1):
            expected = interpreted(program, b"%d" % number)
            got = without_leaks(run(b"%d" % number, STRESS))
            assert (got.out, got.status) == (expected.out, expected.status), number
            assert got.panic == expected.panic
            assert (expected.panic is None) == (number == len(PANICS))
