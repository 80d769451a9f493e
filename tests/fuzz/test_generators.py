"""The generators keep their promises and reach all of the compiler, and the shrinkers shrink."""

import re
from collections import Counter

import pytest

from dragonet.codegen.targets.registry import MACHINES
from dragonet.optimizer.pipeline import PASSES
from tests import random_lir
from tests.environment import FULL
from tests.fuzz import coverage
from tests.fuzz.languages import LIR, shrunk
from tests.fuzz.trials import KINDS, Plan, choose
from tests.random_programs import generate
from tests.random_programs.shrinking import shrink
from tests.running import interpreted, lowered

# The patterns that no random program reaches, or too few for this test.
OUT_OF_REACH = (
    r"SUB\((imm|reg, imm)|negated",  # `x - c` has become `x + -c`
    r"(aarch64|mips64): data ← DATA|mips64: stmt ← CHECK\(flag\)|FMIN\(reg, fmem\)",
)


def never_used(wanted, kinds):
    for seed, name in enumerate(kinds):
        kind = KINDS[name]
        program = lowered(kind.generate(seed), kind.language.file_name)
        targets = [target for target in MACHINES if any(w.startswith(target) for w in wanted)]
        wanted -= coverage.used_by(program, targets, count_references=seed % 4 == 0)
        if not wanted:
            break
    return sorted(wanted)


def test_every_pass_and_every_rule_fires():
    kinds = (choose(seed, Plan())[0] for seed in range(600))
    assert never_used(coverage.passes() | coverage.rules(), kinds) == []


@pytest.mark.skipif(not FULL, reason="takes long")
def test_every_instruction_pattern_is_chosen():
    patterns = {name for target in MACHINES for name in coverage.patterns(target)}
    wanted = {name for name in patterns if not re.search("|".join(OUT_OF_REACH), name)}
    kinds = ("lir" if seed % 4 else choose(seed, Plan())[0] for seed in range(1000))
    assert never_used(wanted, kinds) == []


def test_a_pass_that_finds_nothing_to_do_is_named(monkeypatch):
    monkeypatch.setitem(PASSES, 2, ["value-numbering", "inlining", "remainders"])
    used = coverage.used_by(lowered("fn main() -> int { let x: int = 3; return x / 1; }"))
    assert coverage.passes() - used == {"inlining", "remainders", "count-references"}


@pytest.mark.parametrize("name", ["lir", "functional", "arrays"])
def test_most_programs_run_to_their_end(name):
    generate, language, _ = KINDS[name]
    texts = [generate(seed) for seed in range(40)]
    assert texts[:5] == [generate(seed) for seed in range(5)]
    outcomes = [interpreted(lowered(text, language.file_name), language.stdin) for text in texts]
    assert sum(bool(outcome.out) and not outcome.panic for outcome in outcomes) >= 28


def test_shrinking_lir():
    def prints_two_numbers(text):
        return len(set(interpreted(lowered(text, "test.lir"), LIR.stdin).out.split())) > 1

    text = next(filter(prints_two_numbers, sorted(map(random_lir.generate, range(9)), key=len)))
    small = shrunk(text, LIR, prints_two_numbers)
    assert prints_two_numbers(small)
    assert small.count("\n") < min(40, text.count("\n") / 4)


def test_programs_are_valid_and_end_and_panic_only_when_all_is_printed():
    count = 150 if FULL else 20
    panics = Counter()
    for seed in range(count):
        text = generate(seed)
        assert text == generate(seed)
        outcome = interpreted(lowered(text))
        assert outcome.out.count("\n") >= 8, seed
        if outcome.panic:
            panics[outcome.panic] += 1
            assert int(outcome.err.split(":")[-2]) > text.count("\n") - 8, seed
    assert 0 < panics.total() < count / 3
    assert len(panics) == 4 or not FULL


def test_shrinking_cflat():
    source = """
    struct S { used: int, unused: int }
    extern print_num: (int) -> int;
    fn idle() -> int { return 0; }
    fn f(a: int, p: &S, b: int) -> int {
      let i: int;
      while i < 3 { if a { print_num(i); } else if b { i = 2 + p.used / 77 * a; } i = i + 1; }
      return i;
    }
    fn main() -> int { let x: int = 4; print_num(x); return f(x, new S, idle()); }
    """
    small = shrink(source, lambda text: "used / 77" in text)
    expected = """
    struct S { used: int }
    fn f(p: &S) -> int { let i: int; i = p.used / 77; return i; }
    fn main() -> int { return 1; }
    """
    assert small.split() == expected.split()
