import pytest

from dragonet.emit.python import descent as generation
from tests.environment import FULL
from tests.random_grammars import failure


@pytest.mark.parametrize("seed", range(200 if FULL else 11))
def test_generated_modules_and_all_methods_agree(seed):
    assert failure(seed) is None


def test_a_fault_in_generated_code_is_found_and_shrunk(monkeypatch):
    monkeypatch.setattr(generation, "_use", lambda value, part: value)
    report = next(filter(None, map(failure, range(7, 20))))
    grammar = report[report.index("\n") : report.index("Trial(")]
    assert "generated ll1 differ" in report
    assert len(grammar) < 100
