"""The benchmark programs. Each `programs/NAME.cb` has a twin `programs/NAME.c`."""

import re
import subprocess
from itertools import cycle
from pathlib import Path

from benchmarks.measure import DRAGONET, scratch

PROGRAMS = Path(__file__).with_name("programs")
NAMES = sorted(path.stem for path in PROGRAMS.glob("*.cb"))


def mostly_allocates(name: str) -> bool:
    return (PROGRAMS / f"{name}.cb").read_text().startswith("// Mostly allocates")


def build_ours(source: Path, *options: str) -> Path:
    executable = scratch() / "".join((source.name, *options, ".out"))
    subprocess.run([DRAGONET, "build", source, "-o", executable, *options], check=True)
    return executable


def twin_command(source: Path, executable: Path, cc: str = "gcc", level: int = 2) -> list[str]:
    return [cc, f"-O{level}", f"-I{PROGRAMS}", str(source), "-o", str(executable), "-lgc"]


def build_twin(name: str, cc: str = "gcc") -> Path:
    executable = scratch() / f"{name}.{cc}"
    subprocess.run(twin_command(PROGRAMS / f"{name}.c", executable, cc), check=True)
    return executable


def large_program(lines: int) -> tuple[Path, Path]:
    """A cflat program of about this many lines, and its twin: renamed copies of the benchmarks."""
    extern, include = "extern print_num: (int) -> int;\n", '#include "twin.h"\n'
    ours, twin, calls = extern, include, ""
    for number, name in enumerate(cycle(NAMES)):
        if ours.count("\n") >= lines:
            break
        cflat = (PROGRAMS / f"{name}.cb").read_text().replace(extern, "")
        c = (PROGRAMS / f"{name}.c").read_text().replace(include, "")
        defined = re.findall(r"^(?:fn|struct) (\w+)", cflat, re.MULTILINE)
        defined += re.findall(r"^typedef ARRAY.* (\w+);", c, re.MULTILINE)
        renamed = re.compile(rf"\b({'|'.join(defined)})\b")
        ours += renamed.sub(rf"\1_{number}", cflat)
        twin += renamed.sub(rf"\1_{number}", c.replace("int main", "static int main"))
        calls += f"  main_{number}();\n"
    ours += f"fn main() -> int {{\n{calls}  return 0;\n}}\n"
    twin += f"int main(void) {{\n{calls}  return 0;\n}}\n"
    stem = scratch() / f"large{lines}"
    stem.with_suffix(".cb").write_text(ours)
    stem.with_suffix(".c").write_text(twin)
    return stem.with_suffix(".cb"), stem.with_suffix(".c")
