"""The languages of the random programs, and how one program is judged and made small.

For Tiger, the interpreter must in turn agree with an evaluator of the syntax tree.
"""

import signal
import time
import traceback
from collections.abc import Callable
from typing import NamedTuple

from dragonet import DragonetError
from dragonet.driver.toolchain import Toolchain
from dragonet.lir.library import OUT_OF_MEMORY
from tests import random_tiger
from tests.random_lir import shrinking as lir_shrinking
from tests.random_programs import shrinking as cflat_shrinking
from tests.random_programs.world import INPUT
from tests.random_tiger import shrinking as tiger_shrinking
from tests.random_tiger.evaluator import evaluate
from tests.running import STRESS, compiled, interpreted, lowered, without_leaks

_HEAPS = ({"CFLAT_HEAP_WORDS": "400"}, {"CFLAT_HEAP_WORDS": "3000"}, {})
_PATIENCE = 15  # seconds, after which a compiled program is taken to be endless


class Language(NamedTuple):
    file_name: str
    shrink: Callable
    stdin: bytes = INPUT
    evaluate: Callable | None = None


CFLAT = Language("test.cb", cflat_shrinking.shrink)
LIR = Language("test.lir", lir_shrinking.shrink)
TIGER = Language("test.tig", tiger_shrinking.shrink, random_tiger.INPUT, evaluate)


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
    for options in builds:
        try:
            with compiled(program, **options._asdict()) as run:
                for env, outcome in _runs(run, language.stdin, Toolchain(options).is_cross):
                    if (got := without_leaks(outcome)) != expected:
                        return options, f"with {env}, {_difference(got, expected)}"
        except Exception:
            return options, traceback.format_exc()
    return None


def _runs(run, stdin, is_emulated):
    """Under stress nothing is allocated inline. In a small heap it is, and in used memory."""
    yield STRESS, run(stdin, STRESS, _PATIENCE)
    for env in _HEAPS:
        outcome = run(stdin, env, _PATIENCE)
        if outcome.panic != OUT_OF_MEMORY or not env:
            yield env, outcome
            if is_emulated:  # where a run takes as long as compiling
                return


def _difference(got, expected):
    lines = zip(got.out.split("\n"), expected.out.split("\n"), strict=False)
    for number, (ours, right) in enumerate(lines, 1):
        if ours != right:
            return f"line {number} is {ours!r}, not {right!r}; it ends {got[1:]}"
    return f"it ends {got[1:]}, not {expected[1:]}"


def shrunk(text, language, fails):
    """A small program for which `fails(text)` holds, and whose meaning is still defined."""
    start = time.process_time()
    _outcome_within(10, text, language)
    limit = 0.05 + 5 * (time.process_time() - start)

    def still_fails(smaller):
        outcome = _outcome_within(limit, smaller, language)
        if outcome is None or outcome.panic in (OUT_OF_MEMORY, "stack overflow"):
            return False
        # Compiled code need not panic where an unchecked `$gep` does in the interpreter.
        return not (outcome.panic and "[false]" in _line_of(outcome, smaller)) and fails(smaller)

    return language.shrink(text, still_fails)


def _line_of(panic, text):
    place = panic.err.split(":")
    return text.split("\n")[int(place[-2]) - 1] if place[-2].isdigit() else ""


def _outcome_within(seconds, text, language):
    """An edit may make a loop endless, so the interpreter runs against the processor's clock."""

    def give_up(*_):
        raise TimeoutError

    handler = signal.signal(signal.SIGVTALRM, give_up)
    try:
        program = lowered(text, language.file_name)
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        return interpreted(program, language.stdin)
    except (TimeoutError, DragonetError):
        return None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
