import pytest

from dragonet import Grammar, GrammarError, ParseError
from tests.parser.parsers import JSON, brief

EXPRESSIONS = """
E -> E + T | T
T -> T * F | F
F -> ( E ) | id
"""
DANGLING_ELSE = "S -> if S | if S else S | x"


def test_sets_are_plain_data():
    grammar = Grammar(EXPRESSIONS).rewrite("left-recursion")
    assert grammar.nullable == ["E'", "T'"]
    assert grammar.first["E'"] == ["+"]
    assert set(grammar.follow["F"]) == {"+", "*", ")", "$"}
    assert [row[0] for row in grammar.sets().rows] == list(grammar.first)


def test_helper_rules_have_no_sets():
    assert list(Grammar(JSON).first) == ["value", "object", "pair", "array"]


def test_tables_and_automata():
    grammar = Grammar(EXPRESSIONS)
    automaton = grammar.automaton("slr")
    assert len(automaton) == len(grammar.table("slr").rows) == len(list(automaton)) == 12
    assert len(grammar.automaton("lr1")) == 22
    assert "T → T • * F" in automaton[9] in str(automaton)
    assert "State 9" in automaton.picture([9]).dot()
    assert len(grammar.productions().rows) == len(grammar.productions("ll1").rows) == 6
    assert [row[1] for row in grammar.classes().rows] == ["no", "no", "yes", "yes", "yes"]


def test_a_grammar_may_have_conflicts_but_its_parser_may_not():
    grammar = Grammar(DANGLING_ELSE)
    [conflict] = grammar.conflicts()
    assert conflict.message.startswith("shift/reduce conflict on else")
    assert grammar.conflicts("ll1")
    with pytest.raises(GrammarError):
        grammar.parser()
    assert grammar.parser("glr").forest("if if x else x").count() == 2


@pytest.mark.parametrize("notation", ["ebnf", "bnf", "y"])
def test_a_rewritten_grammar_can_be_used(notation):
    grammar = Grammar(EXPRESSIONS).to(notation).rewrite("left-recursion", "left-factor")
    assert grammar.conflicts("ll1") == grammar.warnings == []
    assert Grammar(str(grammar)).first == grammar.first
    for sentence in grammar.samples(5):
        assert grammar.parser("ll1").parse(sentence).span.text == sentence


def test_traces_and_derivations():
    grammar = Grammar(EXPRESSIONS)
    assert grammar.trace("id").rows[-1][-1] == "accept"
    assert grammar.derivation("id * id")[3] == "F * F"
    assert grammar.derivation("id * id", rightmost=True)[3] == "T * id"
    with pytest.raises(ParseError):
        grammar.derivation("id id")


def test_from_file(tmp_path):
    (tmp_path / "g.txt").write_text(DANGLING_ELSE, encoding="utf-16")
    grammar = Grammar.from_file(tmp_path / "g.txt", notation="bnf")
    assert brief(grammar.parser("earley").parse("if x")) == "S(if S(x))"


def test_wrong_arguments():
    grammar = Grammar(EXPRESSIONS)
    for call, words in [
        (lambda: grammar.table("peg"), "'peg' is not a method"),
        (lambda: grammar.automaton("ll1"), "'ll1' is not an LR method"),
        (lambda: grammar.rewrite("tidy"), "'tidy' is not a step; they are bnf"),
        (lambda: grammar.to("mly"), "'mly' is not a notation to write"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    with pytest.raises(IndexError, match="0 to 11"):
        grammar.automaton().picture([12])


@pytest.mark.parametrize(
    ("rules", "warns"),
    [
        ("s = { A | B } ;", True),
        ("s = { A | B } ; %contextual ;", True),
        ("s = A B ;", True),
        ("s = A B ; %contextual ;", False),
        ('s = "1" x A | "2" x B ; x = "3" ; %contextual ;', False),
    ],
)
def test_a_token_that_can_never_win(rules, warns):
    found = Grammar(rules + "A = /[a-z]+/ ; B = /[a-f]+/ ;").warnings
    assert [warning.message for warning in found] == ["the token B can never win"] * warns
