"""Differential testing: every way of compiling a random program must agree with the interpreter.

python -m tests.fuzz FIRST_SEED COUNT [--language tiger] [--levels 0 1 2] [--targets aarch64] ...

For Tiger, the interpreter must in turn agree with an evaluator of the syntax tree.
"""

import argparse
import sys
import traceback
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from typing import NamedTuple

from dragonet import DragonetError
from dragonet.driver.options import LEVELS, TARGETS, TILINGS, Options
from dragonet.driver.stages import target_code
from dragonet.runtime.sources import COLLECTORS
from tests import random_programs, random_tiger, shrinking
from tests.random_tiger import shrinking as tiger_shrinking
from tests.random_tiger.evaluator import evaluate
from tests.running import STRESS, compiled, interpreted, lowered, without_leaks


class Language(NamedTuple):
    file_name: str
    generate: Callable
    shrink: Callable
    evaluate: Callable | None = None
    stdin: bytes = b""


CFLAT = Language("test.cb", random_programs.generate, shrinking.shrink)
TIGER = Language(
    "test.tig", random_tiger.generate, tiger_shrinking.shrink, evaluate, random_tiger.INPUT
)
LANGUAGES = {"cflat": CFLAT, "tiger": TIGER}


def disagreement(text, builds, language=CFLAT):
    """The first of `builds` (each an `Options`) that goes wrong and how, or None.

    If it is the interpreter that goes wrong, the build is None.
    """
    program = lowered(text, language.file_name)
    expected = interpreted(program, language.stdin)
    if language.evaluate:
        meant = language.evaluate(text, language.stdin)
        if (expected.out, expected.status, expected.panic) != meant:
            return None, _difference(expected, meant)
    codes = {}
    for options in builds:
        # Only reference counting changes the code; the other collectors are a matter of linking.
        same_code = options._replace(gc="refcount" if options.gc == "refcount" else "copying")
        try:
            if same_code not in codes:
                codes[same_code] = target_code(program, same_code)
            with compiled(program, code=codes[same_code], **options._asdict()) as run:
                for env in ({}, STRESS):
                    if (got := without_leaks(run(language.stdin, env))) != expected:
                        return options, f"with {env}, {_difference(got, expected)}"
        except Exception:
            return options, traceback.format_exc()
    return None


def _difference(got, expected):
    lines = zip(got.out.split("\n"), expected.out.split("\n"), strict=False)
    for number, (ours, right) in enumerate(lines, 1):
        if ours != right:
            return f"line {number} is {ours!r}, not {right!r}; it ends {got[1:]}"
    return f"it ends {got[1:]}, not {expected[1:]}"


def _rotated(builds, seed):
    """One collector for each level, so that three seeds in a row try every pair."""
    collectors = list(dict.fromkeys(build.gc for build in builds))
    return [b for b in builds if b.gc == collectors[(seed + b.level) % len(collectors)]]


def _try_seed(language, builds, asked, seed):
    text = language.generate(seed)
    found = disagreement(text, _rotated(builds, seed) if asked.rotate else builds, language)
    if found is None:
        return None
    build, how = found

    def still_fails(smaller):
        try:
            return disagreement(smaller, [build] if build else [], language) is not None
        except DragonetError:
            return False

    report = f"seed {seed}: {build or 'the interpreter'}\n{how}"
    return f"{report}\n{language.shrink(text, still_fails)}" if asked.shrink else report


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("--language", choices=LANGUAGES, default="cflat")
    parser.add_argument("--levels", nargs="+", type=int, choices=LEVELS, default=LEVELS)
    parser.add_argument("--gcs", nargs="+", choices=COLLECTORS, default=["copying"])
    parser.add_argument("--targets", nargs="+", choices=TARGETS, default=[None])
    parser.add_argument("--tiling", choices=TILINGS, default="optimal")
    parser.add_argument("--registers", type=int)
    parser.add_argument("--rotate", action="store_true", help="one collector a level, in turn")
    parser.add_argument("--shrink", action="store_true", help="print each failure made small")
    parser.add_argument("--jobs", type=int, default=1)
    asked = parser.parse_args()
    builds = [
        Options(level, target, gc, tiling=asked.tiling, registers=asked.registers, verify=True)
        for level, target, gc in product(asked.levels, asked.targets, asked.gcs)
    ]
    seeds = range(asked.first, asked.first + asked.count)
    try_seed = partial(_try_seed, LANGUAGES[asked.language], builds, asked)
    failures = 0
    with ProcessPoolExecutor(asked.jobs) as pool:
        for report in filter(None, pool.map(try_seed, seeds)):
            failures += 1
            print(report, flush=True)
    each = len(builds) // (len(asked.gcs) if asked.rotate else 1)
    print(f"{len(seeds) - failures} of {len(seeds)} programs agree in {each} builds each")
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
