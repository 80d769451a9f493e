import pytest

from dragonet.grammar.expansion import expand_for_ll
from dragonet.parser.ll.table import LlTable
from dragonet.views.ll import prediction_table
from tests.grammar import textbook
from tests.grammar.support import read


def table_of(text, notation="bnf"):
    return LlTable(expand_for_ll(read(text, notation)))


def cells(text):
    columns, rows, _ = prediction_table(table_of(text))
    return {
        name: {terminal: cell for terminal, cell in zip(columns[1:], row, strict=True) if cell}
        for name, *row in rows
    }


def test_the_table_of_expressions():
    assert cells(textbook.EXPRESSIONS_FOR_LL.replace("E  -> T E'", "E -> T E' $")) == {
        "E": {"num": "1", "id": "1"},
        "E'": {"+": "2", "-": "3", "$": "4"},
        "T": {"num": "5", "id": "5"},
        "T'": {"*": "6", "/": "7", "+": "8", "-": "8", "$": "8"},
        "F": {"num": "9", "id": "10"},
    }


def test_the_table_of_lists():
    assert cells(textbook.LISTS_FOR_LL) == {
        "S": {"(": "1", "a": "2"},
        "L": {"(": "3", "a": "3"},
        "L'": {",": "4", ")": "5"},
    }


def test_the_choices_of_five_rules():
    table = cells(textbook.FIVE_RULES)
    assert table["S"] == {"a": "1", "f": "2", "b": "2", "c": "3", "e": "4", "d": "4", "g": "4"}
    assert table["T"] == {"e": "12", "d": "13", "g": "13"}
    # This grammar is often taken for LL(1), but b both begins P and follows it.
    assert table["P"] == {"f": "5", "b": "5/7", "e": "6", "d": "6", "g": "6", "$": "7"}


@pytest.mark.parametrize(
    ("text", "conflicts"),
    [
        (textbook.PALINDROMES, []),
        ("A -> x y | y B z\nB -> w y | ε", []),
        ("S -> S a | b", [("S", "b")]),
        (textbook.CLASH_WITH_FOLLOW, [("B", "x")]),
        (textbook.NOT_PREDICTIVE, [("A", "x"), ("B", "w"), ("C", "w")]),
        ("S -> a | U\nU -> a U", []),
    ],
)
def test_conflicts(text, conflicts):
    table = table_of(text)
    names = table.bnf.names
    assert [(names[c.nonterminal], names[c.terminal]) for c in table.conflicts] == conflicts
    assert table.is_ll1 == table.is_usable == (not conflicts)


@pytest.mark.parametrize(
    ("text", "usable"),
    [
        ('s = "if" s [ "else" s ] | "x" ;', False),
        ('s = "if" s [ "else" s ] | "x" ; %expect 1 ;', True),
        ('s = "if" s [ "else" s ] | "x" ; %expect 2 ;', False),
        ('s = "a" "b" | "a" "c" ; %expect 1 ;', False),
        ('s = [ s "a" ] ; %expect 1 ;', False),
    ],
)
def test_only_greedy_conflicts_can_be_declared(text, usable):
    assert table_of(text, "ebnf").is_usable == usable
