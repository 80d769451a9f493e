import pytest

from dragonet import DragonetError
from tests.running import interpreted, native

PACKAGE = "while_language"


def test_the_commands_take_it_once_it_is_installed(installed):
    assert (
        installed("run", "programs/fibonacci.while", given="90").stdout == "2880067194370816120\n"
    )
    assert installed("run", "programs/factors.while", given="84").stdout == "Factors:\n2\n2\n3\n7\n"


@pytest.mark.parametrize("run", [interpreted, native])
@pytest.mark.parametrize(
    ("text", "output", "panic"),
    [
        ("iffy := 1 + 2 * 3; if true || 1 / 0 > 0 && false then write iffy else skip;", "7", None),
        (
            "n := 0 - 7; write n / 2; write n % 2; write 7 % (0 - 2); write n / 7",
            "-4 1 -1 -1",
            None,
        ),
        ("write 1; write x", "1", "x has no value yet"),
        ("m := 0 - 1; write 7 / m; write (m - 9223372036854775807) / m", "-7", "integer overflow"),
        ("write 1 % 0", "", "division by zero"),
        ("n := 1; while true do n := n * 3", "", "integer overflow"),
    ],
)
def test_outcome(lower, run, text, output, panic):
    outcome = run(lower(text))
    assert (outcome.out.split(), outcome.panic) == (output.split(), panic)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x := 1 $", r"unexpected character '\$'"),
        ("x := 1 y := 2", "unexpected NAME 'y'"),
        ("x := 9223372036854775808", "1:6: error: this number does not fit"),
    ],
)
def test_errors(lower, text, message):
    with pytest.raises(DragonetError, match=message):
        lower(text)
