"""A short, seeded slice of `make fuzz`."""

import re

import pytest

from dragonet.driver.options import LEVELS, TARGETS, Options
from dragonet.driver.stages import target_code
from dragonet.runtime.sources import COLLECTORS
from tests.environment import FULL
from tests.fuzz.__main__ import main
from tests.fuzz.languages import disagreement
from tests.fuzz.trials import KINDS, Plan, choose, trial

SEEDS = range(600 if FULL else 60)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_build_agrees_with_the_interpreter(seed):
    _, reports = trial(seed, Plan(shrink=False))
    assert not reports, "\n".join(reports)


def test_the_slice_has_every_kind_level_target_and_collector():
    chosen = [choose(seed, Plan()) for seed in SEEDS]
    seen = {part for kind, build in chosen for part in (kind, build.level, build.target, build.gc)}
    assert seen == {*KINDS, *LEVELS, *TARGETS, *COLLECTORS}


def test_a_run_prints_its_counts(capsys):
    assert main(["7", "3", "--jobs", "1", "--kinds", "lir", "--targets", "x86_64"]) == 0
    out = capsys.readouterr().out
    assert re.search(r"kinds: +lir 3\n.*3 programs from seed 7, 0 failed, in \d+ s", out, re.S)


def test_wrong_code_is_found_and_made_small(monkeypatch):
    def prints_bytes_for_numbers(program, options):
        return target_code(program, options).replace("print_num", "print_char")

    monkeypatch.setattr("tests.running.target_code", prints_bytes_for_numbers)
    plan = Plan(("lir",), (0,), ("x86_64",), ("copying",), facts=0, grammars=0)
    seed = min(range(20), key=lambda seed: len(KINDS["lir"].generate(seed)))
    (report,) = trial(seed, plan)[1]
    assert report.startswith(f"seed {seed}, lir: Options(level=0")
    assert "$call print_num" in report
    assert report.count("\n") < 40


@pytest.mark.parametrize("seed", range(12 if FULL else 3))
@pytest.mark.parametrize("kind", ["cflat", "tiger", "lir"])
def test_variables_may_live_in_arrays(monkeypatch, kind, seed):
    monkeypatch.setattr("dragonet.optimizer.ssa.translation.MOST_PHI_OPERANDS", 0)
    monkeypatch.setattr("dragonet.optimizer.ssa.translation._OPERANDS_PER_BLOCK", 0)
    level, target, gc = LEVELS[seed % 3], TARGETS[seed % 4], list(COLLECTORS)[seed // 3 % 3]
    builds = [Options(level, target, gc, verify=True)]
    assert disagreement(KINDS[kind].generate(seed), builds, KINDS[kind].language) is None
