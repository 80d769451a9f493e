"""LIR for the tests of this folder."""

import json
import lzma
from itertools import islice

from dragonet import Source, lir
from tests.environment import FULL, shared_data

# Every instruction, under names that look like the words of the text form.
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
