"""A program that runs under one limit on memory runs under every higher one."""

import resource
import subprocess
import sys

import pytest

import dragonet
from dragonet.runtime.sources import COLLECTORS
from tests.environment import FULL
from tests.running import lowered

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs limits that are enforced")

BODIES = {
    "one array": "a = [int; 8000000];",
    "a list, then an array": """
        while i < 200000 { n = new Node; n.next = list; list = n; n = new Node; i = i + 1; }
        a = [int; 2000000];""",
    "many references in one array": """
        nodes = [&Node; 300000];
        while i < 300000 { nodes[i] = new Node; n = new Node; i = i + 1; }""",
    "ever longer arrays": "while i < 30 { i = i + 1; a = [int; 50000 * i]; }",
}
MEGABYTES = [*range(24, 128, 1 if FULL else 8), 160, 250, 293, 400, 547, 586, 1100, 2200]


def run(path, megabytes, kind=resource.RLIMIT_AS):
    def limit():
        resource.setrlimit(kind, (megabytes << 20,) * 2)

    done = subprocess.run(path, preexec_fn=limit, capture_output=True, text=True, timeout=60)
    return done.returncode, done.stderr.partition("\n")[0]


@pytest.mark.parametrize("gc", COLLECTORS)
@pytest.mark.parametrize("name", BODIES)
def test_more_memory_never_hurts(name, gc, tmp_path):
    program = lowered(f"""struct Node {{ next: &Node, value: int }}
      fn main() -> int {{
        let list: &Node, n: &Node, nodes: [&Node], a: [int], i: int;
        {BODIES[name]} return 0;
      }}""")
    dragonet.build(program, tmp_path / "out", level=0, gc=gc)
    outcomes = [run(tmp_path / "out", megabytes) for megabytes in MEGABYTES]
    first = outcomes.index((0, ""))
    assert MEGABYTES[first] <= 120
    assert set(outcomes[:first]) == {(101, "panic: out of memory")}
    assert set(outcomes[first:]) == {(0, "")}
    assert run(tmp_path / "out", 293, resource.RLIMIT_DATA) == (0, "")


@pytest.mark.parametrize("megabytes", [40, 333])
def test_a_smaller_stack_still_reports_its_overflow(megabytes, tmp_path):
    program = lowered("fn f() -> int { return f() + 1; } fn main() -> int { return f(); }")
    dragonet.build(program, tmp_path / "out", level=0)
    assert run(tmp_path / "out", megabytes) == (101, "panic: stack overflow")
