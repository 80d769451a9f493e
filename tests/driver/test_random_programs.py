import pytest

from dragonet.driver.options import LEVELS, TARGETS, Options
from dragonet.runtime.sources import COLLECTORS
from tests.environment import FULL
from tests.fuzz import CFLAT, TIGER, disagreement
from tests.random_programs import generate


@pytest.mark.parametrize("seed", range(90 if FULL else 15))
def test_every_level_agrees_with_the_interpreter(seed):
    collectors = list(COLLECTORS)
    builds = [Options(level, gc=collectors[(seed + level) % 3], verify=True) for level in LEVELS]
    assert disagreement(generate(seed), builds) is None


@pytest.mark.parametrize("seed", range(1000, 1027 if FULL else 1009))
def test_every_target_agrees_with_the_interpreter(seed):
    level, gc = LEVELS[seed % 3], list(COLLECTORS)[seed // 3 % 3]
    builds = [Options(level, target, gc, verify=True) for target in TARGETS]
    assert disagreement(generate(seed), builds) is None


@pytest.mark.parametrize("seed", range(24 if FULL else 4))
def test_tiger_agrees_with_the_evaluator(seed):
    collectors = list(COLLECTORS)
    builds = [
        Options(2, gc=collectors[seed % 3], verify=True),
        Options(LEVELS[seed % 3], TARGETS[seed % 4], collectors[seed // 3 % 3], verify=True),
    ]
    assert disagreement(TIGER.generate(seed), builds, TIGER) is None


@pytest.mark.parametrize("seed", range(12 if FULL else 3))
@pytest.mark.parametrize("language", [CFLAT, TIGER], ids=["cflat", "tiger"])
def test_variables_may_live_in_arrays(monkeypatch, language, seed):
    monkeypatch.setattr("dragonet.optimizer.construction.MOST_PHI_OPERANDS", 0)
    monkeypatch.setattr("dragonet.optimizer.construction._OPERANDS_PER_BLOCK", 0)
    level, target, gc = LEVELS[seed % 3], TARGETS[seed % 4], list(COLLECTORS)[seed // 3 % 3]
    builds = [Options(level, target, gc, verify=True)]
    assert disagreement(language.generate(seed), builds, language) is None
