"""`dragonet.lark` beside Lark, on the grammars of real projects and on those projects' own files.

The folder that DRAGONET_GRAMMARS names holds a checkout of each project, as <owner>/<name>.
"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import lark
from lark.indenter import PythonIndenter

import dragonet.lark
from benchmarks.measure import race_calls, ratio, scratch, show

MAX_SAMPLES = 60
LALR = {"parser": "lalr"}
POSITIONS = {"propagate_positions": True}
NO_PLACEHOLDERS = {"maybe_placeholders": False}


class GdscriptIndenter(PythonIndenter):
    NL_type, tab_len = "_NL", 4


class Case(NamedTuple):
    project: str
    grammar: str
    samples: str
    options: dict[str, Any]


CASES = {
    "Python": Case(
        "lark-parser/lark",
        "lark/grammars/python.lark",
        "lark/**/*.py",
        LALR | {"start": "file_input", "postlex": PythonIndenter()},
    ),
    "GDScript": Case(
        "Scony/godot-gdscript-toolkit",
        "gdtoolkit/parser/gdscript.lark",
        "tests/valid-gd-scripts/*.gd",
        LALR | POSITIONS | NO_PLACEHOLDERS | {"postlex": GdscriptIndenter()},
    ),
    "HCL": Case("amplify-education/python-hcl2", "hcl2/hcl2.lark", "**/*.tf", LALR | POSITIONS),
    "Lark": Case("lark-parser/lark", "lark/grammars/lark.lark", "**/*.lark", LALR),
    "Mapfile": Case(
        "geographika/mappyfile", "mappyfile/mapfile.lark", "tests/sample_maps/*.map", LALR
    ),
    "PDDL": Case(
        "AI-Planning/pddl",
        "pddl/parser/grammar.lark",
        "tests/**/domain.pddl",
        LALR | {"start": "domain"},
    ),
    "JSON": Case("dottxt-ai/outlines", "src/outlines/grammars/json.lark", "**/*.json.test", LALR),
    "Lua": Case(
        "AlexanderLaptev/Luark", "luark/compiler/grammar.lark", "**/*.lua", LALR | POSITIONS
    ),
    "ROS IDL": Case(
        "ros2/rosidl",
        "rosidl_parser/rosidl_parser/grammar.lark",
        "**/*.idl",
        NO_PLACEHOLDERS | {"start": "specification"},
    ),
    "Wan": Case("NataliaMGonzalez/wan", "grammar.lark", "**/*.wan", POSITIONS),
}


def samples(project: Path, case: Case, theirs: lark.Lark, ours: Any) -> Iterator[str]:
    """The files that Lark accepts."""
    for path in sorted(project.glob(case.samples)):
        with suppress(UnicodeDecodeError, lark.LarkError):
            tree = theirs.parse(text := path.read_text(encoding="utf-8") + "\n")
            if outcome(ours.parse, text) != tree:
                sys.exit(f"the trees of {path} differ")
            yield text


def outcome(parse: Callable[[str], object], text: str) -> object:
    try:
        return parse(text)
    except lark.LarkError as error:
        return error


def measure(project: Path, case: Case) -> tuple[float, list[str]]:
    """How many times as fast as Lark we parse, and the row of the table."""
    path = project / case.grammar
    options = case.options | {"import_paths": [str(path.parent)]}
    loaders = {
        "lark": partial(lark.Lark.open, str(path), **options),
        "built": partial(dragonet.lark.Lark.open, path, cache=False, **options),
        "cached": partial(dragonet.lark.Lark.open, path, **options),
    }
    theirs, ours = loaders["lark"](), loaders["cached"]()
    loads = race_calls(loaders)
    texts = list(islice(samples(project, case, theirs, ours), MAX_SAMPLES))
    if not texts:
        sys.exit(f"{project} has no file {case.samples} that Lark accepts")
    parses = race_calls(
        {"lark": lambda: [*map(theirs.parse, texts)], "ours": lambda: [*map(ours.parse, texts)]}
    )
    speed = parses["lark"] / parses["ours"]
    positions = ", positions" if theirs.options.propagate_positions else ""
    return speed, [
        theirs.options.parser + positions,
        f"{sum(len(text.encode()) for text in texts) / parses['lark'] / 1000:.0f} kB/s",
        f"{speed:.0f}×",
        ratio(loads["lark"], loads["built"]),
        ratio(loads["lark"], loads["cached"]),
    ]


def main() -> None:
    folder = Path(os.environ.get("DRAGONET_GRAMMARS", ""))
    cases = {
        n: case for n, case in CASES.items() if (folder / case.project / case.grammar).exists()
    }
    if not cases:
        print("Lark's grammars: skipped, for want of their projects in DRAGONET_GRAMMARS\n")
        return
    os.environ["DRAGONET_CACHE"] = str(scratch())
    rows, speeds = [], {}
    for name, case in cases.items():
        speed, row = measure(folder / case.project, case)
        rows.append([name, *row])
        speeds.setdefault(case.options.get("parser", "earley"), []).append(speed)
    for parser, found in speeds.items():
        rows.append(["geometric mean", parser, "", f"{geometric_mean(found):.0f}×", "", ""])
    columns = "grammar", "parser", "Lark", "parse", "load", "load from the cache"
    show("Lark's grammars: times as fast as Lark (higher is better)", columns, rows)


if __name__ == "__main__":
    main()
