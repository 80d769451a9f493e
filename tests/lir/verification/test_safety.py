"""LIR that no front end would write means the same natively, if the verifier admits it.

The programs have irreducible loops, jumps to the entry, and inner pointers that are copied,
compared and carried between blocks, in variables that also hold whole pointers.
"""

import random
from itertools import product

import pytest

from dragonet import CompileError, lir
from dragonet.driver.options import LEVELS
from dragonet.runtime.sources import COLLECTORS
from tests.environment import FULL
from tests.running import STRESS, compiled, interpreted, without_leaks

HEADER = """
struct node { x: int  y: int  next: &node  cell: &int }
extern print_num: (int) -> int
extern dragonet_print_bytes: ([$byte]) -> int
fn same(n:int) -> int { let s:&node entry: s = $alloc_single node $ret n }
"""
VARIABLES = """
    n:int, m:int, k:int, i:int, one:int, three:int, steps:int, p:&int, q:&int, w:&int, s:&node,
    t:&node, ps:&&node, pw:&&int, a:[int], c:[int], b:[$byte], pb:&$byte, f:&(int) -> int"""
PROLOGUE = """
    one = $const 1  three = $const 3  steps = $arith add steps one  f = $copy same
    s = $alloc_single node  t = $alloc_single node  w = $alloc_single int
    a = $alloc_array three int  c = $alloc_array three int  b = $data "abc"
    p = $copy w  q = $gfp s node::y  ps = $gfp s node::next  $store ps t  pw = $gfp t node::cell
    $store pw w  pb = $gep b one [true]"""
CHOICES = {"N": "nmk", "P": "pq", "R": "pqw", "S": "st", "A": "ac", "F": "xy"}
FORMS = [
    "N = $arith add N steps", "N = $arith mul N three", "i = $cmp lt N N", "N = $cmp eq R R",
    "P = $gfp S node::F", "P = $gep A i [true]", "P = $gep A i [false]", "P = $copy R",
    "N = $load R", "$store R N", "$store R steps", "S = $copy S", "A = $copy A",
    "ps = $gfp S node::next $store ps S", "S = $load ps", "pw = $gfp S node::cell $store pw w",
    "P = $load pw", "pb = $gep b i [true]", "$store pb N", "N = $load pb", "N = $length A",
    "R = $alloc_single int", "S = $alloc_single node", "A = $alloc_array three int",
    "b = $alloc_array three $byte", "N = $call f(N)", "f = $copy print_num", "$call print_num(N)",
    "ps = $gfp S node::next S = $load ps $store ps S", "pw = $gfp S node::cell P = $load pw",
    "N = $cmp ne S S", "N = $call same(N) P = $gfp S node::F", "s = $copy t t = $alloc_single node",
]  # fmt: skip
EPILOGUE = """
    $call print_num(n)  $call print_num(m)  $call print_num(k)  $call dragonet_print_bytes(b)
    $ret n"""


def is_admitted(function):
    try:
        lir.verify(lir.read_text(HEADER + function.replace("NAME", "main")))
    except CompileError:
        return False
    return True


def random_function(rng):
    """Each block counts a step, and the function ends after 40."""
    labels = [f"b{number}" for number in range(4)]
    bodies = {label: [] for label in labels}
    exits = {label: (rng.choice("nmki"), *rng.sample([*labels, "entry"], 2)) for label in labels}

    def text():
        blocks = (
            f"""{label}: steps = $arith add steps one  limit = $cmp lt steps forty
                $branch limit {label}.body done
                {label}.body: {" ".join(bodies[label])} $branch {" ".join(exits[label])}"""
            for label in labels
        )
        return f"""fn NAME() -> int {{ let {VARIABLES}, limit:int, forty:int
            entry: forty = $const 40 {PROLOGUE} $jump b0  {" ".join(blocks)}  done: {EPILOGUE} }}"""

    for _ in range(30):
        body = bodies[rng.choice(labels)]
        form = rng.choice(FORMS)
        body.append("".join(rng.choice(CHOICES.get(c, c)) for c in form))
        if not is_admitted(text()):
            body.pop()
    return text()


@pytest.mark.parametrize("seed", range(3 if FULL else 1))
def test_native_code_agrees_with_the_interpreter(seed):
    rng = random.Random(seed)
    count = 6
    functions = "\n".join(random_function(rng).replace("NAME", f"f{n}") for n in range(count))
    calls = " ".join(f"n = $call f{n}()" for n in range(count))
    main = f"fn main() -> int {{ let n:int entry: {calls} $ret n }}"
    program = lir.read_text(HEADER + functions + main)
    expected = interpreted(program)
    for level, gc in product(LEVELS, COLLECTORS) if FULL else zip(LEVELS, COLLECTORS, strict=False):
        with compiled(program, level=level, gc=gc) as run:
            assert without_leaks(run(env=STRESS)) == expected, (level, gc)
