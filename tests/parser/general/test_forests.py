"""GLR, Earley and CYK against plain enumeration, and against each other."""

import math
from functools import cache
from itertools import islice, product

import pytest

from dragonet.grammar.analysis.hygiene import unit_steps
from dragonet.grammar.bnf import END
from dragonet.parser.derivation import Stuck, derivation_tree, sentential_forms
from dragonet.parser.general import chart, forest_building
from dragonet.parser.general.parsing import GeneralParser
from dragonet.parser.lr.conflicts.simulation import allows
from dragonet.support.graphs import cycles
from dragonet.text.errors import ParseError
from dragonet.views.forests import forest_picture
from tests.environment import FULL
from tests.parser.lr.support import bnf_of, kinds_of, random_bnfs, text_of

METHODS = ("glr", "earley", "cyk")
every_method = pytest.mark.parametrize("method", METHODS)


def forest(text, words, method, notation="bnf"):
    bnf = bnf_of(text, notation)
    return GeneralParser(bnf, method).forest(kinds_of(bnf, words), bnf.starts[0])


def outcome(parser, kinds):
    try:
        found = parser.forest(kinds, parser.bnf.starts[0])
    except Stuck as stuck:
        return 0, stuck.position, stuck.expected
    return found.count(), list(islice(found.derivations(), 30))


def inputs(bnf, limit):
    used = sorted({s for p in bnf.productions for s in p.right if bnf.is_terminal(s)})
    return [list(kinds) for n in range(limit + 1) for kinds in product(used, repeat=n)][:90]


def plain_derivations(bnf, kinds):
    """Of a grammar with no cyclic rule, by trying every split."""
    nullable = GeneralParser(bnf, "glr").table.items.sets.nullable

    @cache
    def of_symbol(symbol, begin, end):
        if bnf.is_terminal(symbol):
            return [(begin,)] if kinds[begin:end] == [symbol] else []
        return [
            (*steps, ~number)
            for number in bnf.alternatives[symbol]
            for steps in of_sequence(bnf.productions[number].right, begin, end)
        ]

    def of_sequence(symbols, begin, end):
        if not symbols:
            return [()] if begin == end else []
        lowest = begin if nullable[symbols[0]] else begin + 1
        highest = end if all(nullable[symbol] for symbol in symbols[1:]) else end - 1
        return [
            first + rest
            for split in range(lowest, highest + 1)
            for rest in of_sequence(symbols[1:], split, end)
            for first in of_symbol(symbols[0], begin, split)
        ]

    return [list(steps) for steps in of_symbol(bnf.starts[0], 0, len(kinds))]


@pytest.mark.parametrize("precedence", [False, True])
def test_the_methods_give_one_forest_with_just_the_trees_that_precedence_allows(precedence):
    for bnf in random_bnfs(60, precedence=precedence):
        parsers = [GeneralParser(bnf, method) for method in METHODS]
        for kinds in inputs(bnf, 4):
            glr, earley, cyk = (outcome(parser, kinds) for parser in parsers)
            assert glr == earley == cyk, (text_of(bnf), kinds)
            if any(cycles(unit_steps(bnf))) or glr[0] > 500:
                continue
            table = parsers[0].table
            expected = [d for d in plain_derivations(bnf, kinds) if allows(table, 0, kinds, d)]
            assert glr[0] == len(expected), (text_of(bnf), kinds)
            if 0 < len(expected) <= 30:
                assert sorted(glr[1]) == sorted(expected)


@every_method
@pytest.mark.parametrize(
    ("text", "words", "trees"),
    [
        ("S -> A S b | x\nA -> ε", "x b b b", 1),  # hidden left recursion
        ("S -> A S b | x\nA -> a | ε", "a x b b b", 3),
        ("S -> a S B | b\nB -> ε", "a a a b", 1),  # hidden right recursion
        ("S -> A A A A\nA -> a | ε", "a a", 6),
        ("S -> S S S | S S | b", "b b b b b", 38),
        ("S -> a S a | b S b | ε", "a b b a", 1),
        ("S -> ε", "", 1),
        ("S -> S S | a | ε", "a a", math.inf),
        ("S -> a | b C\nC -> C | c", "a", 1),  # The cycle takes no part.
    ],
)
def test_counts(text, words, trees, method):
    assert forest(text, words, method).count() == trees


@every_method
def test_the_trees_of_a_long_sum_are_counted_and_not_listed(method):
    terms = 200 if FULL or method == "glr" else 60
    found = forest("E -> E + E | n", " + ".join("n" * terms), method)
    assert found.count() == math.comb(2 * terms - 2, terms - 1) // terms
    assert len({tuple(derivation) for derivation in islice(found.derivations(), 5)}) == 5


@every_method
def test_a_cyclic_forest_lists_finite_trees_for_ever(method):
    derivations = list(islice(forest("S -> S | a", "a", method).derivations(), 3))
    assert derivations == [[0, ~1], [0, ~1, ~0], [0, ~1, ~0, ~0]]


@every_method
@pytest.mark.parametrize("rules", ["if S | if S else S | x", "if S else S | if S | x"])
def test_the_first_tree_gives_else_to_the_nearest_if(rules, method):
    found = forest(f"S -> {rules}", "if if x else x", method)
    kinds = kinds_of(found.bnf, "if if x else x")
    tree = derivation_tree(found.bnf, next(found.derivations()), kinds)
    assert found.bnf.spell(list(sentential_forms(tree, leftmost=True))[1]) == "if S"


@every_method
def test_nonassoc_is_an_error_at_the_second_operator(method):
    with pytest.raises(Stuck) as caught:
        forest("%nonassoc '<'\n%%\ne: e '<' e | 'n';", "n < n < n", method, "y")
    assert (caught.value.position, caught.value.expected) == (3, [END])


@every_method
def test_a_rule_may_name_the_end_of_input(method):
    found = forest("%token EOF 0\n%%\ns: 'a' e; e: ';' | EOF;", "a", method, "y")
    assert list(found.derivations()) == [[0, 1, ~2, ~0]]


@every_method
def test_the_place_of_an_ambiguity(method):
    text = "S -> [ E ]\nE -> E + E | n"
    found = forest(text, "[ n + n + n ]", method)
    assert found.ambiguity() == (found.bnf.numbers["E"], 1, 6)
    assert forest_picture(found).dot().count("point") == 2
    assert forest(text, "[ n + n ]", method).ambiguity() is None


@pytest.mark.parametrize("method", ["glr", "earley"])
@pytest.mark.parametrize("text", ["S -> S a | a", "S -> a S | a"])
def test_long_lists_take_linear_work(text, method, monkeypatch):
    monkeypatch.setattr(chart, "MAX_STEPS", 100)
    monkeypatch.setattr(chart, "STEPS_PER_TOKEN", 10)
    [derivation] = forest(text, "a " * 5000, method).derivations()
    assert len(derivation) == 10_000


@every_method
def test_too_much_work_is_refused(method, monkeypatch):
    monkeypatch.setattr(chart, "MAX_STEPS", 1000)
    monkeypatch.setattr(chart, "STEPS_PER_TOKEN", 10)
    with pytest.raises(ParseError, match=f"{method} is over its limit of 1,000 steps"):
        forest("S -> S S | a", "a " * 100, method)


def test_too_large_a_forest_is_refused(monkeypatch):
    monkeypatch.setattr(forest_building, "MAX_PACKINGS", 1000)
    with pytest.raises(ParseError, match="forest is over the limit"):
        forest("S -> S S | a", "a " * 30, "glr")
