"""A damaged file of any form is refused with a place, or goes through every stage.

`DRAGONET_FUZZ=20000` makes it a longer search.
"""

import os
import re
from functools import cache

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dragonet import Source, lir
from dragonet.driver.formatting import format_source
from dragonet.driver.options import Options
from dragonet.driver.stages import target_code
from dragonet.driver.units import Unit
from tests.environment import FULL

EXAMPLES = int(os.environ.get("DRAGONET_FUZZ", 200 if FULL else 24))

CFLAT = """
extern print_num: (int) -> int;
struct Node { value: int, next: &Node, items: [&int] }
fn pick(f: &(int) -> int, n: &Node) -> &Node { return f.*(n.value) or not 0 ? n : nil; }
fn twice(i: int) -> int { return 2 * i; }  // a comment
fn main() -> int {
  let n: &Node = new Node, i: int;
  n.items = [&int; 2];
  while i < 2 and n != nil {
    if i == 1 { break; } else if -i { continue; } else { n.items[i] = new int; }
    i = i + n.items[0].* / 1 - (1 ? twice : twice)(3);  /* another */
  }
  print_num(pick(twice, n).value);
  return 0;
}"""
TIGER = r"""
let type list = {head: int, tail: list}  type ints = array of int  type name = string
    var l: list := nil  var a := ints[3] of 1  var s: name := "a\n"  var n := 2
    function push(i: int) = let function go() = l := list {head = i, tail = l} in go() end
    function top(): int = if l <> nil & s < "b" | 0 then l.head else -1
in for i := 0 to n do (push(a[i] * 2); if i = 1 then break);  /* a /* comment */ */
   while top() > n do (n := n + size(concat(s, chr(n))); ());
   printi(top())
end"""
FORMS = ("cb", "astj", "tig", "lir", "lirj")
ODD = [
    *"\"'\\\0\n\t{}[]()é“\u2028\ud800",
    *("", "/*", "//", "-1", "1e9", "9" * 20, "null", "nil", "main", "break", '""', r'"\ud800"'),
    *("__NULL", "$byte", '"Byte"', '"Nil"', "[]", "{}", "true", "()"),
]


@cache
def words_of(form):
    cflat, tiger = Unit(Source(CFLAT), "cb"), Unit(Source(TIGER), "tig")
    if form == "lir":  # whose names have dots
        return re.findall(r'"[^"\n]*"|[$\w.]+|->|::|\S', tiger.listing("lir"))
    texts = {"cb": CFLAT, "tig": TIGER, "astj": cflat.listing("ast"), "lirj": cflat.listing("lirj")}
    return re.findall(r'"[^"\n]*"|\w+|->|[:=!<>]=|<>|//.*\n|/\*|\*/|\S', texts[form])


@st.composite
def damaged(draw, form):
    """Most edits put one word for another of its sort, so that many results get past the parser."""
    words = list(words_of(form))
    rng = draw(st.randoms(use_true_random=True))
    for _ in range(draw(st.integers(1, 3))):
        at = rng.randrange(len(words))
        alike = [w for w in words_of(form) if w[:1].isalnum() == words[at][:1].isalnum()]
        other = rng.randrange(len(words))
        match rng.randrange(6):
            case 0:
                words[at] = rng.choice(ODD)
            case 1:
                words[at : at + rng.randrange(4)] = words[other : other + rng.randrange(6)]
            case _:
                words[at] = rng.choice([w for w in alike if len(w) > 1 or len(words[at]) < 2])
    return " ".join(words)


def require_refused_or_compiled(text, form):
    unit = Unit(Source(text), form)
    if errors := unit.diagnostics():
        assert all(error.span and error.render() for error in errors)
        return
    program = unit.program()
    lir.verify(program)
    listing = lir.to_text(program)
    assert lir.to_text(lir.read_text(listing)) == listing
    assert lir.to_text(lir.read_json(lir.to_json(program))) == listing
    assert target_code(program, Options(level=len(text) % 3, verify=True))
    if form in ("cb", "tig"):
        for same in (format_source(unit.source, form), unit.listing("source")):
            assert Unit(Source(same), form).listing("ast") == unit.listing("ast")


@pytest.mark.parametrize("form", FORMS)
def test_the_samples_are_valid(form):
    assert Unit(Source(" ".join(words_of(form))), form).diagnostics() == []


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_a_damaged_file(form, data):
    require_refused_or_compiled(data.draw(damaged(form)), form)


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=EXAMPLES // 4)
@given(text=st.text())
def test_any_text(form, text):
    require_refused_or_compiled(text, form)
