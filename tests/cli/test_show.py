"""`dragonet show`."""

import os
from xml.etree import ElementTree

import pytest

PROGRAM = """\
extern read_num: () -> int;
fn half(n: int) -> int { return n / 2; }
fn main() -> int {
  let n: int = read_num(), steps: int;
  while n > 0 { n = half(n); steps = steps + 1; }
  return steps;
}
"""


@pytest.fixture(autouse=True)
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.cb").write_text(PROGRAM)


@pytest.mark.parametrize(
    ("stage", "sign"),
    [
        ("tokens", "While"),
        ("ast", '"functions"'),
        ("source", "while n > 0 {"),
        ("lir", "$branch"),
        ("lirj", '"functions"'),
        ("ssa", "phi"),
        ("cfg", "digraph {"),
        ("tiles", "Tiles of main"),
        ("live", "live out"),
        ("interference", "interferes with"),
        ("asm", "ret"),
        ("llvm", "define"),
    ],
)
def test_each_stage_prints_and_writes_the_same(cli, tmp_path, stage, sign):
    status, out, err = cli("show", stage, "a.cb", "--target", "x86_64")
    assert (status, err) == (0, "")
    assert sign in out
    assert cli("show", stage, "a.cb", "--target", "x86_64", "-o", "out") == (0, "", "")
    assert (tmp_path / "out").read_text() == out


def test_after_shows_what_a_pass_did(cli):
    assert "half" in cli("show", "ssa", "a.cb", "--after", "construction", "--function", "main").out
    assert "half" not in cli("show", "ssa", "a.cb", "--after", "inlining", "--function", "main").out


@pytest.mark.parametrize("stage", ["ssa", "cfg", "tiles", "live", "interference"])
def test_one_function_alone(cli, stage):
    out = cli("show", stage, "a.cb", "-O0", "--target", "x86_64", "--function", "half").out
    assert "half" in out
    assert "main" not in out


@pytest.mark.parametrize("stage", ["cfg", "interference"])
def test_the_ending_chooses_a_picture(cli, stage):
    assert cli("show", stage, "a.cb", "--target", "x86_64", "-o", "g.svg").status == 0
    assert ElementTree.parse("g.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("ssa --after inlinig", "'inlinig' is not a pass of -O2; did you mean 'inlining'?"),
        ("ssa -O0 --after inlining", "is not a pass of -O0; there are: construction"),
        ("ssa --function half", "(-O0 keeps them all); there are: main"),
        ("lir --after inlining", "--after goes with the stages ssa, cfg"),
        ("asm -o a.svg", "a picture goes with the stages cfg, interference"),
        ("cfg -o a.png", "pictures are SVG or DOT"),
        ("interference -O0 --target x86_64 --format svg", "name a --function"),
        ("tiles --target llvm", "LLVM does this stage itself"),
        ("source -o a.cb", "would replace the input"),
    ],
)
def test_a_wrong_request_is_explained(cli, arguments, message):
    stage, *options = arguments.split()
    status, out, err = cli("show", stage, "a.cb", *options)
    assert (status, out, os.listdir()) == (2, "", ["a.cb"])
    assert message in err


@pytest.mark.parametrize(
    ("system", "machine", "target"),
    [
        ("darwin", "arm64", "aarch64"),
        ("darwin", "x86_64", "x86_64"),
        ("win32", "AMD64", "x86_64"),
        ("linux", "mips64", "mips64"),
        ("linux", "riscv64", "x86_64"),
    ],
)
def test_stages_are_those_of_the_processor_on_any_system(cli, monkeypatch, system, machine, target):
    commands = [("show", stage, "a.cb") for stage in ("asm", "tiles", "live", "interference")]
    commands.append(("explore", "a.cb", "-o", "-"))
    expected = [cli(*command, "--target", target) for command in commands]
    monkeypatch.setattr("sys.platform", system)
    monkeypatch.setattr("platform.machine", lambda: machine)
    assert [cli(*command) for command in commands] == expected
    assert {ran.status for ran in expected} == {0}
