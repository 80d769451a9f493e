"""All the methods that fit a grammar accept its language, and give the same trees."""

from collections import Counter
from itertools import product

import pytest

from dragonet import GrammarError, ParseError, Parser
from dragonet.parser.lr.conflicts import explanation
from dragonet.parser.methods import GENERAL_METHODS, METHODS
from tests.grammar.support import language, random_bnf, random_ebnf, random_grammars
from tests.parser.parsers import each_way


def fitting(grammar):
    for method in METHODS:
        try:
            yield Parser(grammar.source, method)
        except GrammarError:
            assert method not in GENERAL_METHODS


def outcome(parser, text):
    """The first tree with its names, or where the input goes wrong."""
    try:
        tree = (
            next(iter(parser.forest(text)))
            if parser.method in GENERAL_METHODS
            else parser.parse(text)
        )
    except ParseError as error:
        return error.span.start
    return str(tree)


@pytest.mark.parametrize(("make", "count"), [(random_bnf, 50), (random_ebnf, 30)])
def test_the_methods_agree(make, count, monkeypatch):
    monkeypatch.setattr(explanation, "SEARCH_STEPS", 0)  # Nobody reads the refusals.
    monkeypatch.setattr(explanation, "_FEWEST_STEPS", 0)
    used = Counter()
    for grammar in random_grammars(make, count):
        parsers, sentences = list(fitting(grammar)), language(grammar, 4)
        used.update(parser.method for parser in parsers)
        for words in (words for n in range(5) for words in product("ab", repeat=n)):
            outcomes = {parser.method: outcome(parser, " ".join(words)) for parser in parsers}
            assert len(set(outcomes.values())) == 1, (grammar.source.text, words, outcomes)
            assert isinstance(outcomes["glr"], str) == (words in sentences)
    assert set(used) == set(METHODS)


@pytest.mark.parametrize("method", ["slr", "lalr", "lr1", *GENERAL_METHODS])
def test_precedence_gives_one_tree_in_every_method(method):
    grammar = """
        ?e = e "<" e -> less | e "-" e -> minus | e "^" e -> power | "-" e %prec NEG -> negate | N ;
        %nonassoc "<" ; %left "-" ; %precedence NEG ; %right "^" ;
        N = /[0-9]/ ;
    """
    tree = Parser(grammar, method).parse("1-2--3^4^5<6")
    assert [(node.rule, node.span.text) for node in tree.find("minus", "power", "negate")] == [
        ("minus", "1-2--3^4^5"),
        ("minus", "1-2"),
        ("negate", "-3^4^5"),
        ("power", "3^4^5"),
        ("power", "4^5"),
    ]


def test_glr_parses_what_needs_more_lookahead():
    grammar = 's = { labels:ID ":" { ID } } ; ID = /[a-z]+/ ; %skip / / ;'
    tree = Parser(grammar, "glr").parse("a: b c d: e: f")
    assert [label.text for label in tree.labels] == ["a", "d", "e"]


@each_way
def test_bad_text_after_a_whole_sentence_has_what_was_expected(make):
    with pytest.raises(ParseError) as raised:
        make('s = "a" ["b"] ;').parse("a?")
    assert raised.value.expected == ('"b"', "$")
