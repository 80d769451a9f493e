"""The manual's recipes for a new pass and a new operation, followed on a copy of the source."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.codegen.machines import MACHINES
from tests.environment import ROOT
from tests.running import native

PRELUDE = """
import sys
from tests.codegen.machines import code_of
from tests.optimizer.figures import check, figure
"""


def section(page, heading):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return text.split(f"\n## {heading}\n")[1].split("\n## ")[0]


def replace_once(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text(encoding="utf-8"), count=1)
    assert count == 1, path
    path.write_text(text, encoding="utf-8")


def python(package, *arguments):
    """The output of a Python that imports `package` as Dragonet."""
    environment = os.environ | {"PYTHONPATH": f"{package.parent}{os.pathsep}{ROOT}"}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    """A copy of the source, with both recipes applied."""
    copy = shutil.copytree(ROOT / "src" / "dragonet", tmp_path_factory.mktemp("src") / "dragonet")
    recipe = section("architecture.md", "Adding an operation")
    for name, line in re.findall(r"^\| `(.+)` \| `(.+)` \|$", recipe, re.MULTILINE):
        replace_once(copy / name, r"\n(?=    .*\bNEG\b)", f"\n    {line}\n")

    example = section("optimizer.md", "Adding a pass").split("```python\n")[1]
    (copy / "optimizer/passes/doubling.py").write_text(example.split("\nmodule = ")[0])
    replace_once(copy / "optimizer/pipeline.py", r"\n    1: \[", '\n    1: ["doubling",')
    return copy


def test_a_new_pass_runs_and_can_be_watched(package, tmp_path):
    program = tmp_path / "twice.cb"
    program.write_text("extern read_num: () -> int; fn main() -> int { return read_num() * 2; }")
    command = ["-m", "dragonet", "show", "ssa", program, "-O1", "--after"]
    assert "mul %0, 2" in python(package, *command, "construction")
    assert "add %0, %0" in python(package, *command, "doubling")


def test_a_new_operation_is_folded_shared_and_hoisted(package):
    before = """
        function main(%x)
        entry:
          jump loop
        loop:
          %i = phi entry: 0, loop: %next
          %a = not %x
          %b = not %x
          %step = not -3
          %next = add %i, %step
          branch %next < %b ? loop : end
        end:
          return %a
        """
    after = """
        function main(%x)
        entry:
          %a = not %x
          jump loop
        loop:
          %i = phi entry: 0, loop: %next
          %next = add %i, 2
          branch %next < %a ? loop : end
        end:
          return %a
        """
    script = PRELUDE + "check('value-numbering invariants', *sys.argv[1:])"
    python(package, "-c", script, before, after)


@pytest.mark.parametrize("target", MACHINES)
def test_a_new_operation_runs(package, target):
    text = """
        function main()
        entry:
          %x = call $dragonet_read_num()
          %y = not %x
          %z = sub %y, %x
          return %z
        """
    script = PRELUDE + "print(code_of(figure(sys.argv[1]), sys.argv[2], 2))"
    code = python(package, "-c", script, text, target)
    assert native(None, b"-21", code=code, target=target).status == ~-21 + 21
