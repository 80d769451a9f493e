"""The programs of ../shared/data/cflat, from source to what their executables do."""

import json

import pytest

from dragonet.driver.options import TARGETS
from tests.environment import SHARED_DATA, shared_data
from tests.running import BUILDS, STRESS, compiled, interpreted, lowered, native


def cases(pattern):
    """File names; where the data is absent, one case that skips."""
    return sorted(path.name for path in SHARED_DATA.glob(pattern)) or ["absent"]


def program_and_answer(name):
    folder = shared_data("cflat/run")
    answer = json.loads((folder / "expected.json").read_text())[name]
    program = lowered((folder / name).read_text(), name)
    return program, (answer["stdout"], answer["status"], answer["panic"])


@pytest.mark.parametrize("name", cases("cflat/run/*.cb"))
def test_interpreted(name):
    program, answer = program_and_answer(name)
    outcome = interpreted(program)
    assert (outcome.out, outcome.status, outcome.panic) == answer


@pytest.mark.parametrize(("target", "level", "gc"), BUILDS)
@pytest.mark.parametrize("name", cases("cflat/run/*.cb"))
def test_native(name, target, level, gc):
    program, answer = program_and_answer(name)
    with compiled(program, target=target, level=level, gc=gc) as run:
        for outcome in (run(), run(env=STRESS)):
            assert (outcome.out, outcome.status, outcome.panic) == answer


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("log", cases("cflat/gc/*.log"))
def test_the_collector_log_is_exact(log, target):
    folder = shared_data("cflat/gc")
    name, words, _ = log.split(".")
    program = lowered((folder / f"{name}.lir").read_text(), f"{name}.lir")
    env = {"CFLAT_HEAP_WORDS": words, "CFLAT_GC_LOG": "1"}
    outcome = native(program, env=env, target=target, level=0)
    assert outcome.out == (folder / log).read_text()
    assert outcome.panic == ("out of memory" if outcome.out.endswith("memory\n") else None)
