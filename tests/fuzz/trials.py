"""What one seed tries: a program of some kind in one build, and now and then other checks."""

import random
import traceback
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from dragonet.driver.options import LEVELS, TARGETS, Options
from dragonet.runtime.sources import COLLECTORS
from tests import random_lir, random_programs, random_tiger
from tests.fuzz.languages import CFLAT, LIR, TIGER, Language, disagreement, shrunk
from tests.random_lir import functional
from tests.random_programs import arrays, loops
from tests.running import lowered


class Kind(NamedTuple):
    generate: Callable
    language: Language
    share: int


KINDS = {
    "lir": Kind(random_lir.generate, LIR, 9),
    "functional": Kind(functional.generate, LIR, 2),
    "arrays": Kind(arrays.generate, CFLAT, 6),
    "loops": Kind(loops.generate, CFLAT, 2),
    "cflat": Kind(random_programs.generate, CFLAT, 2),
    "tiger": Kind(random_tiger.generate, TIGER, 1),
}
# A choice that is not listed has a share of 1. An emulated target takes three times as long.
_SHARES = {name: kind.share for name, kind in KINDS.items()}
_SHARES |= {2: 8, "x86_64": 6, "llvm": 2, "copying": 2}


class Plan(NamedTuple):
    """What seeds may choose from."""

    kinds: tuple = tuple(KINDS)
    levels: tuple = LEVELS
    targets: tuple = TARGETS
    gcs: tuple = tuple(COLLECTORS)
    facts: float = 0.25  # the share of optimised programs whose facts are checked too
    grammars: float = 0.05  # the share of seeds that also try a random grammar
    shrink: bool = True


def choose(seed, plan):
    """The name of a kind, and a build."""
    dice = random.Random(f"build {seed}")
    kind, level, target, gc = (
        dice.choices(choices, [_SHARES.get(choice, 1) for choice in choices])[0]
        for choices in (plan.kinds, plan.levels, plan.targets, plan.gcs)
    )
    tiling = "munch" if dice.random() < 0.15 else "optimal"
    registers = dice.choice((6, 8, 11)) if dice.random() < 0.2 else None
    debug = dice.random() < 0.05
    verify = dice.random() < 0.3  # it doubles the time to compile
    return kind, Options(level, target, gc, None, debug, tiling, registers, verify)


def trial(seed, plan):
    """Counts of what was tried, by heading and name, and a report of each failure."""
    name, build = choose(seed, plan)
    language, dice = KINDS[name].language, random.Random(f"checks {seed}")
    counts = Counter([("kinds", name), ("levels", f"-O{build.level}")])
    counts.update([("targets", build.target), ("collectors", build.gc)])

    def wrong_output(text):
        found = disagreement(text, [build], language)
        return found and f"{found[0] or 'the interpreter'}\n{found[1]}"

    def false_claim(text):
        from tests.facts import check_facts  # here, so that the rest can try an older Dragonet

        program = lowered(text, language.file_name)
        try:
            check_facts(program, language.stdin, build.level)
        except Exception:
            return f"the facts of -O{build.level}\n{traceback.format_exc(-2)}"
        return None

    checks, reports = [wrong_output], []
    if dice.random() < plan.facts and build.level:
        checks.append(false_claim)
        counts["also", "checks of facts"] += 1
    try:
        text = KINDS[name].generate(seed)
        for check in checks:
            if how := check(text):
                reports.append(f"seed {seed}, {name}: {how}")
                if plan.shrink:
                    reports[-1] += f"\n{shrunk(text, language, check)}"
        if dice.random() < plan.grammars:
            from tests.random_grammars import failure

            counts["also", "grammars"] += 1
            if how := failure(seed):
                reports.append(f"seed {seed}, grammar: {how}")
    except Exception:
        reports.append(f"seed {seed}, {name}: {traceback.format_exc()}")
    return counts, reports
