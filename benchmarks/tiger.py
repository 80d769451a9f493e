"""Tiger beside cflat: `python -m benchmarks.tiger [NAME...]`.

Each `tiger_programs/NAME.tig` does what `programs/NAME.cb` does, as one would write it in Tiger:
with `for` loops, and with nested functions that use the variables around them. It reads the
same input.
"""

from pathlib import Path
from statistics import geometric_mean

from benchmarks.measure import choose, race_alike, ratio, show
from benchmarks.twins import BENCHMARKS, build_ours

TIGER_PROGRAMS = sorted(Path(__file__).with_name("tiger_programs").glob("*.tig"))
ROUNDS = 20  # one run can differ from the next by more than the bar allows


def main() -> None:
    paths = {path.stem: path for path in TIGER_PROGRAMS}
    names, rounds = choose(__doc__, list(paths), ROUNDS)
    rows, slowdowns = [], []
    for name in names:
        twin = BENCHMARKS[name]
        commands = {"tiger": [build_ours(paths[name])], "cflat": [build_ours(twin.source)]}
        tiger, cflat = race_alike(commands, rounds, twin.input).values()
        slowdowns.append(tiger.seconds / cflat.seconds)
        memory = ratio(tiger.megabytes, cflat.megabytes)
        rows.append([name, f"{tiger.seconds:.3f} s", ratio(slowdowns[-1], 1), memory])
    rows.append(["geometric mean", "", ratio(geometric_mean(slowdowns), 1), ""])
    columns = ["program", "Tiger", "time / cflat", "memory / cflat"]
    show("Tiger at -O2 (bar: within 1.15× of cflat)", columns, rows)


if __name__ == "__main__":
    main()
