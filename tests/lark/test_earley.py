"""Lark's Earley parser and ours give the same trees and errors, however ambiguous the grammar."""

import gc
import signal
import tracemalloc

import lark
import pytest

from dragonet import AmbiguityWarning
from dragonet.lark import Lark
from tests.environment import FULL
from tests.lark.ambiguous import compare, compare_random

SUM = 'start: e\ne: e "+" e | N\nN: /[0-9]/\n%ignore " "'


@pytest.fixture(params=["native", "python"])
def engine(request, monkeypatch):
    monkeypatch.setenv("DRAGONET_ENGINE", request.param)


def test_random_ambiguous_grammars(engine):
    assert compare_random(range(1000 if FULL else 40)) > 40


@pytest.mark.parametrize("ambiguity", ["resolve", "explicit"])
@pytest.mark.parametrize(
    ("grammar", "texts"),
    [
        (SUM, ["1+2+3+4", " 1 + 2 ", "1+", "1++", ""]),
        ('start: a | b\na: "x"\nb.2: "x"', ["x"]),
        ('start: a | b\na.90000000000000000: "x"\nb.90000000000000001: "x"', ["x"]),
        ('start: A | B\nA: "x"\nB.2: /x/', ["x"]),
        ('start: start | a\na: start | "x" |', ["", "x"]),
        ('start: _a _a\n_a: A | A A\nA: "a"', ["aaa"]),
        ('start: "a" start | "a"\n%ignore " "', ["a a ", "a  a"]),
        # Ignored text that begins inside a token moves the error.
        ('start: S "b"\nS: /"[^"]*"/\n%ignore /#[^\\n]*/', ['"#"x y\nz', '"#"x y', '"#"b']),
        ('start: W+\nW: /[a-z]+\\n?/\n%ignore "\\n"', ["ab\n\ncd\n", "ab\n\nc?"]),
    ],
)
def test_choices_and_errors(engine, grammar, texts, ambiguity):
    for lexer in "dynamic", "dynamic_complete", "basic":
        assert compare(grammar, texts, lexer=lexer, ambiguity=ambiguity, propagate_positions=True)


@pytest.mark.parametrize("more", ["", '| "y"', '| "y" | "z"', '| "y" [b]'])
def test_inverted_priorities(more):
    assert compare(f'start: a | b\na.2: "x" {more}\nb.1: "x"', ["x"], priority="invert")


def test_bytes(engine):
    grammar = 'start: W+\nW: /[a-z]+/\n%ignore "\\n"'
    assert compare(grammar, [b"ab\ncd", b"ab\n?"], use_bytes=True)


def test_an_error_of_the_lexer_has_the_state_of_the_parser(engine):
    def state(module, text):
        with pytest.raises(lark.UnexpectedCharacters) as raised:
            module('start: "a" "b" c\nc: "c"', lexer="basic").parse(text)
        return set(raised.value.state)

    for text in "?", "a?", "ab?":
        assert state(Lark, text) == state(lark.Lark, text)


def test_a_forest_is_refused_by_name():
    with pytest.raises(lark.exceptions.ConfigurationError, match="forest"):
        Lark(SUM, ambiguity="forest")


def test_cyk_takes_the_least_priority_and_warns_of_an_ambiguity(engine):
    assert compare(SUM, ["1+2", "1+"], parser="cyk")
    grammar = 'start: a | b\na.2: "x"\nb.1: "x"'
    with pytest.warns(AmbiguityWarning):
        assert Lark(grammar, parser="cyk").parse("x") == lark.Lark(grammar, parser="cyk").parse("x")


@pytest.mark.parametrize("ambiguity", ["resolve", "explicit"])
def test_deep_input(engine, ambiguity):
    parser = Lark('?start: "(" start ")" | a | b\na: "x"\nb: "x"', ambiguity=ambiguity)
    assert parser.parse("(" * 5000 + "x" + ")" * 5000) == parser.parse("x")


@pytest.mark.usefixtures("no_collections")
def test_a_signal_stops_a_long_parse():
    parser = Lark('start: start start | "a"')
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
    try:
        with pytest.raises(KeyboardInterrupt):
            parser.parse("a" * 700)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


@pytest.mark.parametrize("lexer", ["dynamic_complete", "basic"])
def test_nothing_leaks_even_if_a_callback_raises(lexer):
    def tree_class(name, children):
        if children == ["9"]:
            raise LookupError
        return lark.Tree(name, children)

    parser = Lark(SUM, lexer=lexer, ambiguity="explicit", tree_class=tree_class)

    def memory_after(rounds):
        for _ in range(rounds):
            parser.parse("1+2+3")
            for text in "1+9", "1++", "1+?":
                with pytest.raises((LookupError, lark.UnexpectedInput)):
                    parser.parse(text)
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before = memory_after(20)
        assert memory_after(200) - before < 3000
    finally:
        tracemalloc.stop()
