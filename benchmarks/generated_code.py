"""Our executables beside plain C: `python -m benchmarks.generated_code [NAME...]`."""

import shutil
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks import twins
from benchmarks.measure import Run, choose, race_alike, ratio, show


class Result(NamedTuple):
    name: str
    kind: str
    ours: Run
    cc: str  # the faster C compiler
    theirs: Run

    @property
    def slowdown(self) -> float:
        return self.ours.seconds / self.theirs.seconds


def main() -> None:
    names, rounds = choose(__doc__, list(twins.BENCHMARKS), rounds=3)
    compilers = ["gcc", "clang"] if shutil.which("clang") else ["gcc"]
    results = [_race(name, compilers, rounds) for name in names]
    results.sort(key=lambda result: twins.KINDS.index(result.kind))
    title = (
        f"Run time at {' '.join(['-O2', *twins.native_options()])}, "
        f"beside plain C by {' or '.join(compilers)} -O3 -march=native"
    )
    columns = ["kind", "program", "ours", "C", "faster", "time / C", "our peak", "C's peak"]
    show(title, columns, map(_row, results))
    groups = {kind: [r for r in results if r.kind == kind] for kind in twins.KINDS}
    groups["all but allocation"] = [r for r in results if r.kind != "allocation"]
    groups["all"] = results
    show(
        "Geometric means (bars: all at most 1.0×, and no program above 1.35×)",
        ["kind", "programs", "time / C", "worst", "its time / C", "memory / C"],
        [_summary(kind, group) for kind, group in groups.items() if group],
    )


def _race(name: str, compilers: list[str], rounds: int) -> Result:
    benchmark = twins.BENCHMARKS[name]
    commands = {cc: [twins.build_twin(benchmark.twin, cc, twins.PLAIN)] for cc in compilers}
    commands["ours"] = [twins.build_ours(benchmark.source, *twins.native_options())]
    runs = race_alike(commands, rounds, benchmark.input)
    faster = min(compilers, key=lambda cc: runs[cc].seconds)
    return Result(name, benchmark.kind, runs["ours"], faster, runs[faster])


def _row(result: Result) -> list[str]:
    both = (result.ours, result.theirs)
    times = [f"{run.seconds:.3f} s" for run in both]
    peaks = [f"{run.megabytes:.1f} MB" for run in both]
    return [result.kind, result.name, *times, result.cc, ratio(result.slowdown, 1), *peaks]


def _summary(kind: str, group: list[Result]) -> list[str]:
    worst = max(group, key=lambda result: result.slowdown)
    time = ratio(geometric_mean(result.slowdown for result in group), 1)
    memory = ratio(geometric_mean(r.ours.megabytes / r.theirs.megabytes for r in group), 1)
    return [kind, str(len(group)), time, worst.name, ratio(worst.slowdown, 1), memory]


if __name__ == "__main__":
    main()
