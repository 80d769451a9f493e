"""`glr` and `earley` in C, against the plain algorithms."""

import warnings
from itertools import islice

import pytest

from dragonet import ParseError, Parser
from dragonet.parser.derivation import Stuck
from dragonet.parser.engines.native.extension import find_extension
from dragonet.parser.general import chart
from dragonet.parser.general.parsing import GeneralParser
from tests.environment import FULL, missing
from tests.parser.general.test_forests import inputs
from tests.parser.lr.support import bnf_of, kinds_of, random_bnfs, text_of


@pytest.fixture
def engine():
    return find_extension() or missing("the C extension")


def compare(engine, bnf, samples):
    plain, start = GeneralParser(bnf, "glr"), bnf.starts[0]
    native = plain.native(engine)
    for kinds in samples:
        case = text_of(bnf), kinds
        try:
            wanted = plain.forest(kinds, start)
        except Stuck as stuck:
            with pytest.raises(Stuck) as caught:
                native.parse(kinds, start)
            assert caught.value.args == stuck.args, case
            continue
        found = native.parse(kinds, start)
        forest, first = plain.forest_of(found.chart(), kinds, start), wanted.derivations()
        assert forest.count() == wanted.count(), case
        assert list(islice(forest.derivations(), 10)) == list(islice(first, 10)), case
        assert forest.ambiguity() == wanted.ambiguity(), case
        if found.is_ranked:
            assert list(found.derivation()) == next(wanted.derivations()), case
            assert found.ambiguity() == wanted.ambiguity(), case


@pytest.mark.parametrize("precedence", [False, True])
def test_random_grammars_give_the_same_trees_and_errors(engine, precedence):
    for bnf in random_bnfs(600 if FULL else 40, precedence=precedence):
        compare(engine, bnf, inputs(bnf, 5))


@pytest.mark.parametrize(
    "rules", ["s: 'a' e; e: ';' | EOF;", "s: 'a' | 'a' EOF;", "s: 'a' EOF ';' | ';' EOF EOF;"]
)
def test_a_rule_may_name_the_end_of_input(engine, rules):
    bnf = bnf_of(f"%token EOF 0\n%%\n{rules}", "y")
    compare(engine, bnf, [kinds_of(bnf, words) for words in ("", "a", "a a")])


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("%%\ns: s 'a' | 'a';", "a"),
        ("%%\ns: 'a' s | 'a';", "a"),
        ("%%\ns: l 'a' 'a'; l: 'a' l | %empty;", "a"),  # It needs three tokens of lookahead.
        ("%%\ns: l ',' 'a'; l: 'a' m; m: ',' l | %empty;", ", a"),
        ("%%\ns: 'a' s e | %empty; e: %empty;", "a"),
        ("%left '+'\n%right '^'\n%%\ne: e '+' e | e '^' e | 'a';", "+ a"),
        ("%left '+'\n%right '^'\n%%\ne: e '+' e | e '^' e | 'a';", "^ a"),
    ],
)
def test_a_deterministic_grammar_takes_linear_work(engine, rules, words):
    bnf = bnf_of(rules, "y")
    native = GeneralParser(bnf, "earley").native(engine)
    kinds = kinds_of(bnf, "a" + f" {words}" * 3000)
    assert native.parse(kinds, bnf.starts[0]).found.size < 10 * len(kinds)


def test_too_much_work_is_refused(engine, monkeypatch):
    monkeypatch.setattr(chart, "MAX_STEPS", 1000)
    with pytest.raises(ParseError, match="glr is over its limit of 1,000 steps"):
        Parser("S -> S S | a", "glr").parse("a " * 100)


def test_the_length_of_the_input_has_no_limit(engine):
    count = 500_000 if FULL else 20_000
    parser = Parser("S -> a S | a", "earley")
    assert parser.parse("a " * count, actions={"S": lambda a, n=0: n + 1}) == count


def outcome(parser, text, hook):
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            tree = parser.parse(text, hook=hook)
    except ParseError as error:
        return str(error)
    trees = parser.forest(text, hook=hook)
    return tree, [str(each.message) for each in caught], trees.count(), list(trees)


@pytest.mark.parametrize("hook", [None, iter])
@pytest.mark.parametrize("text", ["", "1", "(1-2-3)-4", "1-", "1--2", "1-?2", "1)"])
def test_the_engines_agree(engine, text, hook):
    grammar = 'e = e "-" e | "(" e ")" | N ;  N = /[0-9]/ ;'
    native, python = (Parser(grammar, "glr", engine=name) for name in ("native", "python"))
    assert (native.engine, python.engine) == ("native", "python")
    assert outcome(native, text, hook) == outcome(python, text, hook)
