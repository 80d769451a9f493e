"""The benchmark programs. Each `programs/NAME.cb`, `.ml` or `.tig` has a twin `programs/NAME.c`."""

import re
import subprocess
import sys
from functools import cache
from importlib import import_module
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import DRAGONET, scratch
from benchmarks.mincaml import EXAMPLE
from dragonet import Source, lir

PROGRAMS = Path(__file__).with_name("programs")
KINDS = ("arrays", "scalar", "floats", "bytes", "allocation")

PLAIN = ("-DPLAIN", "-O3", "-march=native", "-lm")
CHECKED = ("-O2", "-lgc")

_FACTS = re.compile(r"Kind: (\w+)\. Input: ([\d ]+)\. Small input: ([\d ]+)\.")


class Benchmark(NamedTuple):
    source: Path
    kind: str
    input: bytes
    small_input: bytes

    @classmethod
    def read(cls, source: Path) -> "Benchmark":
        """A program, with the facts that its first comment gives."""
        facts = _FACTS.search(source.read_text())
        if not facts:
            sys.exit(f"{source} lacks a comment like 'Kind: scalar. Input: 9 9. Small input: 2 2.'")
        return cls(source, facts[1], f"{facts[2]}\n".encode(), f"{facts[3]}\n".encode())

    @property
    def twin(self) -> Path:
        return self.source.with_suffix(".c")


BENCHMARKS = {
    path.stem: Benchmark.read(path)
    for path in sorted(PROGRAMS.iterdir())
    if path.suffix in (".cb", ".ml", ".tig")
}
IN_CFLAT = [name for name, benchmark in BENCHMARKS.items() if benchmark.source.suffix == ".cb"]


@cache
def native_options() -> tuple[str, ...]:
    """The counterpart of `-march=native`, if this version of Dragonet has one."""
    usage = subprocess.check_output([DRAGONET, "build", "--help"], text=True)
    return ("--cpu=native",) if "--cpu" in usage else ()


def buildable(source: Path) -> Path:
    """The source, or its LIR if it is MinCaml, whose front end may not be installed."""
    if source.suffix != ".ml":
        return source
    if str(EXAMPLE) not in sys.path:
        sys.path.append(str(EXAMPLE))
    mincaml = import_module("mincaml")
    lowered = scratch() / f"{source.stem}.lir"
    lowered.write_text(lir.to_text(mincaml.lower(mincaml.parse(Source.read(source)))))
    return lowered


def build_ours(source: Path, *options: str) -> Path:
    executable = scratch() / "".join((source.name, *options, ".out"))
    subprocess.run([DRAGONET, "build", buildable(source), "-o", executable, *options], check=True)
    return executable


def twin_command(source: Path, executable: Path, cc: str, flags: tuple[str, ...]) -> list[str]:
    return [cc, f"-I{PROGRAMS}", str(source), "-o", str(executable), *flags]


def build_twin(source: Path, cc: str, flags: tuple[str, ...]) -> Path:
    executable = scratch() / "".join((source.name, *flags, f".{cc}"))
    subprocess.run(twin_command(source, executable, cc, flags), check=True)
    return executable


def large_program(lines: int) -> tuple[Path, Path]:
    """A cflat program of about this many lines, and its twin: renamed copies of the benchmarks."""
    externs = "extern print_num: (int) -> int;\nextern read_num: () -> int;\n"
    include = '#include "twin.h"\n'
    ours, twin, calls = externs, include, ""
    for number, name in enumerate(cycle(IN_CFLAT)):
        if ours.count("\n") >= lines:
            break
        cflat = BENCHMARKS[name].source.read_text().replace(externs, "")
        c = BENCHMARKS[name].twin.read_text().replace(include, "")
        defined = re.findall(r"^(?:fn|struct) (\w+)", cflat, re.MULTILINE)
        defined += re.findall(r"^typedef ARRAY.* (\w+);", c, re.MULTILINE)
        defined += re.findall(r"^static \w+ \*?(\w+)\(", c, re.MULTILINE)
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
