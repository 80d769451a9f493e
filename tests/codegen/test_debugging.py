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


def built(folder, level, text=PROGRAM):
    (folder / "walk.cb").write_text(text)
    program = lowered(text, str(folder / "walk.cb"))
    dragonet.build(program, folder / "walk", level=level, debug=True)
    return folder / "walk"


def gdb(executable, *commands):
    arguments = [tool("gdb"), "-nx", "-batch", *(f"-ex={c}" for c in commands), executable]
    return subprocess.run(arguments, capture_output=True, text=True, timeout=60).stdout


def backtrace(output):
    return re.findall(r"^#\d+ .*?(\w+) \(\) at \S*walk\.cb:(\d+)$", output, re.MULTILINE)


def test_gdb_breaks_on_a_line_and_prints_a_backtrace(tmp_path):
    output = gdb(built(tmp_path, 0), "break walk.cb:5", "run", "backtrace")
    assert "return list.next.next.next.next == nil;" in output
    assert backtrace(output) == [("descend", "5"), *[("descend", "9")] * 3, ("main", "13")]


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
