"""What is peculiar to the LLVM target. The hard cases and random expressions run on it too."""

from shutil import which

import pytest

from dragonet.codegen.llvm import roots, translation
from dragonet.codegen.llvm.roots import find_roots
from dragonet.codegen.llvm.translation import to_llvm
from dragonet.optimizer.ir.model import Op
from tests.codegen.machines import PRELUDE, each, ssa
from tests.running import STRESS, compiled, interpreted, lowered, native

LISTS = """struct cell { n: int, next: &cell }
fn grow(list: &cell, n: int) -> &cell {
  let fresh: &cell, old: &cell = list, spare: [&cell];
  while n {
    fresh = new cell; spare = [&cell; n];
    fresh.n = n; fresh.next = list; spare[0] = fresh;
    if n == 3 { list = grow(spare[0], 2); } else { list = fresh; }
    n = n - 1;
  }
  print_num(old.n);
  return list;
}
fn main() -> int {
  let list: &cell = grow(new cell, read_num());
  while 1 { print_num(list.n); list = list.next; }
  return 0;
}"""
CLANGS = [name for name in (f"clang-{version}" for version in range(14, 30)) if which(name)]


def agrees_under_stress(text, **choices):
    program = lowered(PRELUDE + text)
    with compiled(program, target="llvm", **choices) as run:
        assert run(b"5") == run(b"5", STRESS) == interpreted(program, b"5")


def test_a_safepoint_saves_only_what_is_live_across_it():
    text = """fn main() -> int {
      let a: [int] = [int; read_num()], b: [int] = [int; read_num()], c: [int];
      a[b[0]] = 1;
      c = [int; read_num()];
      return c[a[1]] + [int; read_num()][2];
    }"""
    function = ssa(text, 1).functions["main"]
    a, b, c, d = [v for block in function.blocks for v in block.values if v.op is Op.NEW_ARRAY]
    assert find_roots(function) == ([a], {a: [], b: [a], c: [a], d: []})


def test_with_very_many_roots_the_text_stays_linear():
    def length(count):
        arrays = each("x#: [int] = [int; read_num()]", count, ", ")
        text = f"fn main() -> int {{ let {arrays}; {each('print_num(x#[1]);', count)} return 0; }}"
        return to_llvm(ssa(text, 1), 1).count("\n")

    assert length(300) < 2.1 * length(150)


@pytest.mark.parametrize("gc", ["copying", "mark-sweep"])
def test_roots_that_stay_in_the_frame(gc, monkeypatch):
    monkeypatch.setattr(roots, "_MOST_SAVES", 0)
    assert find_roots(ssa(LISTS).functions["grow"]).saved is None
    agrees_under_stress(LISTS, gc=gc)


@pytest.mark.parametrize("most_saves", [0, 1000])
def test_a_function_that_llvm_must_leave_alone(most_saves, monkeypatch):
    assert "optnone" not in to_llvm(ssa(LISTS), 2)
    monkeypatch.setattr(translation, "_MOST_VALUES", 0)
    monkeypatch.setattr(roots, "_MOST_SAVES", most_saves)
    assert "optnone" in to_llvm(ssa(LISTS), 2)
    agrees_under_stress(LISTS)


@pytest.mark.parametrize("level", [0, 2])
@pytest.mark.parametrize("cc", CLANGS[:1] + CLANGS[1:][-1:])
def test_the_oldest_and_the_newest_clang(cc, level):
    agrees_under_stress(LISTS, cc=cc, level=level, debug=True)


@pytest.mark.parametrize("length", [2, 8])
def test_a_short_array_is_cleared_in_memory_that_has_been_used(length):
    text = f"""fn main() -> int {{
      let a: [int], i: int, total: int;
      while i < 1000000 {{
        a = [int; {length}]; a[0] = a[i - i / 2 * 2] + 1; total = total + a[0]; i = i + 1;
      }}
      return print_num(total);
    }}"""
    assert native(lowered(PRELUDE + text), target="llvm").out == "1000000\n"


def test_llvm_is_promised_nothing_about_wrapping_bounds_or_constant_memory():
    code = to_llvm(ssa(LISTS), 2)
    for promise in " nsw", " nuw", "inbounds", " exact", "invariant", "external constant":
        assert promise not in code


def test_a_stack_overflow_names_the_function():
    text = "fn down(n: int) -> int { return print_num(down(n + 1)); }\n"
    program = lowered(f"{PRELUDE}{text}fn main() -> int {{ return down(0); }}")
    outcome = native(program, target="llvm")
    assert outcome.panic == "stack overflow"
    assert "test.cb:3:" in outcome.err
