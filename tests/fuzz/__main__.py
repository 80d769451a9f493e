"""Try random programs, for a time or to a count. A seed and the options fix what is tried."""

import argparse
import gc
import os
import sys
import time
from collections import Counter
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from itertools import count, islice, takewhile

from tests.fuzz.trials import Plan, trial


def main(arguments=None):
    asked = _parser().parse_args(arguments)
    plan = Plan(*(getattr(asked, field) for field in Plan._fields))
    start, before = time.monotonic(), os.times()
    seeds = islice(count(asked.first), asked.count)
    if seconds := asked.seconds or (60 if asked.count is None else None):
        seeds = takewhile(lambda _: time.monotonic() < start + seconds, seeds)
    counts, programs, failures = Counter(), 0, 0
    for tried, reports in _trials(seeds, plan, asked.jobs):
        counts += tried
        programs += 1
        failures += bool(reports)
        for report in reports:
            print(report, end="\n\n", flush=True)
        if programs % 1000 == 0:
            print(f"{programs} programs so far, {failures} failed", file=sys.stderr, flush=True)
    for heading in dict.fromkeys(heading for heading, _ in counts):
        parts = (f"{name} {n}" for (under, name), n in sorted(counts.items()) if under == heading)
        print(f"{heading + ':':12}{', '.join(parts)}")
    processor = sum(os.times()[:4]) - sum(before[:4])
    print(
        f"{programs} programs from seed {asked.first}, {failures} failed, "
        f"in {time.monotonic() - start:.0f} s ({processor:.0f} s of processor time)"
    )
    return int(failures > 0)


def _trials(seeds, plan, jobs):
    """The results as they come. A seed is drawn only when a process is nearly free for it."""
    # A compiler makes many objects, and looking for cycles among them so often is slow.
    with ProcessPoolExecutor(jobs, initializer=gc.set_threshold, initargs=[50_000]) as pool:
        running = set()
        while True:
            drawn = islice(seeds, 2 * jobs - len(running))
            running |= {pool.submit(trial, seed, plan) for seed in drawn}
            if not running:
                return
            done, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in done)


def _parser():
    parser, usual = argparse.ArgumentParser("python -m tests.fuzz", description=__doc__), Plan()
    add = parser.add_argument
    add("first", nargs="?", type=int, default=time.time_ns() // 10**6, help="the first seed")
    add("count", nargs="?", type=int, help="how many seeds")
    add("--seconds", type=float, help="when to stop; 60 if there is no count")
    add("--jobs", type=int, default=os.cpu_count(), help="how many processes")
    for name in ("kinds", "levels", "targets", "gcs"):
        choices = getattr(usual, name)
        add(f"--{name}", nargs="+", type=type(choices[0]), choices=choices, default=choices)
    add("--facts", type=float, default=usual.facts, help="the share whose facts are checked")
    add("--grammars", type=float, default=usual.grammars, help="the share that try a grammar too")
    add("--no-shrink", dest="shrink", action="store_false", help="leave failures as they are")
    return parser


if __name__ == "__main__":
    sys.exit(main())
