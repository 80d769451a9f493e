"""The examples on regular expressions in the lecture notes of Urban, Fegaras and Hardekopf."""

import pytest

from dragonet import Regex
from dragonet.regex.derivatives.derivative import derivative, inject, mkeps, nullable, zeroable
from dragonet.regex.derivatives.simplification import rectify, simplify
from dragonet.regex.derivatives.values import env, flatten
from dragonet.regex.syntax.expression import ONE, ZERO, Alt, Repeat, Seq, literal, show

A, B, C = map(literal, "abc")
BC = Seq(B, C)


def test_derive_then_inject():
    r1 = Seq(A, BC)
    r2 = derivative(r1, "a")
    r3 = derivative(r2, "b")
    r4 = derivative(r3, "c")
    assert r2 is Seq(ONE, BC)
    assert r3 is Alt((Seq(ZERO, BC), Seq(ONE, C)))
    assert r4 is Alt((Seq(ZERO, BC), Alt((Seq(ZERO, C), ONE))))
    assert show(r4) == "∅bc|(∅c|ε)"
    assert [nullable(r) for r in (r1, r2, r3, r4)] == [False, False, False, True]

    v4 = mkeps(r4)
    v3 = inject(r3, "c", v4)
    v2 = inject(r2, "b", v3)
    v1 = inject(r1, "a", v2)
    assert [(repr(v), flatten(v)) for v in (v1, v2, v3, v4)] == [
        ("Seq(Char(a), Seq(Char(b), Char(c)))", "abc"),
        ("Seq(Empty, Seq(Char(b), Char(c)))", "bc"),
        ("Right(Seq(Empty, Char(c)))", "c"),
        ("Right(Right(Empty))", ""),
    ]


@pytest.mark.parametrize(
    ("r", "simple", "simple_value"),
    [
        (Alt((Seq(ZERO, BC), Alt((Seq(ZERO, C), ONE)))), ONE, "Empty"),
        (Alt((BC, Alt((ZERO, ONE)))), Alt((BC, ONE)), "Right(Empty)"),
    ],
)
def test_rectification(r, simple, simple_value):
    simplified, f = simplify(r)
    assert simplified is simple
    assert repr(mkeps(simple)) == simple_value
    assert repr(rectify(f, mkeps(simple))) == "Right(Right(Empty))"


def test_the_rules_of_simplification():
    assert {simplify(r).expression for r in (Seq(A, ZERO), Seq(ZERO, A))} == {ZERO}
    same = Seq(A, ONE), Seq(ONE, A), Alt((A, ZERO)), Alt((ZERO, A)), Alt((A, A))
    assert {simplify(r).expression for r in same} == {A}


def test_the_derivative_of_plus():
    assert derivative(Repeat(BC, 1, None), "b") is Seq(derivative(BC, "b"), Repeat(BC, 0, None))


def test_zeroable():
    assert all(map(zeroable, (ZERO, Seq(A, ZERO), Alt((ZERO, ZERO)), Repeat(ZERO, 1, None))))
    assert not any(map(zeroable, (ONE, A, Alt((ZERO, A)), Repeat(ZERO, 0, None))))


def test_the_first_part_is_longest():
    assert Regex("(ab|a)(c|bc)").fullmatch("abc").groups() == ("ab", "c")
    assert Regex("(a|ab)(bc|c)").fullmatch("abc").groups() == ("ab", "c")


def test_nested_records():
    value = Regex("(?<z>(?<x>ab)|(?<y>ba))").fullmatch("ba").value
    assert env(value) == [("z", "ba"), ("y", "ba")]


def test_the_records_of_an_address():
    def records(domain):
        pattern = rf"(?<name>[a-z0-9_.-]+)@(?<domain>{domain}+)\.(?<top_level>[a-z.]{{2,6}})"
        return Regex(pattern).fullmatch("christian.urban@kcl.ac.uk").records()

    name = ("name", "christian.urban")
    assert records("[a-z0-9-]") == [name, ("domain", "kcl"), ("top_level", "ac.uk")]
    # The slide has a dot in this class too, and then POSIX gives the domain all that it can take.
    assert records("[a-z0-9.-]") == [name, ("domain", "kcl.ac"), ("top_level", "uk")]


def test_while_tokens_as_records():
    tokens = Regex(
        r"((?<k>if|then|else)|(?<i>[a-z][a-z0-9_]*)|(?<o>[-+*%<]|<=)|(?<n>[1-9][0-9]*|0)"
        r"|(?<s>;)|(?<p>[()])|(?<b>[{}])|(?<w>[ \n]+))*"
    )
    records = tokens.fullmatch("if true then then 42 else +").records()
    assert [name for name, _ in records] == list("kwiwkwkwnwkwo")
    assert [text for _, text in records[::2]] == ["if", "true", "then", "then", "42", "else", "+"]


def test_the_three_spellings_of_a_c_comment():
    by_complement = Regex(r"(?s)/\*(?not:.*\*/.*)\*/")
    assert by_complement.equivalent(r"/\*(?without:\*/)\*/")
    assert by_complement.equivalent(r"/\*([^*]|\**[^*/])*\*+/")
    assert by_complement.nfa().matches("/* this is a comment */")
    assert by_complement.counterexample(r"/\*[^*]*\*/") == "/***/"


@pytest.mark.parametrize(
    ("short", "long"),
    [("r+", "rr*"), ("r?", "r|"), ("[abc]", "a|b|c"), ("[^ab]", "(?s).(?and)(?not:a|b)")],
)
def test_abbreviations(short, long):
    assert Regex(short).equivalent(long)


def test_the_table_of_a_dfa():
    assert Regex("(abc+)+").minimal_dfa().table().rows == [
        ["start", "A", "{A}", "B", "", ""],
        ["", "B", "{B}", "", "C", ""],
        ["", "C", "{C}", "", "", "D"],
        ["accept", "D", "{D}", "B", "", "D"],
    ]


def test_from_expression_to_nfa_to_dfa():
    nfa = Regex("(a|b)c").nfa()
    assert [nfa.edges(state) for state in range(len(nfa))] == [
        [("ε", 1), ("ε", 3)],
        [("a", 2)],
        [("ε", 5)],
        [("b", 4)],
        [("ε", 5)],
        [("c", 6)],
        [],
    ]
    regex = Regex("(a|b)*(abb|a+b)")
    assert regex.equivalent("(a|b)*abb?")
    assert len(regex.minimal_dfa()) == 4
