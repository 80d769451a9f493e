"""How every benchmark measures: rivals take turns, and the best time of each counts."""

import argparse
import atexit
import gc
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from dragonet.cli.output import print_table
from dragonet.views.table import Table

DRAGONET = str(Path(sys.executable).with_name("dragonet"))

Command = Sequence[str | Path]


class Run(NamedTuple):
    seconds: float
    megabytes: float  # peak resident memory of the largest process
    output: bytes


def choose(description: str | None, names: list[str], rounds: int) -> tuple[list[str], int]:
    """The programs and the number of rounds that the command line asks for."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("names", nargs="*", default=names)
    parser.add_argument("--quick", action="store_true", help="one round")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in names]:
        parser.error(f"there is no program {unknown[0]!r}; there are {', '.join(names)}")
    return options.names, 1 if options.quick else rounds


@cache
def scratch() -> Path:
    """A folder that lasts as long as this process."""
    folder = tempfile.mkdtemp(prefix="dragonet-bench-")
    atexit.register(shutil.rmtree, folder)
    return Path(folder)


@cache
def _launcher() -> Path:
    launcher = scratch() / "launch"
    subprocess.run(["cc", "-O2", Path(__file__).with_name("launch.c"), "-o", launcher], check=True)
    return launcher


def run(command: Command, stdin: bytes = b"") -> Run:
    """Run a command, which must succeed."""
    report = scratch() / "report"
    launch = [_launcher(), report, *command]
    done = subprocess.run(launch, input=stdin, stdout=subprocess.PIPE, check=True)
    seconds, kilobytes = report.read_text().split()
    return Run(float(seconds), int(kilobytes) / 1024, done.stdout)


def race(commands: Mapping[str, Command], rounds: int = 3, stdin: bytes = b"") -> dict[str, Run]:
    """The fastest run of each command."""
    turns = [
        {name: run(command, stdin) for name, command in commands.items()} for _ in range(rounds)
    ]
    return {name: min(turn[name] for turn in turns) for name in commands}


def race_alike(
    commands: Mapping[str, Command], rounds: int = 3, stdin: bytes = b""
) -> dict[str, Run]:
    """As `race`, for commands that must print the same."""
    runs = race(commands, rounds, stdin)
    if len({result.output for result in runs.values()}) > 1:
        sys.exit(f"these print different results: {dict(commands)}")
    return runs


def race_calls(calls: Mapping[str, Callable[[], object]], rounds: int = 3) -> dict[str, float]:
    """The best seconds of each function. Freeing its result is not timed."""
    best = dict.fromkeys(calls, float("inf"))
    for _ in range(rounds):
        for name, call in calls.items():
            gc.collect()
            start = time.perf_counter()
            result = call()
            best[name] = min(best[name], time.perf_counter() - start)
            del result
    return best


def ratio(ours: float, theirs: float) -> str:
    return f"{ours / theirs:.2f}×"


def show(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print_table(Table(columns, list(rows), title))
    print(flush=True)
