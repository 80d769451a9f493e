"""A yacc file gives the parser that Bison would make, or a warning that says why not."""

import pytest

from dragonet import Grammar, GrammarError, GrammarWarning, ParseError, Parser

DANGLING = "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X ;"
MERGED = "%token b\n%left a\n%%\ns: a x a | b x b ;\nx: a | a a ;"

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("notation", ["y", "mly"])
def test_a_conflict_gets_a_warning_and_a_shift(notation):
    for _ in "built", "cached":
        with pytest.warns(GrammarWarning) as caught:
            parser = Parser(DANGLING, notation=notation)
        conflict, count = (warning.message.diagnostic for warning in caught)
        assert conflict.span.text == "IF s"
        assert count.message.startswith("1 shift/reduce conflict settled")
        assert ("`%expect 1`" in str(count)) == (notation == "y")
    assert str(parser.parse("IF IF X ELSE X")) == str(
        Parser(f"%expect 1\n{DANGLING}").parse("IF IF X ELSE X")
    )


def test_a_wrong_expectation_is_an_error():
    with pytest.raises(GrammarError, match="the grammar declares"):
        Parser(f"%expect 0\n{DANGLING}")


def test_a_needless_expectation_gets_a_warning():
    with pytest.warns(GrammarWarning, match="has no conflict"):
        assert Parser("%expect 1\n%%\ns: 'a';").parse("a").rule == "s"


@pytest.mark.parametrize("method", ["lalr", "glr", "earley"])
@pytest.mark.parametrize("value", ["ielr", "canonical-lr", '"ielr"'])
def test_the_type_of_the_tables_is_followed(value, method):
    with pytest.raises(ParseError):
        Parser(MERGED, method).parse("b a a b")
    grammar = Grammar(f"%define lr.type {value}\n{MERGED}")
    assert grammar.to("y").parser(method).parse("b a a b").rule == "s"
    assert len(grammar.derivation("b a a b", method)) == 3


def test_an_unknown_type_of_tables_is_refused():
    with pytest.raises(GrammarError, match="lalr, ielr or canonical-lr"):
        Parser(f"%define lr.type slr\n{MERGED}")


@pytest.mark.parametrize(
    ("text", "method", "word"),
    [
        (f"%define lr.type ielr\n{MERGED}", "slr", "lr.type"),
        (f"%glr-parser %expect 1\n{DANGLING}", "lalr", "%glr-parser"),
        (f'%skeleton "glr.c" %expect 1\n{DANGLING}', "lalr", "%glr-parser"),
        ("%%\ns: 'a' %dprec 1 | 'a' %dprec 2;", "glr", "%dprec"),
        ("%%\ns: 'a' %merge <f>;", "glr", "%merge"),
        ("%%\ns: %?{ ok } 'a';", "lalr", "predicate"),
        ("%define lr.keep-unreachable-state\n%%\ns: 'a';", "lalr", "keep-unreachable"),
    ],
)
def test_a_directive_that_is_not_followed_is_named(text, method, word):
    with pytest.warns(GrammarWarning, match=word):
        Parser(text, method)
