"""The other targets beside their peers: `python -m benchmarks.targets [NAME...]`."""

import subprocess
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

from benchmarks import twins
from benchmarks.measure import Command, choose, race_alike, ratio, scratch, show
from dragonet.driver.options import Options
from dragonet.driver.toolchain import MissingToolError, Toolchain

# Debian's cross compilers come without Boehm's collector, so these twins never free.
GC_HEADER = """\
#include <stdlib.h>
#define GC_INIT()
#define GC_MALLOC(bytes) calloc(1, bytes)
#define GC_MALLOC_ATOMIC malloc
"""


def main() -> None:
    chosen, rounds = choose(__doc__, twins.IN_CFLAT, rounds=3)
    computing = [name for name in chosen if twins.BENCHMARKS[name].kind != "allocation"]
    comparisons = [
        ("Our back end beside our LLVM output at clang -O2", _beside_llvm, chosen),
        (
            "AArch64 under qemu beside the checked twins at gcc -O2, "
            "without the programs that mostly allocate "
            "(bar: mean at most 1.3×)",
            _on_aarch64,
            computing,
        ),
    ]
    for title, rivals, names in comparisons:
        try:
            _compare(title, rivals, names, rounds)
        except MissingToolError as error:
            print(f"{title}: not measured; {error}\n")


def _compare(
    title: str, rivals: Callable[[str], dict[str, Command]], names: list[str], rounds: int
) -> None:
    if not names:
        return
    runs = {name: race_alike(rivals(name), rounds, twins.BENCHMARKS[name].input) for name in names}
    times = {name: [run.seconds for run in pair.values()] for name, pair in runs.items()}
    rows = [[name, *(f"{s:.3f} s" for s in pair), ratio(*pair)] for name, pair in times.items()]
    mean = geometric_mean(ours / theirs for ours, theirs in times.values())
    rows.append(["geometric mean", "", "", ratio(mean, 1)])
    show(title, ["program", *runs[names[0]], "ratio"], rows)


def _ours(name: str, *options: str) -> Path:
    return twins.build_ours(twins.BENCHMARKS[name].source, *options)


def _beside_llvm(name: str) -> dict[str, Command]:
    Toolchain(Options(target="llvm"))  # for its message, if clang is missing
    return {"ours": [_ours(name)], "through LLVM": [_ours(name, "--target=llvm")]}


def _on_aarch64(name: str) -> dict[str, Command]:
    toolchain = Toolchain(Options(target="aarch64"))
    launcher, twin = toolchain.launcher(), scratch() / f"{name}.aarch64"
    headers = scratch() / "without_collector"
    headers.mkdir(exist_ok=True)
    (headers / "gc.h").write_text(GC_HEADER)
    flags = ["-O2", "-static", f"-I{headers}"]
    subprocess.run([toolchain.cc, *flags, twins.BENCHMARKS[name].twin, "-o", twin], check=True)
    return {"ours": [*launcher, _ours(name, "--target=aarch64")], "gcc -O2": [*launcher, twin]}


if __name__ == "__main__":
    main()
