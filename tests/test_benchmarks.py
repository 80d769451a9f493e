"""The benchmark programs are also long, realistic tests: each must print what its C twin prints."""

import subprocess

import pytest

from benchmarks import twins
from benchmarks.tiger import TIGER_PROGRAMS
from tests.environment import FULL, missing, tool
from tests.running import lowered, native


@pytest.fixture(scope="module", autouse=True)
def boehm():
    found = subprocess.run([tool("gcc"), "-E", "-"], input=b"#include <gc.h>", capture_output=True)
    if found.returncode:
        missing("libgc-dev")


PROGRAMS = [*(twins.PROGRAMS / f"{name}.cb" for name in twins.NAMES), *TIGER_PROGRAMS]


@pytest.mark.parametrize("path", PROGRAMS[:: 1 if FULL else 8], ids=lambda path: path.name)
def test_a_program_agrees_with_its_twin(path):
    expected = subprocess.check_output([twins.build_twin(path.stem)], text=True)
    assert native(lowered(path.read_text(), path.name)) == (expected, 0, "")
