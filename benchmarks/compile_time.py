"""How long the compiler takes, beside gcc, and how that grows with the program."""

from pathlib import Path

from benchmarks import twins
from benchmarks.measure import DRAGONET, Command, race, race_alike, ratio, scratch, show

SMALL = """\
extern print_num: (int) -> int;
fn square(n: int) -> int { return n * n; }
fn main() -> int {
  let i: int;
  while i < 10 {
    print_num(square(i));
    i = i + 1;
  }
  return 0;
}
"""
SMALL_TWIN = """\
#include <stdio.h>
static long square(long n) { return n * n; }
int main(void) {
    for (long i = 0; i < 10; i++)
        printf("%ld\\n", square(i));
    return 0;
}
"""
STEP = """\
  i = 0;
  while i < n {{
    if a[i] > x{r} {{ x{s} = x{s} + a[i] / {k}; }} else {{ a[i] = x{t} - i * {k}; }}
    i = i + 1;
  }}
  if x{s} > x{t} {{ print_num(x{r}); }}
"""


def main() -> None:
    columns = ["work", "ours", "gcc -O2", "ratio", "bar"]
    show("Compile time", columns, [_small(), *_large()])
    columns = ["ten times", "level", "time", "memory"]
    rows = [
        *_growth("the functions", twins.large_program(2000)[0], twins.large_program(20000)[0]),
        *_growth("one function's length", long_function(100), long_function(1000)),
    ]
    show("Growth (bar: 13×)", columns, rows)


def long_function(steps: int) -> Path:
    variables = ", ".join(f"x{i}: int" for i in range(8))
    body = "".join(STEP.format(k=k + 2, r=k % 8, s=k * 3 % 8, t=k * 5 % 7) for k in range(steps))
    return _write(
        f"long{steps}.cb",
        "extern print_num: (int) -> int;\nextern read_num: () -> int;\nfn main() -> int {\n"
        f"  let n: int = read_num(), a: [int] = [int; n], i: int, {variables};\n"
        f"{body}  return 0;\n}}\n",
    )


def _write(name: str, text: str) -> Path:
    (scratch() / name).write_text(text)
    return scratch() / name


def _build(source: Path, level: int) -> Command:
    return [DRAGONET, "build", f"-O{level}", source, "-o", scratch() / "ours"]


def _row(work: str, ours: float, theirs: float, bar: str) -> list[str]:
    return [work, f"{ours:.3f} s", f"{theirs:.3f} s", ratio(ours, theirs), bar]


def _small() -> list[str]:
    twin = [_write("small.c", SMALL_TWIN), scratch() / "small"]
    commands: dict[str, Command] = {
        "ours": [DRAGONET, "run", _write("small.cb", SMALL)],
        "gcc": ["sh", "-c", 'gcc -O2 "$0" -o "$1" && "$1"', *twin],
    }
    runs = race_alike(commands, rounds=20)
    return _row("run ten lines", runs["ours"].seconds, runs["gcc"].seconds, "6×")


def _large() -> list[list[str]]:
    source, twin = twins.large_program(5000)
    checked = twins.twin_command(twin, scratch() / "twin", "gcc", twins.CHECKED)
    plain = twins.twin_command(twin, scratch() / "twin", "gcc", ("-DPLAIN", "-O2"))
    ours = {"-O2": _build(source, 2), "-O0": _build(source, 0)}
    runs = race({**ours, "the checked twin": checked, "plain C": plain})
    return [
        _row(f"5,000 lines at {level}, beside {peer}", runs[level].seconds, runs[peer].seconds, bar)
        for level, peer, bar in (
            ("-O2", "the checked twin", "0.7×"),
            ("-O2", "plain C", ""),
            ("-O0", "the checked twin", "1×"),
            ("-O0", "plain C", ""),
        )
    ]


def _growth(what: str, small: Path, large: Path) -> list[list[str]]:
    rows = []
    for level in (0, 2):
        one, ten = race({"1": _build(small, level), "10": _build(large, level)}, rounds=2).values()
        time, memory = ratio(ten.seconds, one.seconds), ratio(ten.megabytes, one.megabytes)
        rows.append([what, f"-O{level}", time, memory])
    return rows


if __name__ == "__main__":
    main()
