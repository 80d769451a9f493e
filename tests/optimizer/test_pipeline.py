"""The passes together, on whole programs. Nothing here needs a C compiler."""

import re

import pytest

from dragonet.lir import read_text
from dragonet.optimizer import pipeline
from dragonet.optimizer.ir.printer import format_module
from dragonet.optimizer.ir.reader import read_module
from dragonet.optimizer.pipeline import optimize, steps
from tests import random_lir
from tests.environment import FULL, ROOT
from tests.optimizer.evaluator import assert_meaning_kept
from tests.random_programs import loops
from tests.running import lowered

SEEDS = range(200 if FULL else 20)


@pytest.mark.parametrize("seed", SEEDS)
def test_loops_at_the_edges_of_their_arrays(seed):
    assert_meaning_kept(lowered(loops.generate(seed)))


@pytest.mark.parametrize("seed", SEEDS)
def test_lir_that_no_front_end_emits(seed):
    assert_meaning_kept(read_text(random_lir.generate(seed)))


@pytest.mark.parametrize("level", [0, 2])
def test_every_step_has_its_own_name_and_reads_back(level):
    seen = []

    def observe(step, module):
        seen.append(step)
        text = format_module(module)
        assert format_module(read_module(text)) == text

    optimize(lowered(loops.generate(3)), level, count_references=True, observe=observe)
    assert seen == steps(level, count_references=True)
    assert len(set(seen)) == len(seen)


def test_a_crash_names_its_pass(monkeypatch):
    def crash(name, module):
        raise KeyError(name)

    monkeypatch.setattr(pipeline, "run_pass", crash)
    with pytest.raises(KeyError) as raised:
        optimize(read_text(random_lir.generate(0)), 2)
    assert raised.value.__notes__ == [f"in the optimizer's pass `{steps(2)[1]}`"]


def test_the_manual_lists_each_pass_with_its_level():
    page = (ROOT / "docs" / "optimizer.md").read_text(encoding="utf-8")
    listed = dict(re.findall(r"^\| `([a-z-]+)` \| `-O(\d)` \|", page, re.MULTILINE))
    assert listed == {name: str(level) for level in (2, 1, 0) for name in pipeline.PASSES[level]}
