"""Tiger beside cflat: `python -m benchmarks.tiger`.

Each `tiger_programs/NAME.tig` does what `programs/NAME.cb` does, as one would write it in Tiger:
with `for` loops, and with nested functions that use the variables around them.
"""

from pathlib import Path
from statistics import geometric_mean

from benchmarks.measure import race_alike, ratio, show
from benchmarks.twins import PROGRAMS, build_ours

TIGER_PROGRAMS = sorted(Path(__file__).with_name("tiger_programs").glob("*.tig"))
ROUNDS = 20  # one run can differ from the next by more than the bar allows


def main() -> None:
    rows, slowdowns = [], []
    for path in TIGER_PROGRAMS:
        sources = {"tiger": path, "cflat": PROGRAMS / f"{path.stem}.cb"}
        runs = race_alike({name: [build_ours(source)] for name, source in sources.items()}, ROUNDS)
        tiger, cflat = runs["tiger"], runs["cflat"]
        slowdowns.append(tiger.seconds / cflat.seconds)
        memory = ratio(tiger.megabytes, cflat.megabytes)
        rows.append([path.stem, f"{tiger.seconds:.3f} s", ratio(slowdowns[-1], 1), memory])
    rows.append(["geometric mean", "", ratio(geometric_mean(slowdowns), 1), ""])
    columns = ["program", "Tiger", "time / cflat", "memory / cflat"]
    show("Tiger at -O2 (bar: within 1.15× of cflat)", columns, rows)


if __name__ == "__main__":
    main()
