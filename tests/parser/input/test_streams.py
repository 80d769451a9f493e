"""Between the text and the parser: contexts, modes, hooks and lists of tokens."""

import pytest

from dragonet import GrammarError, ParseError, Parser, Token
from tests.parser.parsers import (
    WORDS,
    brief,
    each_deterministic_way,
    each_engine,
    each_way,
    home,
    in_full,
    places,
)

KEYWORDS = 's = { "let" NAME "=" NAME ";" } ;' + WORDS
STRINGS = r"""
    string = _OPEN { TEXT | "${" string "}" } _CLOSE ;
    _OPEN = "\"" -> push quoted ;
    LEAVE = "}" -> pop ;
    %mode quoted ;
    TEXT = /[^"$]+/ ;
    ENTER = "${" -> push main ;
    _CLOSE = "\"" -> pop ;
"""


@each_engine
def test_a_keyword_is_a_name_only_in_a_contextual_grammar(make):
    assert brief(make(KEYWORDS + "%contextual ;").parse("let let = let;")) == "s(let let)"
    with pytest.raises(ParseError, match='unexpected "let"; expected NAME'):
        make(KEYWORDS).parse("let let = let;")


@each_engine
def test_errors_and_repairs_in_context(make):
    parser = make(KEYWORDS + "%contextual ;")
    tree, errors = parser.parse("let a let; let b = 1 let;", recover=True)
    assert brief(tree) == "s(a let b let)"
    assert [error.message for error in errors] == [
        'unexpected "let"; expected "="',
        "unexpected NUMBER '1'; expected NAME",
    ]


def test_contexts_need_an_lr_method():
    with pytest.raises(GrammarError, match="%contextual needs one of the methods"):
        Parser(KEYWORDS + "%contextual ;", "earley")


@each_way
def test_modes(make):
    assert brief(make(STRINGS).parse('"a${"b${""}"}c"')) == "string(a string(b string()) c)"
    with pytest.raises(ParseError, match=r"1:5: error: unclosed '\"'"):
        make(STRINGS).parse('"a${"b')


@each_engine
def test_modes_go_on_after_a_repair(make):
    tree, errors = make(STRINGS).parse('"a${@"b"}c"', recover=True)
    assert (brief(tree), places(errors)) == ("string(a string(b) c)", ["1:5"])


@each_deterministic_way
@pytest.mark.parametrize("recover", [False, True])
@pytest.mark.parametrize(
    "rules",
    [
        'd = "typedef" NAME ";" -> typedef | use ;',
        'd = "typedef" name ";" [";"] | use ; name = NAME -> typedef ;',
        'd = "typedef" "t" ";" uses | use ; uses = mark use ; mark = -> typedef ;',
    ],
)
def test_a_hook_sees_what_the_action_just_before_has_declared(make, rules, recover):
    uses = 'use = TYPE "*" NAME ";" -> pointer | NAME "*" NAME ";" -> product ; %token TYPE ;'
    parser = make("s = { d } ;" + rules + uses + WORDS)
    types = set()

    def hook(tokens):
        for token in tokens:
            yield (
                home(parser).Token("TYPE", token.text, token.span) if token.text in types else token
            )

    actions = {"typedef": lambda *name: types.add("t")}
    result = parser.parse("u * a; typedef t; t * a;", actions=actions, hook=hook, recover=recover)
    tree, errors = result if recover else (result, ())
    assert [use.rule for use in tree.find("product", "pointer")] == ["product", "pointer"]
    assert not errors


@each_way
def test_a_hook_that_gives_something_else(make):
    parser = make(KEYWORDS)
    with pytest.raises(ParseError, match="unexpected STRANGER 'x'"):
        parser.parse("", hook=lambda tokens: [Token("STRANGER", "x")])
    with pytest.raises(TypeError, match="the hook must yield tokens, and yielded None"):
        parser.parse("", hook=lambda tokens: [None])


@each_engine
def test_a_hook_changes_neither_trees_nor_errors(make):
    for grammar, text in [
        (STRINGS, '"a${@@"b"}c${"'),
        (STRINGS + "%contextual ;", '"a${@@"b"}c${"'),
        (KEYWORDS, "let a = @@@ b; let = c;"),
        (KEYWORDS + "%contextual ;", "let a let; let let = let; let b = 1 let;"),
    ]:
        plain, hooked = (make(grammar).parse(text, hook=h, recover=True) for h in (None, iter))
        assert (in_full(plain.tree), plain.errors) == (in_full(hooked.tree), hooked.errors)


@each_engine
def test_listing_tokens(make):
    parser = make(KEYWORDS)
    assert [token.kind for token in parser.tokens("let a 1")] == ['"let"', "NAME", "NUMBER"]
    errors = []
    everything = parser.tokens("a @", errors, skipped=True)
    assert [(t.kind, t.text) for t in everything] == [("NAME", "a"), ("skip", " "), ("error", "@")]
    assert places(errors) == ["1:3"]
    with pytest.raises(ParseError, match="unexpected character '@'"):
        list(parser.tokens("a @"))


@each_engine
def test_a_string_is_parsed_as_it_is(make):
    parser = make(r"s = { CHARACTER } ; CHARACTER = /[\s\S]/ ;")
    for text in ["\ufeffa\r\nb\r\0", "é\x7f\xff", "\ud800€", "😀a"]:
        assert [token.text for token in parser.parse(text)] == list(text)
