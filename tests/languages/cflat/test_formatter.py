import random
import re

import pytest

from dragonet import ParseError, Source
from dragonet.languages.cflat.frontend import format_source
from dragonet.languages.cflat.parsing import parser
from tests.environment import FULL
from tests.languages.cflat.helpers import in_main
from tests.languages.formatting.properties import assert_settles_at_once
from tests.random_programs import generate

BY_HAND = """\
// A heading.

/* A comment
   of two lines. */
extern print_num: (int) -> int;
extern apply: (&(int, int) -> int, [&S]) -> int;

struct Short { a: int, b: &Short }
struct S {
  // Before the first.
  x: int, y: int,  // aligned with
  next: &S         // this one
}

fn one() -> int { return 1; }

// About f.
fn f(first_parameter: int, second_parameter: [[int]], third_parameter: &(int) -> int,
     fourth: &S) -> int {  // after a brace
  let a: int = -1, b: [int] = [int; 3],
      p: &S = new S;

  if not a { break; } else { continue; }
  while a < 10 {}
  if a_rather_long_name_for_a_condition and another_rather_long_name_for_a_condition
     or yet_another_one {
    p.*.x = b[a](/* which */ 1, 2 /* why */);
  } else if (a + 1) * 2 {
    // Nothing yet.
  } else {
    a = a_rather_long_name_for_a_condition == another_rather_long_name_for_a_condition
        ? one_of_the_arms
        : the_other_arm;
    // Before a brace.
  }
  return a
         + b;
}
// The end.
"""


def formatted(text):
    return format_source(Source(text))


def test_good_layout_stays():
    assert formatted(BY_HAND) == BY_HAND


def test_white_space_within_lines_is_forgotten():
    careless = re.sub(r"(?m)^ +(?!.*\*/$)", "\t", BY_HAND).replace(", ", "  ,").replace(" = ", "=")
    assert formatted(careless.replace("\n\n", "\n \n\n")) == BY_HAND


def test_one_line_is_opened_up():
    text = "struct S{a:int}fn f()->int{let;if 1{while 2{f();}}else{f();f();}return- -1;}"
    assert formatted(text) == (
        "struct S { a: int }\n\n"
        "fn f() -> int {\n  let;\n  if 1 {\n    while 2 { f(); }\n  } else {\n    f();\n    f();\n"
        "  }\n  return --1;\n}\n"
    )


def test_long_lines_are_broken():
    assert max(map(len, formatted(generate(1)).split("\n"))) <= 100


@pytest.mark.parametrize("text", ["fn f(", in_main("1 = 2;"), "struct S { a: int } /* open"])
def test_a_syntax_error_is_refused(text):
    with pytest.raises(ParseError):
        formatted(text)


@pytest.mark.parametrize("seed", range(120 if FULL else 12))
def test_any_comments_and_spaces_keep_their_order_and_settle_at_once(seed):
    rng = random.Random(seed)
    gaps = ["\n", "\n\n\n", " /*c*/ ", " //d\n", "\n//e\n", "\n/*f*/ ", " /*g\n*/ ", " /*h*/\n\n"]
    program = generate(seed) if seed % 3 == 0 else BY_HAND
    assert_settles_at_once(format_source, parser(), program, gaps, rng)


@pytest.mark.parametrize(
    "body",
    [
        f"x = {' + '.join(['1'] * 3000)};",
        f"x = {'f(' * 1500}{')' * 1500};",
        f"{'if 1 { ' * 1500}{' }' * 1500}",
        " else ".join(["if 1 { f(); }"] * 1500),
    ],
    ids=["terms", "calls", "blocks", "arms"],
)
def test_depth_is_no_limit(body):
    text = in_main(body)
    assert "".join(formatted(text).split()) == "".join(text.split())
