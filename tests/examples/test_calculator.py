import io

import pytest

from dragonet import DragonetError
from examples.calculator.calculator import Calculator, main


def value(*lines):
    calculator = Calculator()
    return [calculator.run(line) for line in lines][-1]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["1 + 2 * 3 - 4 - 1"], 2),
        (["-2 ^ 2 ^ 3"], -256),
        (["x = 3", "x = x * x", "sqrt(x + 7)"], 4),
        (["x = 1", "def f(x, y) = x - y", "f(5, x) + x"], 5),
        (["def one() = 1", "one()"], 1),
        (["def sum(n) = if n < 1 then 0 else n + sum(n - 1)", "sum(2000)"], 2_001_000),
    ],
)
def test_values(lines, expected):
    assert value(*lines) == expected


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["1 / (2 - 2)"], "1:3: error: division by zero"),
        (["sqrt(-1)"], "no real number"),
        (["sqr(4)"], "(?s)there is no function sqr.*did you mean sqrt"),
        (["def f(a, b) = a", "f(1)"], r"expected f\(a, b\)"),
        (["def f(a) = a", "f(1) + a"], "there is no variable a"),
        (["def f() = f()", "f()"], "nested over 10,000 deep"),
        (["1 < 2 < 3"], 'unexpected "<"'),
    ],
)
def test_errors(lines, message):
    with pytest.raises(DragonetError, match=message):
        value(*lines)


def test_a_session_goes_on_after_an_error(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO("x = 2\n# nothing\n1 +\nx / 8\n"))
    assert main() == 1
    assert capsys.readouterr().out == "0.25\n"
