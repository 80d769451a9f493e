"""Random LIR that no front end writes: loops with two entries, and inner pointers that travel."""

import random

HEAD = """\
extern print_num: (int) -> int
struct Pair {
  first: int
  second: int
}
fn main() -> int {
let a:[int], box:&int, c:int, fuel:int, i:int, j:int, one:int, p:&int, pair:&Pair, q:&int, x:int
entry:
  one = $const 1
  fuel = $const 40
  x = $const 6
  a = $alloc_array x int
  pair = $alloc_single Pair
  box = $alloc_single int
  p = $gfp pair Pair::second
  q = $copy box
  $jump b0
done:
  x = $load p
  $call print_num(i)
  $call print_num(j)
  $ret x
"""
ARITHMETIC = [
    "i = $arith add i one", "j = $arith add j i", "x = $arith sub x j", "j = $arith mul x i",
    "i = $const 0", "x = $copy i", "j = $copy x", "i = $arith div i one",
]  # fmt: skip
PLAIN = ["p = $gep a i [true]\n  x = $load p", "p = $gep a one [true]\n  $store p j"]
TRAVELLING = [
    "p = $gep a i [true]", "p = $gfp pair Pair::first", "q = $gfp pair Pair::second", "q = $copy p",
    "p = $copy q", "p = $copy box", "x = $load q", "$store p j", "$store q x", "j = $load box",
    "j = $cmp eq p q", "x = $cmp ne q __NULL",
]  # fmt: skip
TESTS = ["c = $cmp lt i x", "c = $cmp gt j one", "c = $copy x", "c = $cmp lt i fuel"]


def generate(seed):
    choose = random.Random(seed)
    travels = seed % 2
    head = HEAD if travels else HEAD.replace("  x = $load p\n", "")
    instructions = ARITHMETIC + (TRAVELLING if travels else PLAIN * 2)
    labels = [f"b{number}" for number in range(choose.randint(2, 7))]
    blocks = [
        [
            f"{label}:",
            "fuel = $arith sub fuel one",
            f"$branch fuel {label}_body done",
            f"{label}_body:",
            *choose.choices(instructions, k=choose.randint(0, 4)),
            choose.choice(TESTS),
            f"$branch c {choose.choice(labels)} {choose.choice(labels)}",
        ]
        for label in labels
    ]
    return head + "".join(f"  {line}\n" for block in blocks for line in block) + "}\n"
