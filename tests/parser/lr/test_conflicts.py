import re

import pytest

from dragonet.grammar.bnf import END
from dragonet.parser.general.glr import Glr
from dragonet.parser.general.parsing import GeneralParser
from dragonet.parser.lr.builder import CLASSES, Builder
from dragonet.parser.lr.conflicts import explanation
from dragonet.parser.lr.conflicts.classes import weakest_method
from dragonet.parser.lr.conflicts.explanation import explain
from dragonet.parser.lr.pipeline import build_tables
from dragonet.parser.methods import LR_METHODS
from dragonet.parser.report import Report
from dragonet.text.errors import GrammarError
from tests.grammar.support import read
from tests.parser.lr.support import bnf_of, random_bnfs, table_of, text_of

DANGLING = 's = "if" "c" s\n  | "if" "c" s "else" s\n  | "x" ;'
CROSSED = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c"
ASSIGNMENTS = "S -> L = R | R\nL -> * R | id\nR -> L"


def refusal(text, notation="ebnf", method="lalr"):
    if notation == "y" and "%expect" not in text:
        text = f"%expect 0\n{text}"
    with pytest.raises(GrammarError) as caught:
        build_tables(bnf_of(text, notation), method)
    return str(caught.value)


def test_an_ambiguous_operator_is_refused_with_both_trees():
    assert refusal('e = e "-" e | N ;\nN = /n/ ;') == (
        'g.ebnf:1:5: error: shift/reduce conflict on "-" in e: the grammar is ambiguous\n'
        '   1 | e = e "-" e | N ;\n'
        "     |     ^^^^^^^\n"
        "note: shortest example, in state 4: N - N • -\n"
        "note: this input has two trees: N - N - N\n"
        'note: shift, to go on with e → e • "-" e\n'
        "    e\n"
        "    ├─ e → N\n"
        '    ├─ "-"\n'
        "    └─ e\n"
        "       ├─ e → N\n"
        '       ├─ "-"\n'
        "       └─ e → N\n"
        'note: reduce by e → e "-" e\n'
        "    e\n"
        "    ├─ e\n"
        "    │  ├─ e → N\n"
        '    │  ├─ "-"\n'
        "    │  └─ e → N\n"
        '    ├─ "-"\n'
        "    └─ e → N\n"
        'note: remedy: declare how "-" groups: `%left "-" ;` or `%right`'
    )


def test_a_want_of_lookahead_is_told_once_in_the_users_brackets():
    message = refusal('s = { ID ":" { ID } } ;\nID = /[a-z]+/ ;')
    assert message.count("error:") == 1
    assert "needs more lookahead" in message
    assert "2 tokens of lookahead would decide" in message
    assert "begin a round of { ID } in s\n    as in: ID : • ID\n" in message
    assert 'end a round of { ID ":" { ID } } in s\n    as in: ID : • ID :\n' in message
    assert "glr" in message


@pytest.mark.parametrize(
    ("text", "notation", "method", "phrases"),
    [
        (DANGLING, "ebnf", "lalr", ["if c if c x • else", "if c if c x else x", "(line 2)"]),
        (CROSSED, "bnf", "lalr", ["LR(1) would have no", "a c • d", "b c • d", "grammar is LR(1)"]),
        (ASSIGNMENTS, "bnf", "slr", ["LALR(1) would have no", "id • =", "use the method lalr"]),
        ("E -> T + E | T\nT -> id", "bnf", "lr0", ["SLR(1) would have no", "id • +"]),
        ("S -> A | B\nA -> x\nB -> x", "bnf", "lalr", ["A and B match the same", "S → A → x"]),
        ("S -> " + " | ".join("a" * 9), "bnf", "lalr", ["and 4 more reductions"]),
        ("S -> S | a", "bnf", "lalr", ["accept the input", "derives itself"]),
        ("S -> A L y | B L z\nA -> a\nB -> a\nL -> L x | x", "bnf", "lr1", ["no ambiguity"]),
        ("S -> A x x y | B x x z\nA -> a\nB -> a", "bnf", "lalr", ["3 tokens of lookahead"]),
        ("%%\ns: {f();} 'a' 'b' | 'a' 'c';", "y", "lalr", ["move the mid-rule action"]),
        ("%%\ns: o 'a' 'b' | 'a' 'c'; o: | 'o';", "y", "lalr", ["once with it and once without"]),
        ("s = " + "[a] " * 11 + '; a = "x" ;', "ebnf", "lalr", ["two of its brackets"]),
        ('s = { "x" } { "x" } ;', "ebnf", "lalr", ["ambiguous", '{ "x" }']),
        ('%start a b ; a = "x" ; b = b b | "y" ;', "ebnf", "lalr", ["example, from b,"]),
        (
            "%expect 2\n%%\ne: e '-' e | 'n';",
            "y",
            "lalr",
            ["g.y:1:1", "declares 2 shift/reduce conflicts, but has 1 shift/reduce conflict"],
        ),
        (
            "%token INT EOL PLUS\n%%\nmain: expr EOL;\n"
            "expr: INT | term | term PLUS expr;\nterm: INT;",
            "y",
            "lalr",
            ["reduce/reduce", "two trees: INT EOL"],
        ),
        (
            "%token INT EOL PLUS\n%%\nmain: expr EOL;\n"
            "expr: term1 | term1 PLUS PLUS expr | term2 PLUS expr;\nterm1: INT;\nterm2: INT;",
            "y",
            "lalr",
            ["reduce/reduce", "2 tokens of lookahead", "INT • PLUS PLUS INT EOL"],
        ),
    ],
)
def test_what_an_explanation_says(text, notation, method, phrases):
    message = refusal(text, notation, method)
    assert [phrase for phrase in phrases if phrase not in message] == [], message


@pytest.mark.parametrize(
    "text",
    [DANGLING, 'e = e "+" e | e "*" e | "n" ;', 'e = "-" e | e "!" | "n" ;'],
)
def test_the_suggested_declarations_settle_the_conflict(text):
    first_remedy = re.search("remedy: .*", refusal(text))[0]
    declarations = re.findall("`(%[^`]* ;)`", first_remedy)
    assert not table_of("\n".join([text, *declarations]), notation="ebnf").has_conflicts


def test_the_suggested_prec_settles_the_conflict():
    rules = 's = a b ; a = "x" {} | "x" "y" ; b = "y" "z" | "z" | "x" ;'
    remedy = re.search("remedy: .*", refusal(rules.format("")))[0]
    mark, *declarations = re.findall("`(%[^`]*)`", remedy)
    assert 'end a → "x" with' in remedy
    mended = "\n".join([rules.format(mark), *declarations])
    assert not table_of(mended, notation="ebnf").has_conflicts


def test_declared_conflicts_are_accepted():
    assert build_tables(bnf_of(DANGLING + " %expect 1 ;", "ebnf")).accept == 8


def test_many_conflicts_are_cut_short():
    operators = " | ".join(f'e "o{n}" e' for n in range(15))
    message = refusal(f'e = {operators} | "n" ;')
    assert message.count("error:") == 10
    assert message.endswith("not explained here: 75 more conflicts")


def test_an_example_too_long_to_print_is_left_out():
    rules = ["S -> S S | A0", *(f"A{n} -> A{n + 1} A{n + 1}" for n in range(40))]
    message = refusal("\n".join(rules), "bnf")
    assert "S → S S" in message
    assert "example" not in message


def test_a_search_that_runs_out_says_so(monkeypatch):
    monkeypatch.setattr(explanation, "SEARCH_STEPS", 0)
    assert "the search for its cause reached its limit" in refusal(CROSSED, "bnf")


def test_the_trees_of_an_ambiguity_can_be_drawn():
    [found] = explain(table_of("E -> E - E | n"))
    assert [len(list(reading.tree.outline())) for reading in found.readings] == [7, 7]


def reaches(table, conflict, example):
    """By GLR, which has no part in finding the examples."""
    kinds = [*example.before, *example.after[:1]]
    levels = Glr(table).levels([kind for kind in kinds if kind != END], table.bnf.starts[0])
    level = [next(levels) for _ in range(len(example.before) + 1)][-1]
    return conflict.state in level.tops and [*example.after, END][0] == conflict.terminal


@pytest.mark.parametrize("precedence", [False, True])
@pytest.mark.parametrize("method", LR_METHODS)
def test_examples_reach_their_conflicts_and_ambiguities_are_real(method, precedence, monkeypatch):
    monkeypatch.setattr(explanation, "SEARCH_STEPS", 1500)
    monkeypatch.setattr(explanation, "_FEWEST_STEPS", 1500)
    causes = set()
    for bnf in random_bnfs(50, precedence=precedence):
        table = Builder(bnf).table(method)
        for found in explain(table, 3):
            causes.add(found.cause)
            assert found.example or precedence, text_of(bnf)
            for example in filter(None, [found.example, *(r.sentence for r in found.readings)]):
                assert reaches(table, found.conflict, example), text_of(bnf)
            if found.cause == "ambiguous" and (method == "lalr" or not precedence):
                first, second = (reading.sentence for reading in found.readings[:2])
                assert first == second
                parser = GeneralParser(bnf, "earley")
                assert parser.forest(first.before + first.after, bnf.starts[0]).count() > 1
    assert {"ambiguous", "lookahead"} <= causes


def test_the_weakest_method_is_found_without_building_lr1():
    for bnf in [*random_bnfs(200, precedence=False), bnf_of(CROSSED)]:
        builder = Builder(bnf)
        expected = next((m for m in CLASSES if not builder.table(m).has_conflicts), None)
        assert weakest_method(builder) == expected, text_of(bnf)


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("S -> ( S ) | a", "ll1 lr0 slr lalr lr1"),
        ("S -> E $\nE -> E + T | T\nT -> id | ( E )", "lr0 slr lalr lr1"),
        ("E -> T + E | T\nT -> id", "slr lalr lr1"),
        ("S -> A a A b | B b B a\nA -> ε\nB -> ε", "ll1 lalr lr1"),
        (ASSIGNMENTS, "lalr lr1"),
        (CROSSED, "lr1"),
        ("S -> if S | if S else S | x", ""),
    ],
)
def test_classes(text, classes):
    memberships = Report(read(text, "bnf"), "lalr").classes
    assert " ".join(method for method, holds, _ in memberships if holds) == classes
    assert all(remark.startswith("line ") for _, holds, remark in memberships if not holds)
