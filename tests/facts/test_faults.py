"""The checking mode catches a fault in each analysis, even where the output stays right."""

import re
from pathlib import Path

import pytest

from dragonet.optimizer import analysis
from dragonet.optimizer.pipeline import optimize
from tests.facts import FalseClaim, check_facts, checking
from tests.facts.faults import FAULTS, INPUT
from tests.facts.machine import Machine, Refuted
from tests.running import native

# These only list what the code holds, and make no claim about a run.
NO_CLAIMS = {"__init__", "scoped_table", "uses"}


def run(program):
    try:
        return Machine(optimize(program, 2), INPUT).run()
    except Refuted:  # a processor is less strict
        return native(program, INPUT, verify=False)


@pytest.mark.parametrize("name", FAULTS)
def test_a_seeded_fault_is_caught(name, monkeypatch):
    fault = FAULTS[name]
    program, message = fault.program(), re.compile(fault.message, re.DOTALL)
    check_facts(program, INPUT)  # which also imports every pass
    expected = run(program)

    fault.seed(monkeypatch)
    if fault.keeps_output:
        assert run(program) == expected
    with pytest.raises(FalseClaim):
        check_facts(program, INPUT)

    alone = {key: steps for key, steps in checking.OBSERVERS.items() if key is fault.observer}
    monkeypatch.setattr(checking, "OBSERVERS", alone)
    with pytest.raises(FalseClaim, match=message):
        check_facts(program, INPUT)


def test_each_analysis_has_a_seeded_fault():
    files = Path(analysis.__file__).parent.glob("*.py")
    analyses = {file.stem for file in files} - NO_CLAIMS
    seeded = {fault.target.partition(":")[0].rpartition(".")[2] for fault in FAULTS.values()}
    assert analyses - seeded == set()


def test_each_observer_has_a_seeded_fault():
    observers = {*checking.OBSERVERS, *checking.FINAL_OBSERVERS}
    assert observers - {fault.observer for fault in FAULTS.values()} == set()
