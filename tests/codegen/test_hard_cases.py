"""Where back ends break, on every target."""

import re
import subprocess
from itertools import product
from pathlib import Path

import pytest

from dragonet.codegen.targets.registry import load_target
from dragonet.driver.linking import link
from dragonet.driver.options import Options
from dragonet.driver.stages import target_code
from dragonet.driver.toolchain import Toolchain
from tests.codegen.machines import MACHINES, PRELUDE, each, every_machine, every_target
from tests.environment import FULL, tool
from tests.running import STRESS, compiled, interpreted, lowered, native

both_levels = pytest.mark.parametrize("level", [0, 2])


def agrees(text, stdin=b"", env=(), **choices):
    program = lowered(PRELUDE + text)
    expected = interpreted(program, stdin)
    assert native(program, stdin, env, **choices) == expected
    return expected


@every_target
def test_a_frame_over_64_kb(target):
    """The roots push the spills and the last arguments beyond every machine's short offsets."""
    text = f"""
    fn big({each("a#: int", 10, ", ")}) -> int {{
      let {each("p#: &int", 8400, ", ")}, {each("x#: int = read_num()", 30, ", ")};
      p999 = new int; p999.* = a8; p0 = new int;
      return p999.* + a9 {each("+ x#", 30)};
    }}
    fn main() -> int {{ print_num(big({each("#", 10, ", ")})); return 0; }}"""
    outcome = agrees(text, each("#", 30).encode(), STRESS, level=0, target=target, verify=FULL)
    assert outcome.out == f"{sum(range(30)) + 17}\n"


def long_loop(steps):
    """The loop's branches, its checks and its slow paths all have a long way to go."""
    step = "a[i] = a[i] / n + 81985529216486895 * a[n] + #; p = new int;"
    return f"""fn main() -> int {{
      let n: int = read_num(), a: [int] = [int; 3], i: int, p: &int;
      while i < 5 {{ if i != 1 {{ {each(step, steps)} }} print_num(a[0]); i = i + 1; }}
      return 0;
    }}"""


@every_machine
def test_branches_beyond_the_short_range(target):
    reach = load_target(target).branch_reach or 1000
    if reach > 100_000 and not FULL:
        pytest.skip("a function this long is for the full tests")
    outcome = agrees(long_loop(reach // 40), b"2", level=0, target=target, verify=False)
    assert outcome.panic == "out-of-bounds array access"


@both_levels
@every_machine
def test_the_far_form_of_branches(target, level, monkeypatch):
    monkeypatch.setattr(load_target(target), "branch_reach", 1)
    assert agrees(long_loop(3), b"2", STRESS, level=level, target=target).status == 101


@both_levels
@every_target
def test_wide_constants(target, level):
    edges = [(1 << bits) + step for bits in (11, 12, 15, 16, 31, 32, 48) for step in (-1, 0, 1)]
    uses = "print_num(x + C); print_num(x - C); print_num(x * C); print_num(x / C);"
    uses += "print_num(x < C); p.* = C; print_num(p.*);"
    body = " ".join(uses.replace("C", f"({sign}{c})") for c in edges for sign in ("", "-"))
    text = f"fn main() -> int {{ let x: int = read_num(), p: &int = new int; {body} return 0; }}"
    agrees(text, b"81985529216486895", level=level, target=target)


@pytest.mark.parametrize("level", [0, 2] if FULL else [2])
@every_target
def test_wide_offsets(target, level):
    indices = [31, 32, 4095, 4096, 32768, 70000]
    body = " ".join(
        f"a[{k}] = {k}; a[i + {k}] = a[{k}] + i; print_num(a[{k} + 1]);" for k in indices
    )
    text = f"""struct wide {{ {each("f#: &int", 5000, ", ")} }}
    fn main() -> int {{
      let i: int = read_num(), a: [int] = [int; 70001 + i], w: &wide = new wide;
      {body}
      w.f999 = new int; w.f999.* = 7; w.f0 = new int; print_num(w.f999.*);
      if i > 1 {{ print_num(a[1152921504606846975]); }}
      return a[i + 268435456] + a[4294967296];
    }}"""
    assert agrees(text, b"1", STRESS, level=level, target=target).status == 101


@both_levels
@every_target
def test_0_to_14_arguments_to_and_from_c(target, level, tmp_path):
    """C calls back, and the collections inside must find the references beyond its frames."""
    c = ["#include <stdint.h>", "#include <stdlib.h>"]
    ours, calls, expected = [], [], []
    for count in range(15):
        types = each("int", count, ", ")
        weighted = each("+ a# * (# + 1)", count)
        longs = each("long a#", count, ", ") or "void"
        c.append(f"""long to_c{count}(long (*back)({longs}) {each(", long a#", count)}) {{
            if ((uintptr_t)__builtin_dwarf_cfa() % 16) abort();
            return back({each("a# + 1", count, ", ")}) * 1000 {weighted};
        }}
        long sum{count}({longs}) {{
            if ((uintptr_t)__builtin_dwarf_cfa() % 16) abort();
            return 0 {weighted};
        }}""")  # fmt: skip
        ours.append(f"""extern to_c{count}: (&({types}) -> int {each(", int", count)}) -> int;
        extern sum{count}: ({types}) -> int;
        fn back{count}({each("a#: int", count, ", ")}) -> int {{
          let p: &int = new int;
          p.* = sum{count}({each("a#", count, ", ")});
          return p.* + [int; 2][1];
        }}""")
        calls.append(f"print_num(to_c{count}(back{count} {each(', 10 + #', count)}) + kept.*);")
        weigh = lambda first, n=count: sum((first + k) * (k + 1) for k in range(n))  # noqa: E731
        expected.append(f"{weigh(11) * 1000 + weigh(10) + 5}\n")
    main = f"""fn work(kept: &int) -> int {{ {" ".join(calls)} return 0; }}
    fn main() -> int {{ let kept: &int = new int; kept.* = 5; work(kept); return kept.*; }}"""
    (tmp_path / "callers.c").write_text("\n".join(c))
    program = lowered(PRELUDE + "\n".join([*ours, main]))
    with compiled(program, [tmp_path / "callers.c"], level=level, target=target) as run:
        assert run() == run(env=STRESS) == ("".join(expected), 5, "")


@both_levels
@every_target
def test_a_pointer_from_c_that_leads_back_to_us(target, level, tmp_path):
    (tmp_path / "same.c").write_text("void *same(void *f) { return f; }")
    text = """extern same: (&(int) -> int) -> &(int) -> int;
    fn down(n: int) -> int {
      let p: &int = new int;
      p.* = n;
      if n == 0 { return 0; }
      n = same(down)(n - 1);
      return n + p.*;
    }
    fn main() -> int { return down(10); }"""
    inputs = [tmp_path / "same.c"]
    assert native(lowered(text), env=STRESS, inputs=inputs, level=level, target=target) == (
        "",
        55,
        "",
    )


@both_levels
@pytest.mark.parametrize(("target", "registers"), [("llvm", None), *product(MACHINES, [None, 3])])
def test_a_cycle_of_moves_among_slots(target, level, registers):
    count = 40
    rotation = " ".join(f"x{k} = x{k + 1};" for k in range(count - 1))
    text = f"""fn main() -> int {{
      let {each("x#: int = read_num()", count, ", ")}, t: int, n: int = read_num();
      while n {{ t = x0; {rotation} x{count - 1} = t; n = n - 1; }}
      {each("print_num(x#);", count)}
      return 0;
    }}"""
    stdin = f"{each('#', count)} 7".encode()
    outcome = agrees(text, stdin, level=level, target=target, registers=registers)
    assert outcome.out.split() == [str((k + 7) % count) for k in range(count)]


@both_levels
@every_target
def test_division_at_its_edges(target, level):
    text = """fn main() -> int {
      let a: int, b: int;
      while 1 { a = read_num(); b = read_num(); print_num(a / b); print_num(a - a / b * b); }
      return 0;
    }"""
    least = -(1 << 63)
    stdin = f"{least} -1 {least} 1 7 -1 -7 2 7 -2 {least} {least} 5 0".encode()
    outcome = agrees(text, stdin, level=level, target=target)
    assert outcome.out.split()[:2] == [str(least), "0"]
    assert outcome.panic == "division by zero"


@both_levels
@every_target
def test_references_in_registers_through_a_deep_stack(target, level):
    text = """struct cell { n: int, next: &cell }
    fn down(n: int, outer: &cell) -> int {
      let a: &cell = new cell, b: &cell = new cell, sum: int;
      a.n = n; b.next = outer;
      if n == 0 { return [int; 1000000][5]; }
      sum = down(n - 1, a);
      return sum + a.n + b.next.n;
    }
    fn main() -> int { print_num(down(300000, new cell)); return 0; }"""
    outcome = native(lowered(PRELUDE + text), level=level, target=target)
    assert outcome == (f"{300000 * 300001 - 1}\n", 0, "")


@pytest.mark.parametrize("registers", [None, 2])
@every_machine
def test_jump_tables(target, registers):
    """With gaps, a repeated case, a stray one, and tables at both ends of the ints."""
    least, most = -(1 << 63), (1 << 63) - 1
    chains = [
        [1, 2, 3, 5, 8, 2, 9, 10, 12, 7, 1000, 4],
        range(-5, 5),
        range(most - 9, most + 1),
        range(least + 1, least + 11),
    ]
    body = "".join(
        "".join(f"if x == {c} {{ y = y * 3 + print_num({n}); }} else " for n, c in enumerate(cases))
        + "{ y = y + x; }"
        for cases in chains
    )
    text = f"""fn main() -> int {{
      let n: int = read_num(), x: int, y: int;
      while n {{ x = read_num(); {body} print_num(y); n = n - 1; }}
      return 0;
    }}"""
    subjects = [*range(-7, 15), 1000, most, most - 10, least, least + 1, least + 10, 1 << 32]
    stdin = " ".join(map(str, [len(subjects), *subjects])).encode()
    agrees(text, stdin, target=target, registers=registers)
    code = target_code(lowered(PRELUDE + text), Options(target=target))
    assert len(re.findall(r"\.quad \.L\d+,", code)) == len(chains)


@every_target
def test_small_arrays_are_made_in_line(target):
    """Every length around the limit, in memory that has been used, as the collector runs."""
    text = """let
      type ints = array of int
      type strings = array of string
      var kept := strings [300] of ""
      var wrong := 0
    in
      for round := 1 to 300 do
        for n := 0 to 299 do (
          let var a := ints [n / 8] of 0 var s := strings [n / 8] of "ab" in
            for i := 0 to n / 8 - 1 do (wrong := wrong + a[i] + size(s[i]) - 2; a[i] := -1)
          end;
          kept[n] := if n = 0 then "" else concat(kept[n - 1], chr(65 + n / 12)));
      print(substring(kept[299], 230, 69));
      print(chr(48 + wrong))
    end"""
    expected = "".join(chr(65 + n // 12) for n in range(231, 300)) + "0"
    assert native(lowered(text, "test.tig"), target=target) == (expected, 0, "")


@every_machine
def test_an_array_may_land_in_any_register(target):
    """So many are live that each register is the result of some allocation."""
    text = f"""fn main() -> int {{
      let n: int = read_num(), {each("a#: [int] = [int; n + #]", 28, ", ")};
      {each("a#[#] = # + a#[0];", 28)}
      return ({each("a#[n + # - 3]", 28, " + ")}) / 2;
    }}"""
    assert agrees(text, b"3", level=1, target=target).status == sum(range(28)) // 2


@pytest.mark.parametrize("shape", ["references", "branches", "nested loops"])
@every_target
def test_hopeless_pressure(target, shape):
    count = 85
    ints, sums = each("x#: int = read_num()", count, ", "), each("print_num(x#);", count)
    body = {
        "references": f"""let {each("x#: &int = new int", count, ", ")};
            {each("x#.* = read_num();", count)} {each("print_num(x#.*);", count)}""",
        "branches": f"let {ints}; {each('if x# > x7 { x# = print_num(x#); }', count)} {sums}",
        "nested loops": f"""let {ints}; {each("while x# < # + 1 {", count)} print_num(1);
            {" ".join(f"x{k} = x{k} + 1; }}" for k in reversed(range(count)))} {sums}""",
    }[shape]
    text, stdin = f"fn main() -> int {{ {body} return 0; }}", each("#", count).encode()
    agrees(text, stdin, STRESS, level=1, target=target, verify=shape != "nested loops")


@every_target
def test_the_same_program_gives_the_same_text(target):
    text = "fn main() -> int { let n: int = read_num(); while n { n = print_num(n); } return 0; }"
    first, second = (target_code(lowered(PRELUDE + text), Options(target=target)) for _ in "12")
    assert first == second


def test_aarch64_linked_as_on_its_own_host(tmp_path):
    """There the executable is position-independent, and C comes from shared libraries."""
    for name in ("aarch64-linux-gnu-gcc", "qemu-aarch64"):
        tool(name)
    arms = each("if n == # { p[0] = print_num(labs(-#)); } else", 9)
    text = f"""extern labs: (int) -> int;
    fn main() -> int {{
      let n: int = read_num(), p: [int] = [int; n];
      {arms} {{ return 1; }}
      return p[n];
    }}"""
    options = Options(target="aarch64")
    toolchain = Toolchain(options)
    launcher, toolchain.is_cross = toolchain.launcher(), False
    code = target_code(lowered(PRELUDE + text), options)
    executable = link(code, [], {}, toolchain, options, str(tmp_path))
    command = [*launcher, "-L", "/usr/aarch64-linux-gnu", executable]
    done = subprocess.run(command, input=b"7", capture_output=True, env=STRESS)
    assert b"ld-linux-aarch64" in Path(executable).read_bytes()
    assert (done.stdout, done.returncode) == (b"7\n", 101)
