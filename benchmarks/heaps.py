"""Large heaps beside Java and OCaml: `python -m benchmarks.heaps [NAME...]`.

Each `heap_programs/NAME.cb` has twins `NAME.java` and `NAME.ml`. All run with their defaults.
"""

import re
import shutil
import subprocess
from pathlib import Path

from benchmarks import twins
from benchmarks.measure import Command, choose, race_alike, ratio, scratch, show
from benchmarks.mincaml import build_with_ocaml

HEAPS = {
    path.stem: twins.Benchmark.read(path)
    for path in sorted(Path(__file__).with_name("heap_programs").glob("*.cb"))
}


def with_java(source: Path) -> Command:
    subprocess.run(["javac", "-d", scratch(), source.with_suffix(".java")], check=True)
    return ["java", "-cp", scratch(), source.stem.title()]


def with_ocaml(source: Path) -> Command:
    return [build_with_ocaml(source.with_suffix(".ml"), scratch())]


PEERS = {"Java": ("javac", with_java), "OCaml": ("ocamlopt", with_ocaml)}


def longest_pause(executable: Path, stdin: bytes) -> str:
    command: Command = ["env", "DRAGONET_GC_STATS=1", executable]
    done = subprocess.run(command, input=stdin, capture_output=True, check=True)
    return f"{max(map(float, re.findall(rb'longest ([0-9.]+) ms', done.stderr))):.1f} ms"


def main() -> None:
    names, rounds = choose(__doc__, list(HEAPS), rounds=2)
    if absent := [compiler for compiler, _ in PEERS.values() if not shutil.which(compiler)]:
        print(f"Large heaps: skipped, for want of {' and '.join(absent)}\n")
        return
    figures, ratios = [], []
    for name in names:
        source, stdin = HEAPS[name].source, HEAPS[name].input
        executable = twins.build_ours(source, *twins.native_options())
        peers = {peer: build(source) for peer, (_, build) in PEERS.items()}
        runs = race_alike({"ours": [executable], **peers}, rounds, stdin)
        figures += [
            [name, by, f"{r.seconds:.2f} s", f"{r.megabytes:.0f} MB"] for by, r in runs.items()
        ]
        time = ratio(runs["ours"].seconds, min(runs[peer].seconds for peer in peers))
        memory = ratio(runs["ours"].megabytes, min(runs[peer].megabytes for peer in peers))
        ratios.append([name, time, memory, longest_pause(executable, stdin)])
    show("Large heaps", ["program", "by", "time", "peak memory"], figures)
    columns = ["program", "time / the faster", "memory / the smaller", "our longest pause"]
    show("Beside the better of Java and OCaml (bars: time 0.8×, memory 1.2×)", columns, ratios)


if __name__ == "__main__":
    main()
