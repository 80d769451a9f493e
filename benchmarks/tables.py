"""The time and the memory of building LALR tables for real grammars, beside Bison.

The grammars come from the folder that DRAGONET_GRAMMARS names. Each side reads the file, builds its
tables and compresses them.
"""

import os
import shutil
import sys
from pathlib import Path

from benchmarks.measure import DRAGONET, race, ratio, scratch, show

GRAMMARS = {
    "PostgreSQL": "pgpool/pgpool2/src/parser/gram.y",
    "mruby": "mruby/mruby/mrbgems/mruby-compiler/core/parse.y",
}

BUILD = """
import sys
from dragonet import Source
from dragonet.grammar.expansion import expand
from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.reading import read_grammar
from dragonet.parser.lr.pipeline import build_tables

build_tables(without_useless(expand(read_grammar(Source.read(sys.argv[1])))))
"""


def measure(name: str, path: Path) -> list[str]:
    runs = race(
        {
            "bison": ["bison", "-Wnone", "-o", scratch() / "parser.c", path],
            "tables": [sys.executable, "-c", BUILD, path],
            "command": [DRAGONET, "grammar", path],
        }
    )
    bison, tables, command = runs.values()
    return [
        name,
        f"{bison.seconds:.2f} s",
        ratio(tables.seconds, bison.seconds),
        ratio(command.seconds, bison.seconds),
        f"{max(tables.megabytes, command.megabytes):.0f} MB",
    ]


def main() -> None:
    folder = Path(os.environ.get("DRAGONET_GRAMMARS", ""))
    paths = {name: folder / path for name, path in GRAMMARS.items() if (folder / path).exists()}
    if not paths or not shutil.which("bison"):
        print("LALR tables: skipped, for want of bison or of the grammars in DRAGONET_GRAMMARS\n")
        return
    show(
        "LALR tables: time against Bison's (lower is better)",
        ("grammar", "bison", "packed tables", "dragonet grammar", "peak memory"),
        (measure(name, path) for name, path in paths.items()),
    )


if __name__ == "__main__":
    main()
