import pytest

from dragonet import DragonetError
from tests.running import interpreted, native

PACKAGE = "pl0"

SCOPES = """
VAR x; PROCEDURE show; ! x; PROCEDURE shadow; VAR x; BEGIN x := 2; CALL show; ! x END;
BEGIN x := 1; CALL shadow; IF ODD x THEN ! -7 / 2; IF x # 1 THEN ! 0; ! 10 - 3 - 2 * 2; END.
"""
LINKS = """
var n;
procedure outer; var mine;
  procedure show; ! mine;
  procedure middle; procedure inner; begin mine := mine * 10; call outer; call show end; call inner;
begin n := n + 1; mine := n; if n < 3 then call middle end;
call outer.
"""


def test_the_commands_take_it_once_it_is_installed(installed):
    primes = installed("run", "programs/primes.pl0").stdout
    assert primes.split() == ["2", "3", "5", "7", "11", "13", "17", "19", "23", "29"]
    assert installed("run", "programs/factorial.pl0", given="20").stdout == "2432902008176640000\n"


@pytest.mark.parametrize("run", [interpreted, native])
@pytest.mark.parametrize(
    ("text", "output", "panic"),
    [
        (SCOPES, "1 2 -3 3", None),
        (LINKS, "20 10", None),
        ("! " + "(1 + " * 2000 + "0" + ")" * 2000 + ".", "2000", None),
        ("! 1 / 0.", "", "division by zero"),
        ("const big = 4294967296; ! big * big.", "", "integer overflow"),
        ("begin ! 7 / (-1); ! (-1 - 9223372036854775807) / (-1) end.", "-7", "integer overflow"),
    ],
    ids=["scopes", "links", "depth", "division", "overflow", "quotient"],
)
def test_outcome(lower, run, text, output, panic):
    outcome = run(lower(text))
    assert (outcome.out.split(), outcome.panic) == (output.split(), panic)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("var x; x = 1.", '1:10: error: unexpected "="; expected ":="'),
        ("const c = 1; c := 2.", "1:14: error: c is a constant, not a variable"),
        ("! y.", "1:3: error: y is not declared"),
        ("var x, x; .", "1:8: error: x is declared twice in this block"),
    ],
)
def test_errors(lower, text, error):
    with pytest.raises(DragonetError, match=error):
        lower(text)
