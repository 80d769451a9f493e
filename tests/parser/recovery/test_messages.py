import pickle

import pytest

from dragonet import ParseError, Source
from tests.parser.parsers import JSON, WORDS, each_engine, each_way

STATEMENTS = (
    """
    program = { "print" exp ";" | "while" exp ":" } ;
    exp = exp ("+" | "-" | "*" | "/" | "<" | ">") NUMBER | NAME ;
    """
    + WORDS
)


def error_in(parser, text):
    with pytest.raises(ParseError) as raised:
        parser.parse(text)
    return raised.value


@each_way
def test_place_excerpt_and_expectation(make):
    error = error_in(make(JSON), Source('{"a": 1\n\t"b": 2}', "in.json"))
    assert str(error).splitlines()[:3] == [
        """in.json:2:2: error: unexpected STRING '"b"'; expected "," or "}\"""",
        '   2 |     "b": 2}',
        "     |     ^^^",
    ]
    assert pickle.loads(pickle.dumps(error)).expected == ('","', '"}"')


@each_way
@pytest.mark.parametrize(
    ("text", "start", "message"),
    [
        ("[1\n\n", 2, 'unexpected end of input; expected "," or "]"'),
        ("[] ]", 3, 'unexpected "]"; expected end of input'),
        ("[1, @]", 4, "unexpected character '@'"),
        ("[1 2 @]", 3, """unexpected NUMBER '2'; expected "," or "]\""""),
        ('["abc', 1, "unclosed STRING: the input ends inside it"),
        ("\ufeff1", 0, "unexpected character U+FEFF ZERO WIDTH NO-BREAK SPACE"),
    ],
)
def test_messages(make, text, start, message):
    [diagnostic] = error_in(make(JSON), text).diagnostics
    assert (diagnostic.span.start, diagnostic.message) == (start, message)


@each_engine
def test_many_tokens_give_way_to_the_name_of_a_rule(make):
    [begin] = error_in(make(JSON), "[1, ]").diagnostics
    assert begin.message == 'unexpected "]"; expected value'
    assert begin.notes[0].message.startswith("value begins with STRING, NUMBER, ")
    [more] = error_in(make(STATEMENTS), "print a b").diagnostics
    assert more.message == """unexpected NAME 'b'; expected ";" or more of the exp"""


@each_engine
def test_merged_lookaheads_neither_add_to_the_expected_nor_take_from_them(make):
    parser = make('s = "(" t ")" | "[" t "]" ; t = NAME | NAME "!" ;' + WORDS)
    assert error_in(parser, "(a]").expected == ('")"', '"!"')


@each_engine
def test_hints(make):
    [misspelt] = error_in(make(STATEMENTS), "whlie a:").diagnostics
    assert misspelt.notes[0].message == 'did you mean "while"?'
    [forgotten] = error_in(make(STATEMENTS), "print a\n\nprint b;").diagnostics
    assert (forgotten.span.line, forgotten.notes[0].span.start) == (3, 7)
    assert forgotten.notes[0].message == '";" may be missing here'
