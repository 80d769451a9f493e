"""The evaluator gives known answers, a wrong answer is noticed, and the shrinker finds its core."""

import pytest

from tests.fuzz.languages import TIGER, disagreement
from tests.random_tiger import generate
from tests.random_tiger.evaluator import TooLongError, evaluate
from tests.random_tiger.shrinking import shrink


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("for i := 1 to 9 do (printi(-7 / i); if i = 2 then break)", ("-7-3", 0, None)),
        ("let type e = {} in printi(e {} = e {}); exit(259) end", ("0", 3, None)),
        ("let var x := 1 function f() = printi(x) var x := 2 in f() end", ("1", 0, None)),
        ('(printi(2 & 3); print(substring("ab", 1, 2)))', ("3", 101, "substring out of range")),
    ],
)
def test_evaluator(text, ending):
    assert evaluate(text) == ending


def test_an_endless_program_is_given_up():
    with pytest.raises(TooLongError):
        evaluate("while 1 do ()", steps=100)


def test_a_seed_gives_one_program():
    assert generate(0) == generate(0) != generate(1)


def test_a_difference_from_the_evaluator_is_reported():
    other = TIGER._replace(evaluate=lambda text, stdin: evaluate("printi(2)"))
    build, how = disagreement("printi(1)", [], other)
    assert build is None
    assert how.startswith("line 1 is '1', not '2'")


def test_shrinking():
    source = """
    let var idle := 5 var n := 3 function f(): int = idle
    in print("x"); for i := 1 to n do if i > 1 then printi(f() + n / 77) end
    """
    small = shrink(source, lambda text: "n / 77" in text)
    assert " ".join(small.split()) == "let var n := 3 in n / 77 end"
