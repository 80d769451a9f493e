"""Our executables beside their C twins: `python -m benchmarks.generated_code [NAME...]`."""

import argparse
import shutil
from statistics import geometric_mean

from benchmarks import twins
from benchmarks.measure import Run, race_alike, ratio, show


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=twins.NAMES)
    parser.add_argument("--quick", action="store_true", help="one round, against gcc alone")
    options = parser.parse_args()
    peers = ["gcc"] if options.quick or not shutil.which("clang") else ["gcc", "clang"]
    runs = {name: _race(name, peers, 1 if options.quick else 3) for name in options.names}
    _show_times(runs, peers)
    _show_memory({name: run for name, run in runs.items() if twins.mostly_allocates(name)})


def _race(name: str, peers: list[str], rounds: int) -> dict[str, Run]:
    commands = {"ours": [twins.build_ours(twins.PROGRAMS / f"{name}.cb")]}
    return race_alike(commands | {cc: [twins.build_twin(name, cc)] for cc in peers}, rounds)


def _show_times(runs: dict[str, dict[str, Run]], peers: list[str]) -> None:
    def means(names: list[str]) -> list[str]:
        return [
            ratio(geometric_mean(runs[n]["ours"].seconds / runs[n][cc].seconds for n in names), 1)
            for cc in peers
        ]

    rows = [
        [
            name,
            f"{run['ours'].seconds:.3f} s",
            *means([name]),
            ratio(run["ours"].megabytes, run["gcc"].megabytes),
        ]
        for name, run in runs.items()
    ]
    rows.append(["geometric mean", "", *means(list(runs)), ""])
    if computing := [name for name in runs if not twins.mostly_allocates(name)]:
        rows.append(["  without those that mostly allocate", "", *means(computing), ""])
    columns = ["program", "ours", *(f"time / {cc} -O2" for cc in peers), "memory / gcc"]
    show("Run time at -O2 (bar: mean at most 1.0× gcc, none above 1.4×)", columns, rows)


def _show_memory(runs: dict[str, dict[str, Run]]) -> None:
    rows = [
        [
            name,
            ratio(run["ours"].seconds, run["gcc"].seconds),
            f"{run['ours'].megabytes:.1f} MB",
            f"{run['gcc'].megabytes:.1f} MB",
            ratio(run["ours"].megabytes, 3 * run["gcc"].megabytes + 16),
        ]
        for name, run in runs.items()
    ]
    columns = ["program", "time / Boehm", "our peak", "Boehm's", "ours / (3 × Boehm's + 16 MB)"]
    show("Programs that mostly allocate (bars: time 0.5×, memory 1×)", columns, rows)


if __name__ == "__main__":
    main()
