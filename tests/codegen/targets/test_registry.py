import subprocess
import sys
from pkgutil import iter_modules

from dragonet.codegen import targets
from dragonet.codegen.targets.registry import MACHINES
from tests.environment import tool

PACKAGE = """
from dragonet.codegen.targets.aarch64.target import AArch64

class Novel(AArch64):
    def move(self, destination, source):
        return f"add {destination}, {source}, 0"

TARGET = Novel()
"""

DRAGONET_WITH_ROW = """
from importlib.metadata import entry_points
from dragonet.codegen import targets
from dragonet.codegen.targets.registry import MACHINES, Machine

targets.__path__.append(".")
MACHINES["novel"] = Machine(("novel",), "aarch64-linux-gnu", "qemu-aarch64")
entry_points(group="console_scripts")["dragonet"].load()()
"""

PROGRAM = """extern read_num: () -> int;
fn main() -> int { let a: int = read_num(); return a * read_num(); }
"""


def test_each_package_has_a_row():
    assert {module.name for module in iter_modules(targets.__path__) if module.ispkg} == {*MACHINES}


def test_a_package_and_a_row_make_a_target_for_the_commands(tmp_path):
    tool("aarch64-linux-gnu-gcc"), tool("qemu-aarch64")
    (tmp_path / "novel").mkdir()
    (tmp_path / "novel" / "target.py").write_text(PACKAGE)
    (tmp_path / "a.cb").write_text(PROGRAM)

    def dragonet(*words):
        command = [sys.executable, "-c", DRAGONET_WITH_ROW, *words, "a.cb", "--target", "novel"]
        return subprocess.run(command, cwd=tmp_path, input="6 7", capture_output=True, text=True)

    assert "add x19, x0, 0" in dragonet("show", "asm").stdout
    assert dragonet("run").returncode == 42
