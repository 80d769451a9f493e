"""The benchmark programs are also long, realistic tests: each must print what its C twin prints."""

import subprocess

import pytest

from benchmarks import twins
from tests.environment import FULL, missing, tool
from tests.running import lowered, native


@pytest.fixture(scope="module", autouse=True)
def boehm():
    found = subprocess.run([tool("gcc"), "-E", "-"], input=b"#include <gc.h>", capture_output=True)
    if found.returncode:
        missing("libgc-dev")


@pytest.mark.parametrize("name", twins.NAMES[:: 1 if FULL else 8])
def test_a_program_agrees_with_its_twin(name):
    expected = subprocess.check_output([twins.build_twin(name)], text=True)
    assert native(lowered((twins.PROGRAMS / f"{name}.cb").read_text())) == (expected, 0, "")
