import pytest

from dragonet.grammar import expansion
from dragonet.grammar.expansion import expand, expand_for_ll
from dragonet.parser.lr.builder import Builder
from tests.grammar.support import (
    accepted,
    language,
    productions,
    random_ebnf,
    random_grammars,
    read,
)


def conflicts(text):
    return list(Builder(expand(read(text))).table("lalr").conflicts())


def test_bottom_up_lists_are_left_recursive_and_never_empty():
    assert productions(expand(read('s = "[" [ s { "," s } ] "]" ;'))) == [
        's → "[" s { "," s } "]"',
        's → "[" s "]"',
        's → "[" "]"',
        '{ "," s } → "," s',
        '{ "," s } → { "," s } "," s',
    ]


def test_top_down_has_a_helper_for_each_bracket():
    assert productions(expand_for_ll(read('s = [ "a" ] ("b" | "c")+ ;'))) == [
        's → [ "a" ] ("b" | "c") { "b" | "c" }',
        '[ "a" ] → "a"',
        '[ "a" ] → ε',
        '("b" | "c") → "b"',
        '("b" | "c") → "c"',
        '{ "b" | "c" } → ("b" | "c") { "b" | "c" }',
        '{ "b" | "c" } → ε',
    ]


@pytest.mark.parametrize("limit", [2, expansion.MAX_VARIANTS])
def test_both_expansions_keep_the_language(limit, monkeypatch):
    monkeypatch.setattr(expansion, "MAX_VARIANTS", limit)
    for grammar in random_grammars(random_ebnf, 80):
        sentences = language(grammar, 4)
        assert accepted(expand(grammar), 4) == sentences, grammar.source.text
        assert accepted(expand_for_ll(grammar), 4) == sentences, grammar.source.text


def optional_parts(count):
    return " ".join(f'[ "k{number}" ]' for number in range(count))


def test_twenty_optional_parts_stay_small_and_free_of_conflicts():
    text = f"s = {optional_parts(20)} ;"
    assert len(expand(read(text)).productions) < 100
    assert not conflicts(text)


@pytest.mark.parametrize(
    "text",
    [
        f"s = {optional_parts(500)} ;",
        "s = " + "(" * 45 + '"x"' + ') [ "a" ] [ "b" ]' * 45 + " ;",
        "s = " + "(" * 45 + '"x"' + ' | "y")+' * 45 + " ;",
        "s = " + " ".join(f'(a{n}:[ "a" ] | b{n}:[ "b" ])' for n in range(40)) + " ;",
    ],
    ids=["long", "nested", "repeated", "empty in many ways"],
)
def test_size_is_linear(text):
    assert len(expand(read(text)).productions) < 2 * len(text)
    assert len(expand_for_ll(read(text)).productions) < len(text)


@pytest.mark.parametrize(
    "text",
    [
        's = [ "a" ] "b" "c" | "b" "d" ;',
        's = { "a" } "b" | { "a" } "c" | "a"+ "d" ;',
        's = { x:t } "b" | { y:t } "c" | { t } "d" ; t = "a" ;',
        's = "a" { "," "a" } [ "," ] ;',
        's = ("a" | "b") "c" | "a" "c" "d" ;',
        's = [ "a" ] [ "a" ] ;',
        's = [ "a" ] [ "b" ] [ "a" ] [ "b" ] ;',
        's = { "b" [ "a" ] [ "c" ] [ "a" ] } ;',
        's = [ [ "a" ] { "b" } ] ;',
        f's = [ "a" ] {optional_parts(7)} [ "a" ] ;',
        's = { [ "a" ] } [ { "b" } ] ;',
        f's = {optional_parts(12)} "x" | {optional_parts(12)} "y" ;',
        'e = e ("+" | "-") e | e ("*" | "/") e | "n" ; %left "+" "-" ; %left "*" "/" ;',
    ],
)
def test_no_conflict_is_invented(text):
    assert not conflicts(text)


def test_a_true_ambiguity_is_not_hidden():
    assert conflicts('s = [ "a" ] | [ "a" ] "b" | "b" ;')
    assert conflicts('s = { "a" } { "a" } ;')


def test_prec_reaches_the_factored_end_of_an_alternative():
    assert not conflicts(
        f'e = "-" {optional_parts(12)} e %prec NEG | e "+" e | "n" ; %left "+" ; %precedence NEG ;'
    )


def test_a_production_remembers_where_it_comes_from():
    production = expand(read('s = "a" | "b" { s "c" } -> many ;')).productions[-1]
    assert production.rule.name == "s"
    assert production.alternative.label == "many"
    assert production.span.text == '{ s "c" }'
