"""`dragonet-yacc` and `dragonet-lex` beside Bison and Flex: `python -m benchmarks.yacc_and_lex`.

Each pair of tools builds the files in `sql`, and the programs read the same random script.
"""

import shutil
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import DRAGONET, race_alike, ratio, run, scratch, show
from benchmarks.sql_scripts import script

SQL = Path(__file__).with_name("sql")
OURS, PEER = "Dragonet", "flex -Cf, Bison"
TOOLS = {
    OURS: ([f"{DRAGONET}-lex"], [f"{DRAGONET}-yacc"]),
    PEER: (["flex", "-Cf"], ["bison"]),
    "Flex, Bison": (["flex"], ["bison"]),
}
STATEMENTS = 200_000
ROUNDS = 5


class Build(NamedTuple):
    program: Path
    generating: float  # seconds
    compiling: float


def build(name: str, folder: Path, level: str = "-O2") -> Build:
    """Build the SQL parser in a new folder, with the tools of that name."""
    lex, yacc = TOOLS[name]
    folder.mkdir()
    scanner, parser, program = folder / "lex.yy.c", folder / "y.tab.c", folder / "sql"
    generating = run([*yacc, "-d", "-o", parser, SQL / "sql.y"]).seconds
    generating += run([*lex, "-o", scanner, SQL / "sql.l"]).seconds
    return Build(program, generating, run(["gcc", level, scanner, parser, "-o", program]).seconds)


def main() -> None:
    if absent := [tool for tool in ("flex", "bison", "gcc") if not shutil.which(tool)]:
        print(f"yacc and lex: skipped, for want of {' and '.join(absent)}\n")
        return
    path = scratch() / "script.sql"
    megabytes = path.write_text(script(STATEMENTS)) / 1e6
    builds = {name: build(name, scratch() / str(place)) for place, name in enumerate(TOOLS)}
    runs = race_alike({name: [built.program, path] for name, built in builds.items()}, ROUNDS)

    def row(work: str, seconds: dict[str, float]) -> list[str]:
        return [work, *(f"{time:.2f} s, {ratio(time, seconds[PEER])}" for time in seconds.values())]

    show(
        "SQL by yacc and lex: time against flex -Cf with Bison (bar: 0.67× to scan and parse)",
        ["work", *TOOLS],
        [
            row(f"scan and parse {megabytes:.0f} MB", {name: runs[name].seconds for name in TOOLS}),
            row("generate", {name: builds[name].generating for name in TOOLS}),
            row("compile", {name: builds[name].compiling for name in TOOLS}),
        ],
    )


if __name__ == "__main__":
    main()
