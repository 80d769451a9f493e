from itertools import product

import pytest

from dragonet.grammar.expansion import expand_for_ll
from dragonet.parser.derivation import Stuck
from dragonet.parser.ll.stack import LlParser, derivation
from dragonet.parser.ll.table import LlTable
from dragonet.views.ll import trace_table
from tests.grammar import textbook
from tests.grammar.support import language, random_bnf, random_grammars
from tests.parser.ll.test_table import table_of

STATEMENTS = """
P  -> S P | ε
S  -> id = E ;
E  -> T E'
E' -> + T E' | ε
T  -> id | ( E )
"""


def moves(table, words, recover=False):
    terminals = [table.bnf.numbers[word] for word in words]
    return list(LlParser(table.packed, terminals, table.bnf.starts[0], recover=recover).moves())


def taken(table, made):
    return tuple(table.bnf.names[m.subject] for m in made if m.kind in ("match", "insert"))


def test_the_trace_of_an_expression():
    table = table_of(textbook.EXPRESSIONS_FOR_LL)
    terminals = [table.bnf.numbers[kind] for kind in ["id", "-", "num", "*", "id"]]
    assert trace_table(table, terminals, table.bnf.starts[0]).rows == [
        ("$ E", "id - num * id $", "predict 1: E → T E'"),
        ("$ E' T", "id - num * id $", "predict 5: T → F T'"),
        ("$ E' T' F", "id - num * id $", "predict 10: F → id"),
        ("$ E' T' id", "id - num * id $", "match id"),
        ("$ E' T'", "- num * id $", "predict 8: T' → ε"),
        ("$ E'", "- num * id $", "predict 3: E' → - T E'"),
        ("$ E' T -", "- num * id $", "match -"),
        ("$ E' T", "num * id $", "predict 5: T → F T'"),
        ("$ E' T' F", "num * id $", "predict 9: F → num"),
        ("$ E' T' num", "num * id $", "match num"),
        ("$ E' T'", "* id $", "predict 6: T' → * F T'"),
        ("$ E' T' F *", "* id $", "match *"),
        ("$ E' T' F", "id $", "predict 10: F → id"),
        ("$ E' T' id", "id $", "match id"),
        ("$ E' T'", "$", "predict 8: T' → ε"),
        ("$ E'", "$", "predict 4: E' → ε"),
        ("$", "$", "accept"),
    ]


@pytest.mark.parametrize(
    ("text", "words", "predicted"),
    [
        (textbook.PALINDROMES, "abcba", "1 2 3"),
        (textbook.FIVE_RULES, "afgbcdb", "1 5 8 11 10"),
        (textbook.FIVE_RULES, "daceagbc", "4 13 10 6 12 11"),
        (
            "E -> F X\nX -> + F X | ε\nF -> G Y\nY -> * G Y | ε\nG -> ( E ) | i",
            "i+i*i",
            "1 4 8 6 2 4 8 5 8 6 3",
        ),
        (
            "A -> B X\nX -> y B X | z B X | ε\nB -> C Y\nY -> w C Y | x C Y | ε\nC -> p C | a",
            "payawazaxa",
            "1 5 9 10 8 2 5 10 6 10 8 3 5 10 7 10 8 4",
        ),
    ],
)
def test_textbook_leftmost_derivations(text, words, predicted):
    made = moves(table_of(text), words)
    assert " ".join(str(move.subject + 1) for move in made if move.kind == "predict") == predicted
    assert made[-1].kind == "accept"


def test_a_greedy_choice_can_miss_a_sentence():
    assert moves(table_of(textbook.CLASH_WITH_FOLLOW), "xxf")[-1][::2] == ("error", 2)


def test_what_was_expected_includes_what_has_been_left_empty():
    table = table_of(STATEMENTS)
    error = moves(table, ["id", "=", "id", ")"])[-1]
    assert table.sets.names(error.subject) == [";", "+"]


@pytest.mark.parametrize(
    ("text", "errors", "mended"),
    [
        ("id = ; id = id ;", [2], "id = id ; id = id ;"),
        ("id = ( id + ; id id ;", [5, 7], "id = ( id + id ) ; id = id ;"),
        ("id = id ; ) ) id = id ;", [4], "id = id ; id = id ;"),
        ("id = + id", [2, 4], "id = id ;"),
    ],
)
def test_recovery_reports_each_error_once(text, errors, mended):
    table = table_of(STATEMENTS)
    made = moves(table, text.split(), recover=True)
    assert [move.position for move in made if move.kind == "error"] == errors
    assert " ".join(taken(table, made)) == mended


def test_an_ll1_parser_takes_the_language_and_mends_all_else():
    tables = (LlTable(expand_for_ll(grammar)) for grammar in random_grammars(random_bnf, 200))
    for table in (table for table in tables if table.is_ll1):
        grammar = table.bnf.grammar
        sentences = language(grammar, 4)
        for words in (w for length in range(5) for w in product(grammar.terminals, repeat=length)):
            assert (moves(table, words)[-1].kind == "accept") == (words in sentences)
            mended = taken(table, moves(table, words, recover=True))
            assert moves(table, mended)[-1].kind == "accept"


def test_depth_is_not_limited():
    table = table_of("S -> ( S ) | ε")
    opening, closing, start = (table.bnf.numbers[name] for name in "()S")
    assert len(derivation(table.packed, [opening] * 20_000 + [closing] * 20_000, start)) == 60_001
    with pytest.raises(Stuck):
        derivation(table.packed, [opening], start)
