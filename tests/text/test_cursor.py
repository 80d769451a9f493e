import re

import pytest

from dragonet import GrammarError, Source
from dragonet.text.cursor import LexemeCursor, lexemes_of

WORDS = re.compile(r"\s*(?:(?P<name>\w+)|(?P<mark>.|\Z))")


def cursor_at(text):
    return LexemeCursor(lexemes_of(Source(text), WORDS))


def test_looking_ahead_takes_nothing_and_stops_at_the_end():
    cursor = cursor_at("f ( x")
    assert [cursor.peek(n).kind for n in (6, 0, 1, 2)] == ["end", "name", "(", "name"]
    assert [cursor.take().text for _ in range(5)] == ["f", "(", "x", "", ""]
    assert cursor.previous.text == "x"


def test_a_span_reaches_from_a_lexeme_to_the_last_one_taken():
    cursor = cursor_at("a b c d")
    cursor.take()
    first = cursor.current
    assert cursor.since(first).text == "a"
    cursor.take(), cursor.take()
    assert cursor.since(first).text == "b c"


def test_what_is_missing_at_the_end_is_reported_after_the_last_lexeme():
    cursor = cursor_at("a\n\n")
    assert cursor.accept(";") is None and cursor.accept("name").text == "a"
    with pytest.raises(GrammarError, match="1:2: error: expected ';', found the end of the file"):
        cursor.expect(";")
