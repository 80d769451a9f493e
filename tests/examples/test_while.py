import io
import runpy

import pytest

from dragonet import DragonetError, Source
from tests.environment import ROOT

FOLDER = ROOT / "examples/while"


@pytest.fixture(scope="module")
def interpreter():
    return runpy.run_path(FOLDER / "interpreter.py")


@pytest.fixture
def output(interpreter, monkeypatch, capsys):
    def run(text, given=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(given))
        interpreter["While"]().evaluate(interpreter["parse"](Source(text)))
        return capsys.readouterr().out.split()

    return run


def test_programs(output):
    assert output((FOLDER / "fibonacci.while").read_text(), "90") == ["2880067194370816120"]
    assert output((FOLDER / "factors.while").read_text(), "84") == ["Factors:", "2", "2", "3", "7"]


def test_keywords_precedence_and_short_circuits(output):
    text = "iffy := 1 + 2 * 3; if true || 1 / 0 > 0 && false then write iffy else skip;"
    assert output(text) == ["7"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("write x", "1:7: error: x has no value yet"),
        ("write 1 % 0", "1:9: error: division by zero"),
        ("read n", "expected a line with a number"),
        ("x := 1 $", r"unexpected character '\$'"),
        ("x := 1 y := 2", "unexpected NAME 'y'"),
    ],
)
def test_errors(output, text, message):
    with pytest.raises(DragonetError, match=message):
        output(text)
