"""LIR for the tests of this folder."""

import json
import lzma
from itertools import islice

from dragonet import Source, lir
from tests.environment import FULL, shared_data

# The forms that cflat and Tiger use, under names that look like the words of the text form.
EVERY_FORM = r"""funptr fn: &(int, &byte) -> &byte

struct byte {
  let: int
  struct: &byte
}

extern print_num: (int) -> int

fn fn(entry:int, funptr:&byte) -> &byte {

entry:
  $jump let

let:
  $ret funptr
}

fn main() -> int {
let a.1:[$byte], at:&$byte, extern:&byte, f:&(int, &byte) -> &byte, let:int, p:&int, true:[int]

entry:
  let = $const -9223372036854775808
  let = $const 1
  a.1 = $data "A\n\t\"\\\x00\xff // no comment"
  at = $gep a.1 let [false]
  let = $load at
  true = $alloc_array let int
  true = $alloc_array let int [may_be_empty]
  let = $length true
  extern = $alloc_single byte
  f = $copy fn
  extern = $call f(let, extern)
  p = $gfp extern byte::let
  $store p let
  let = $arith mul let let
  $call print_num(let)
  let = $cmp ne extern __NULL
  $branch let fn struct

fn:
  $ret let

struct:
  $panic "it \"broke\": \xc3\xa9"
}
"""

# All the other instructions and types.
OTHER_FORMS = r"""funptr export: &($any, $float) -> $void

extern dragonet_print_float: ($float) -> int
extern ldexp: ($float, $int32) -> $float

global global: $any
global n: [$float]

export fn export(global:$any, nan:$float) -> $void {
let inf:&$float, n:int

entry:
  $set_global global global
  global = $get_global global
  n = $is_type global &$float
  $switch n [-9223372036854775808: ret, 1: fn] ret

fn:
  inf = $cast global &$float
  nan = $load inf
  $call dragonet_print_float(nan)
  $ret

ret:
  $ret
}

fn main() -> int {
let n:int, p:&$float, text:[$byte], x:$float

entry:
  x = $float_const nan
  x = $float_const -inf
  x = $float_const -0.0
  x = $float_const 5e-324
  x = $float_const 1e+23
  n = $cmp ugte n n
  n = $arith checked_add n n
  x = $unary to_float n
  x = $call ldexp(x, n)
  p = $alloc_single $float
  $store p x
  $call export(p, x)
  $switch n [] last

last:
  $tail_call dragonet_print_float(x)

other:
  $panic_with text
}
"""


def main_with(variables, body, before=""):
    """A program whose `main` has these variables beside `n`, and returns `n` after `body`."""
    declared = ", ".join(filter(None, ["n:int", variables]))
    lines = body.replace("; ", "\n  ")
    text = f"fn main() -> int {{\nlet {declared}\nentry:\n  {lines}\n  $ret n\n}}\n{before}"
    return lir.read_text(Source(text, "test.lir"))


def course_listings():
    for path in sorted(shared_data("cflat/gc").glob("*.lir")):
        yield path.read_text()
    with lzma.open(shared_data("cflat/lowering.jsonl.xz"), "rt") as lines:
        for line in islice(lines, 0, None, 1 if FULL else 30):
            yield json.loads(line)["lir"]
