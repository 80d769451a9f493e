"""The registry, and the recipe "Adding a notation" of docs/architecture.md."""

import pytest

from dragonet import Grammar, Lexer, Parser, Span
from dragonet.grammar import model
from dragonet.grammar.notations.default_lexer import word_rules
from dragonet.text.notations import NOTATIONS, Notation, notation_of, notations_with


def read_columns(source):
    """Each line has the name of a rule, and then one of its right sides."""
    span = Span(source, 0, len(source.text))
    lines = [line.split() for line in source.text.splitlines()]
    rules = tuple(
        model.Rule(name, (model.Alternative([model.Symbol(s, span) for s in right], span),), span)
        for name, *right in lines
    )
    names = {rule.name for rule in rules}
    terminals = {s: model.Terminal(s, span) for line in lines for s in line if s not in names}
    tokens = word_rules(terminals.values())
    return model.Grammar(source, "columns", rules, terminals, (rules[0].name,), token_rules=tokens)


def write_columns(grammar):
    return "".join(
        " ".join([rule.name, *(symbol.name for symbol in alternative.items)]) + "\n"
        for rule in grammar.rules
        for alternative in rule.alternatives
    )


ROW = Notation("columns", (".col",), reader=f"{__name__}:read_columns")


@pytest.fixture
def path(monkeypatch, tmp_path):
    monkeypatch.setitem(NOTATIONS, "columns", ROW)
    (path := tmp_path / "sum.col").write_text("sum sum plus n\nsum n\n")
    return path


def test_a_reader_and_a_row_are_enough_for_the_library(path):
    assert Parser.from_file(path).parse("n plus n").children[1:] == ["plus", "n"]
    assert Parser(path.read_text(), "earley", notation="columns").parse("n").rule == "sum"
    assert [token.kind for token in Lexer.from_file(path).tokens("n plus")] == ["n", "plus"]
    assert Grammar.from_file(path).rewrite("left-recursion").follow["sum"] == ["$"]


def test_a_reader_and_a_row_are_enough_for_the_commands(path, cli):
    assert "LALR(1)  yes" in cli("grammar", path).out
    assert "sum = sum PLUS N | N ;" in cli("rewrite", path).out


def test_a_writer_makes_a_notation_a_target(path, monkeypatch):
    with pytest.raises(ValueError, match="not a notation to write"):
        Grammar("S -> a S | b").to("columns")
    monkeypatch.setitem(NOTATIONS, "columns", ROW._replace(writer=f"{__name__}:write_columns"))
    assert str(Grammar("S -> a S | b").to("columns")) == "S a S\nS b"


@pytest.mark.parametrize("role", ["reader", "token_reader", "writer", "formatter"])
def test_each_row_names_functions_that_exist(role):
    assert all(callable(NOTATIONS[name].function(role)) for name in notations_with(role))


def test_each_ending_stands_for_one_notation():
    for name, notation in NOTATIONS.items():
        assert {notation_of("a" + ending.upper()) for ending in notation.endings} == {name}
    assert notation_of("scan.l", "reader") is None
