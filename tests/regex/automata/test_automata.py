import re
from random import Random

import pytest

from dragonet import GrammarError, Regex
from dragonet.regex.automata import dfa as subsets
from dragonet.regex.derivatives.derivative import derivative, nullable, zeroable
from dragonet.regex.derivatives.simplification import simplify
from dragonet.regex.syntax.reader import parse
from tests.regex.patterns import ANCHORS, PLAIN_ATOMS, ROUNDS, all_texts, random_pattern

TEXTS = all_texts("abc", 4)


def accepted(regex, texts):
    """The texts that match, after checking that every engine agrees on them."""
    views = regex.nfa(), regex.dfa(), regex.minimal_dfa()
    for text in texts:
        verdicts = {view.matches(text) for view in views}
        verdicts |= {regex.fullmatch(text) is not None, regex._posix.value(text) is not None}
        assert len(verdicts) == 1, (regex, text)
    return set(filter(regex.fullmatch, texts))


def test_every_engine_accepts_what_re_does():
    random = Random(4)
    for _ in range(ROUNDS):
        pattern = random_pattern(random)
        expected = set(filter(re.compile(pattern).fullmatch, TEXTS))
        assert accepted(Regex(pattern), TEXTS) == expected, pattern


def test_every_engine_treats_anchors_as_re_does():
    random = Random(5)
    texts = all_texts("a \n", 3)
    for _ in range(ROUNDS):
        pattern = random_pattern(random, 3, ["a", " ", r"\n", "[^a]", *ANCHORS])
        expected = set(filter(re.compile(pattern).fullmatch, texts))
        assert accepted(Regex(pattern), texts) == expected, pattern


def test_complement_and_intersection_are_those_of_sets():
    random = Random(6)
    texts = all_texts("abc", 3)
    for _ in range(ROUNDS // 3):
        r, s = (random_pattern(random, 3, booleans=True) for _ in range(2))
        first, second = accepted(Regex(r), texts), accepted(Regex(s), texts)
        assert accepted(Regex(f"{r}(?and)(?not:{s})"), texts) == first - second
        assert zeroable(parse(r).expression) == (Regex(r).example() is None)


def test_plain_and_simplified_derivatives_accept_the_same():
    random = Random(7)
    for _ in range(ROUNDS):
        pattern = random_pattern(random, 3)
        plain = simple = parse(pattern).expression
        text = "".join(random.choices("ab", k=4))
        for c in text:
            plain, simple = derivative(plain, c), simplify(derivative(simple, c)).expression
        verdict = Regex(pattern).derivative_dfa().matches(text)
        assert nullable(plain) == nullable(simple) == verdict == bool(re.fullmatch(pattern, text))
        assert zeroable(plain) == zeroable(simple)


def count_by_moore(dfa):
    """The number of classes of live states, by refining until nothing changes."""
    dead = len(dfa)
    moves = [[row.get(c, dead) for c in range(len(dfa.alphabet))] for row in (*dfa.rows, {})]
    block = [*dfa.accepts, -1]
    for _ in moves:
        signatures = [(block[s], *(block[t] for t in row)) for s, row in enumerate(moves)]
        block = [signatures.index(signature) for signature in signatures]
    return max(len(set(block)) - 1, 1)


def test_hopcroft_agrees_with_moore():
    random = Random(8)
    for _ in range(ROUNDS):
        regex = Regex(random_pattern(random, 4, PLAIN_ATOMS, booleans=True))
        assert len(regex.minimal_dfa()) == count_by_moore(regex.dfa().dfa), regex


def test_a_counterexample_is_a_shortest_one():
    random = Random(9)
    for _ in range(ROUNDS):
        r, s = (random_pattern(random, 3) for _ in range(2))
        found = Regex(r).counterexample(s)
        known = [text for text in TEXTS if re.fullmatch(r, text) and not re.fullmatch(s, text)]
        if found is not None:
            assert re.fullmatch(r, found) and not re.fullmatch(s, found)
        if known:
            assert len(found) <= len(known[0])


def test_marking_an_answer():
    assert Regex("(a|b)*").equivalent("(a*b*)*")
    assert not Regex("a*b*").equivalent("(a|b)*")
    assert Regex("a*b*").issubset("(a|b)*")
    assert Regex("(a|b)*").counterexample("a*b*") == "ba"
    assert Regex("a*").counterexample("a+") == ""
    assert Regex("a+(?and)b+").example() is Regex("a^b").example() is None
    assert Regex(r"[^a]\W").example() == "b!"


def test_the_subsets_of_the_dragon_book():
    regex = Regex("(a|b)*abb")
    assert [row[1:] for row in regex.dfa().table().rows] == [
        ["A", "{0, 1, 2, 4, 7}", "B", "C"],
        ["B", "{1, 2, 3, 4, 6, 7, 8}", "B", "D"],
        ["C", "{1, 2, 4, 5, 6, 7}", "B", "C"],
        ["D", "{1, 2, 4, 5, 6, 7, 9}", "B", "E"],
        ["E", "{1, 2, 4, 5, 6, 7, 10}", "B", "C"],
    ]
    assert [state.members for state in regex.minimal_dfa().states] == [
        "{A, C}",
        "{B}",
        "{D}",
        "{E}",
    ]
    assert [row[2] for row in regex.dfa().trace("abcb").rows] == ["A", "B", "D", "none"]


def test_labels_stay_text_in_pictures():
    pytest.importorskip("pygraphviz")
    view = Regex(r'["<&\\]').minimal_dfa()
    assert r"[&quot;&amp;&lt;\\]" in view.svg() == view._repr_svg_()


def test_a_large_automaton_is_a_table_and_no_picture():
    view = Regex("a{400}").nfa()
    assert view._repr_html_().startswith("<table>")
    with pytest.raises(GrammarError, match="300 states"):
        view.svg()


def test_a_dfa_that_would_explode_is_refused():
    with pytest.raises(GrammarError, match="limit of 100,000 states"):
        Regex("(a|b)*a(a|b){30}").dfa()


def test_a_dfa_of_huge_subsets_is_refused(monkeypatch):
    monkeypatch.setattr(subsets, "MAX_DFA_STEPS", 10_000)
    with pytest.raises(GrammarError, match="limit of 10,000 steps"):
        Regex("(a?){200}").dfa()


def test_depth_is_no_limit():
    regex = Regex("(a|" * 2000 + "b" + ")" * 2000)
    assert len(regex.minimal_dfa()) == 2
    assert regex.search("xb").spans == [(1, 2)] * 2001
    assert Regex("(?not:" * 1200 + "a" + ")" * 1200).example() == "a"
