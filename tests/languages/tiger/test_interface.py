"""Tiger and the tutorial's language are built from what any user of Dragonet has."""

import ast
import subprocess
import sys

import pytest

import dragonet
from dragonet import lir
from tests.environment import ROOT, tool

SPROUT = ROOT / "examples/own_language/sprout.py"
MODULES = [*sorted((ROOT / "src/dragonet/languages/tiger").glob("*.py")), SPROUT]
PUBLIC = {
    "dragonet",
    "dragonet.lir",
    *(f"dragonet.{name}" for name in dragonet.__all__),
    *(f"dragonet.lir.{name}" for name in lir.__all__),
}


def names_taken(module):
    for node in ast.walk(module):
        match node:
            case ast.Import(aliases):
                yield from (alias.name for alias in aliases)
            case ast.ImportFrom(home, aliases):
                yield from (f"{home}.{alias.name}" for alias in aliases)
            case ast.Attribute(ast.Name("dragonet"), name):
                yield f"dragonet.{name}"
            case ast.Attribute(ast.Name("lir"), name):
                yield f"dragonet.lir.{name}"


def test_only_public_names_are_used():
    taken = {name for path in MODULES for name in names_taken(ast.parse(path.read_text()))}
    ours = {n for n in taken if n.startswith("dragonet") and ".languages.tiger" not in n}
    assert {name for name in ours - PUBLIC if ".formatting.layout" not in name} == set()
    assert {"dragonet.Parser", "dragonet.lir.Builder"} <= ours


def test_sprout_has_at_most_150_lines():
    assert len(SPROUT.read_text().splitlines()) <= 150


@pytest.mark.parametrize("native", [False, True])
def test_sprout(native, tmp_path):
    command = [sys.executable, SPROUT, SPROUT.with_name("sieve.sprout")]
    if native:
        tool("cc")
        subprocess.run([*command, tmp_path / "sieve"], check=True)
        command = [tmp_path / "sieve"]
    assert subprocess.check_output(command, text=True).split() == ["4", "25", "168", "1229"]
