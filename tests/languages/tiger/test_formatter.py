import random

import pytest

from dragonet import ParseError, Source
from dragonet.languages.tiger.frontend import format_source, parser
from tests.environment import FULL, ROOT
from tests.languages.formatting.properties import assert_settles_at_once

BY_HAND = """\
/* A heading /* with a comment in it */. */
let
  type row = array of int
  type list = {head: int, tail: list}

  var cells: row := row [8] of -1  /* aligned with */
  var empty := let in end          /* this one */

  function sign(n: int): int =
    if n < 0 then -1
    else if n = 0 then 0
    else 1

  function show(l: list) =
    while l <> nil do (
      if l.head > 0 & cells[l.head] = 0 then (
        print("/* ");
        flush()
      ) else break;
      /* Go on. */
      l := l.tail
    )
in
  for i := 0 to 7 do (cells[i] := (i + 1) * 2; ());

  show(list {head = sign(3),
             tail = nil})
end
"""


def formatted(text):
    return format_source(Source(text))


def test_good_layout_stays():
    assert formatted(BY_HAND) == BY_HAND


def test_white_space_within_lines_is_forgotten():
    careless = "\n".join(line.strip() for line in BY_HAND.split("\n"))
    assert formatted(careless.replace(" := ", ":=").replace(": ", " : ")) == BY_HAND


def test_a_syntax_error_is_refused():
    with pytest.raises(ParseError):
        formatted('print("\\q")')


@pytest.mark.parametrize("seed", range(200 if FULL else 20))
def test_any_comments_and_spaces_keep_their_order_and_settle_at_once(seed):
    rng = random.Random(seed)
    gaps = ["\n", "\n\n\n", " /*c*/ ", "\n/*f/**/*/ ", " /*g\n*/ ", " /*h*/\n\n"]
    program = rng.choice((BY_HAND, Source.read(ROOT / "examples/sort.tig")))
    assert_settles_at_once(format_source, parser(), program, gaps, rng)


def test_depth_is_no_limit():
    text = "let in if 1 then (2; " * 1100 + "3" + ") end" * 1100
    assert "".join(formatted(text).split()) == "".join(text.split())
