"""Four times the program takes about four times the work, counted in calls of Python functions."""

import cProfile
import pstats

import pytest

from dragonet.optimizer.pipeline import optimize
from tests.running import lowered


def repeated(text, count, between=" "):
    return between.join(text.replace("#", str(number)) for number in range(count))


def main(body, variables=""):
    return f"""extern read_num: () -> int;
        fn main() -> int {{
          let x: int = read_num(), y: int = read_num(), a: [int] = [int; x]; {variables}
          {body}
          return x + y;
        }}"""


SHAPES = {
    "or": lambda n: main(f"y = {repeated('x - #', n, ' or ')};"),
    "and under or": lambda n: main(f"y = {repeated('(x > # and y < #)', n, ' or ')};"),
    "conditionals": lambda n: main(f"y = {repeated('(x == # ? y + # :', n)} 0 {')' * n};"),
    "else if": lambda n: main(repeated("if x == # { y = y * #; }", n, " else ")),
    "loops in a row": lambda n: main(repeated("while x < y { a[x] = #; x = x + 1; }", n)),
    "arrays filled twice": lambda n: main(
        repeated(
            "a = [int; x]; y = 0; while y < x { a[y] = 1; y = y + 1; }"
            "y = 0; while y < x { a[y] = #; y = y + 1; } x = a[x / 2];",
            n,
        )
    ),
    "nested loops": lambda n: main(
        repeated("i# = 0; while i# < x { i# = i# + 1;", n) + "y = y + a[y];" + "}" * n,
        repeated("let i#: int;", n),
    ),
    "function pointers": lambda n: (
        repeated("fn f#(x: int) -> int { return x + #; }", n)
        + main(repeated("if x > # { f = f#; } y = f(y);", n), "let f: &(int) -> int;")
    ),
    "a chain of calls": lambda n: (
        " ".join(f"fn f{k}(x: int) -> int {{ return f{k + 1}(x); }}" for k in range(n))
        + f"fn f{n}(x: int) -> int {{ return x; }}"
        + main("y = f0(x);")
    ),
}


def work(text):
    profile = cProfile.Profile()
    profile.runcall(optimize, lowered(text), 2)
    return pstats.Stats(profile).total_calls


@pytest.mark.parametrize("shape", SHAPES)
def test_work_is_linear(shape):
    small, large = SHAPES[shape](50), SHAPES[shape](200)
    optimize(lowered(small), 2)  # to import the passes
    assert work(large) < 4.4 * work(small)


def test_a_variable_for_each_arm_does_not_make_the_form_quadratic():
    arms = repeated("if x == # { v# = y; }", 400, " else ")
    text = main(arms + repeated("y = y + v#;", 400), repeated("let v#: int;", 400))
    blocks = optimize(lowered(text), 2).functions["main"].blocks
    assert sum(len(phi.args) for block in blocks for phi in block.phis) < 10 * 400
