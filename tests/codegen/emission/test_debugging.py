import re
import subprocess

import pytest

import dragonet
from tests.environment import tool
from tests.running import lowered

PROGRAM = """\
struct cell { next: &cell }
fn descend(n: int, list: &cell) -> int {
  let fresh: &cell;
  if n == 0 {
    return list.next.next.next.next == nil;
  }
  fresh = new cell;
  fresh.next = list;
  return descend(n - 1, fresh) * descend(n / 100, list);
}
fn main() -> int {
  let i: int, total: int;
  while i < 3 { total = total + descend(3 + i, nil); i = i + 1; }
  return total;
}
"""


TIGER = """\
let
  type list = {head: int, tail: list}
  function build(n: int): list =
    let function inner(k: int): list =
          list {head = k + n,
                tail = build(n - 1)}
    in
      if n = 0 then (
        print("bottom");
        nil)
      else inner(1)
    end
in
  build(2); ()
end
"""
both_ways = pytest.mark.parametrize("target", [None, "llvm"])


def built(folder, level, text=PROGRAM, name="walk.cb", target=None):
    if target:
        tool("clang")
    (folder / name).write_text(text)
    program = lowered(text, str(folder / name))
    dragonet.build(program, folder / "walk", level=level, target=target, debug=True)
    return folder / "walk"


def gdb(executable, *commands):
    arguments = [tool("gdb"), "-nx", "-batch", *(f"-ex={c}" for c in commands), executable]
    return subprocess.run(arguments, capture_output=True, text=True, timeout=60).stdout


def backtrace(output):
    return re.findall(r"^#\d+ .*?(\w+) \(\) at \S*walk\.\w+:(\d+)$", output, re.MULTILINE)


@both_ways
def test_gdb_breaks_on_a_line_and_prints_a_backtrace(tmp_path, target):
    output = gdb(built(tmp_path, 0, target=target), "break walk.cb:5", "run", "backtrace")
    assert "return list.next.next.next.next == nil;" in output
    assert backtrace(output) == [("descend", "5"), *[("descend", "9")] * 3, ("main", "13")]


@both_ways
def test_gdb_follows_the_nested_functions_of_tiger(tmp_path, target):
    executable = built(tmp_path, 0, TIGER, "walk.tig", target)
    output = gdb(executable, "break walk.tig:9", "run", "backtrace")
    callers = [("inner", "6"), ("build", "11")] * 2
    assert backtrace(output) == [("build", "9"), *callers, ("main", "14")]


def test_gdb_breaks_in_every_copy_of_an_inlined_line(tmp_path):
    text = """extern print_num: (int) -> int;
    fn show(n: int) -> int {
      return print_num(n);
    }
    fn main() -> int {
      print_num(show(1));
      print_num(show(2));
      print_num(show(3));
      return 0;
    }"""
    commands = "break walk.cb:3", "ignore 1 99", "run", "info breakpoints"
    assert "already hit 3 times" in gdb(built(tmp_path, 2, text), *commands)


def test_gdb_knows_a_function_by_its_name_and_steps_by_lines(tmp_path):
    output = gdb(built(tmp_path, 0), "break descend", "run", "next", "next")
    assert re.findall(r"^(\d+)\t", output, re.MULTILINE) == ["4", "7", "8"]


@pytest.mark.parametrize("level", [0, 2])
@pytest.mark.parametrize("function", ["dragonet_panic", "dragonet_new"])
def test_a_backtrace_leads_through_the_stubs(tmp_path, level, function):
    commands = "set environment DRAGONET_GC_STRESS=1", f"break {function}", "run", "backtrace"
    output = gdb(built(tmp_path, level), *commands)
    assert backtrace(output)[-1][0] == "main"
    assert "run_program" in output
    assert "??" not in output.partition("run_program")[0]


def test_perf_names_our_functions(tmp_path):
    text = """fn spin(n: int) -> int { while n { n = n - 1; } return n; }
    fn main() -> int { return spin(200000000); }"""
    executable, perf, data = built(tmp_path, 0, text), tool("perf"), tmp_path / "perf.data"
    record = [perf, "record", "-N", "-e", "cpu-clock:u", "-o", data, executable]
    if subprocess.run(record, capture_output=True).returncode:
        pytest.skip("this system does not let perf record")
    report = subprocess.run([perf, "report", "--stdio", "-i", data], capture_output=True, text=True)
    assert "fn.spin" in report.stdout
