"""Differential testing: every way of compiling a random program must agree with the interpreter.

python -m tests.fuzz FIRST_SEED COUNT [--levels 0 1 2] [--gcs copying] [--targets aarch64] ...
"""

import argparse
import sys
import traceback
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product

from dragonet import DragonetError
from dragonet.driver.options import LEVELS, TARGETS, TILINGS, Options
from dragonet.driver.stages import target_code
from dragonet.runtime.sources import COLLECTORS
from tests.random_programs import generate
from tests.running import STRESS, compiled, interpreted, lowered, without_leaks
from tests.shrinking import shrink


def disagreement(text, builds):
    """The first of `builds` (each an `Options`) that goes wrong and how, or None."""
    program = lowered(text)
    expected = interpreted(program)
    codes = {}
    for options in builds:
        # Only reference counting changes the code; the other collectors are a matter of linking.
        same_code = options._replace(gc="refcount" if options.gc == "refcount" else "copying")
        try:
            if same_code not in codes:
                codes[same_code] = target_code(program, same_code)
            with compiled(program, code=codes[same_code], **options._asdict()) as run:
                for env in ({}, STRESS):
                    if (got := without_leaks(run(env=env))) != expected:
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


def _try_seed(builds, shrinking, seed):
    text = generate(seed)
    found = disagreement(text, builds)
    if found is None:
        return None

    def still_fails(smaller):
        try:
            return disagreement(smaller, [found[0]]) is not None
        except DragonetError:
            return False

    report = f"seed {seed}: {found[0]}\n{found[1]}"
    return f"{report}\n{shrink(text, still_fails)}" if shrinking else report


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("--levels", nargs="+", type=int, choices=LEVELS, default=LEVELS)
    parser.add_argument("--gcs", nargs="+", choices=COLLECTORS, default=["copying"])
    parser.add_argument("--targets", nargs="+", choices=TARGETS, default=[None])
    parser.add_argument("--tiling", choices=TILINGS, default="optimal")
    parser.add_argument("--registers", type=int)
    parser.add_argument("--shrink", action="store_true", help="print each failure made small")
    parser.add_argument("--jobs", type=int, default=1)
    asked = parser.parse_args()
    builds = [
        Options(level, target, gc, tiling=asked.tiling, registers=asked.registers, verify=True)
        for level, target, gc in product(asked.levels, asked.targets, asked.gcs)
    ]
    seeds = range(asked.first, asked.first + asked.count)
    failures = 0
    with ProcessPoolExecutor(asked.jobs) as pool:
        for report in filter(None, pool.map(partial(_try_seed, builds, asked.shrink), seeds)):
            failures += 1
            print(report, flush=True)
    print(f"{len(seeds) - failures} of {len(seeds)} programs agree in {len(builds)} builds each")
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
