import pytest

from dragonet.grammar.analysis.hygiene import warnings
from dragonet.grammar.expansion import expand
from tests.grammar.support import faults, productions, read


def listed(text):
    return productions(expand(read(text, "bnf")))


def test_every_way_to_write_a_rule():
    text = "# sums\nE  → T E'\nE'::= + T E'|\n   | ε\n\nT->id\nT -> ( E )"
    assert listed(text) == ["E → T E'", "E' → + T E'", "E' → ε", "E' → ε", "T → id", "T → ( E )"]


def test_symbols_that_look_like_notation():
    grammar = read("""<a list> ::= <a list> || '|' | -> # "S" ' error S\nS -> x $""", "bnf")
    texts = [terminal.text for terminal in grammar.terminals.values()]
    assert texts == ["||", "|", "->", "#", "S", "'", "error", "x", "$"]
    assert expand(grammar).error is None


def test_an_end_marker_is_no_terminal():
    assert listed("S -> E $\nE -> id") == ["S → E", "E → id"]
    assert read("S -> E $\nE -> id", "bnf").end_marker
    assert not read("E -> T $\nT -> ( E ) | id", "bnf").end_marker
    assert listed("S -> a $ | b") == ['S → a "$"', "S → b"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\n", ["1:1: the grammar has no rules"]),
        ("  | a", ["1:3: this '|' has no rule to continue"]),
        ("S -> a\n  b\nA B -> c", ["2:3: expected a rule", "3:1: expected a rule"]),
    ],
)
def test_faults(text, expected):
    found = faults(text, "bnf")
    assert [fault[: len(start)] for fault, start in zip(found, expected, strict=True)] == expected


@pytest.mark.parametrize(
    ("right", "advice"),
    [
        ("aSb", "write a S b"),
        ("SS'", "write S S'"),
        ("(list)", "write ( list )"),
        ("epsilon", "write ε"),
        ("λ", "write ε"),
        ("S’", "RIGHT SINGLE QUOTATION MARK"),
        ("S – S", "EN DASH); write '-'"),
        ("'aSb' \"λ\" Skip STOP list-end == id", None),
    ],
)
def test_slips_get_a_warning(right, advice):
    found = warnings(expand(read(f"S -> {right} | S' list\nS' -> a\nlist -> b", "bnf")))
    assert [advice in warning.message for warning in found] == [True] * bool(advice)
