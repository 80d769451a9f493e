from textwrap import dedent

import pytest

from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.expansion import expand, expand_for_ll
from dragonet.grammar.model import Group, walk_items
from dragonet.grammar.rewriting.steps import STEPS, rewrite
from dragonet.grammar.writing import write_grammar
from dragonet.support.graphs import cycles
from dragonet.text.errors import GrammarError
from tests.grammar import textbook
from tests.grammar.support import language, random_bnf, random_ebnf, random_grammars, read


def rewritten(text, *steps, notation="bnf"):
    grammar = read(text, notation)
    for step in steps:
        grammar = rewrite(grammar, step)
    return write_grammar(grammar, notation)


def rules(text):
    return [line.split() for line in text.strip().splitlines()]


def has_no_brackets(bnf):
    items = (item for rule in bnf.grammar.rules for item in walk_items(rule.alternatives))
    return not any(isinstance(item, Group) for item in items)


def is_empty_only_at_the_start(bnf):
    used = {symbol for production in bnf.productions for symbol in production.right}
    return all(p.right or (p.left in bnf.starts and p.left not in used) for p in bnf.productions)


def is_factored(bnf):
    beginnings = [(p.left, p.right[:1]) for p in bnf.productions]
    return len(set(beginnings)) == len(beginnings)


def is_chomsky(bnf):
    forms = {tuple(map(bnf.is_terminal, p.right)) for p in bnf.productions}
    return forms <= {(), (True,), (False, False)} and is_empty_only_at_the_start(bnf)


GOALS = {
    "bnf": has_no_brackets,
    "useless": lambda bnf: without_useless(bnf).productions == bnf.productions,
    "precedence": lambda bnf: not bnf.precedence,
    "left-recursion": lambda bnf: not any(cycles(Sets(bnf).left_corners)),
    "left-factor": is_factored,
    "empty": is_empty_only_at_the_start,
    "unit": lambda bnf: all(
        len(p.right) != 1 or bnf.is_terminal(*p.right) for p in bnf.productions
    ),
    "cnf": is_chomsky,
}


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize(("make", "count"), [(random_bnf, 150), (random_ebnf, 25)])
def test_each_step_reaches_its_goal_and_keeps_the_language(step, make, count):
    for grammar in random_grammars(make, count):
        text = write_grammar(rewrite(grammar, step), grammar.notation)
        result = read(text, grammar.notation)
        assert GOALS[step](expand_for_ll(result)), grammar.source.text
        assert language(result, 4) == language(grammar, 4), grammar.source.text


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("A -> A a | b", "A -> b A'\nA' -> a A' | ε"),
        (textbook.EXPRESSIONS, textbook.EXPRESSIONS_FOR_LL),
        (textbook.LISTS, textbook.LISTS_FOR_LL),
        (
            "E -> E + F | E - F | F\nF -> ( E ) | id",
            "E -> F E'\nE' -> + F E' | - F E' | ε\nF -> ( E ) | id",
        ),
        (
            "R -> R R | R '|' R | R * | ( R ) | a | b",
            """R -> ( R ) R' | a R' | b R'\nR' -> R R' | "|" R R' | * R' | ε""",
        ),
        (
            "A -> A y B | A z B | B\nB -> B w C | B x C | C\nC -> p C | a",
            "A -> B A'\nA' -> y B A' | z B A' | ε\n"
            "B -> C B'\nB' -> w C B' | x C B' | ε\nC -> p C | a",
        ),
        (
            "A -> B | alice\nB -> C | bob\nC -> A charlie",
            "A -> bob A' | alice A'\nA' -> charlie A' | ε",
        ),
        (
            "A -> B | alice\nB -> C | bob\nC -> D A charlie\nD -> dave | ε",
            "A -> D' A charlie A' | bob A' | alice A'\nA' -> charlie A' | ε\nD' -> dave",
        ),
    ],
)
def test_textbook_left_recursion(before, after):
    assert rules(rewritten(before, "left-recursion")) == rules(after)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("E -> T + E | T - E | T", "E -> T E'\nE' -> + E | - E | ε"),
        ("E -> id | id [ E ] | id ( E )", "E -> id E'\nE' -> [ E ] | ( E ) | ε"),
        ("S -> a b c | a b d | a e", "S -> a S'\nS' -> b S'' | e\nS'' -> c | d"),
    ],
)
def test_textbook_left_factoring(before, after):
    assert rules(rewritten(before, "left-factor")) == rules(after)


def test_textbook_ebnf_to_bnf():
    text = """condition = term [ "<" term ] ; term = "n" { ("*" | "/") "n" } ;"""
    assert rewritten(text, "bnf", notation="ebnf") == dedent("""\
        condition      = term _condition_opt ;
        _condition_opt = "<" term | ε ;
        term           = "n" _term_list ;
        _term_group    = "*" | "/" ;
        _term_list     = _term_group "n" _term_list | ε ;
    """)


def test_empty_and_unit_rules():
    text = "S -> a S b | A\nA -> c | ε"
    assert rules(rewritten(text, "empty")) == rules("S' -> S | ε\nS -> a S b | a b | A\nA -> c")
    assert rules(rewritten(text, "unit", "useless")) == rules("S -> a S b | c | ε")


def test_rules_that_a_step_leaves_alone_stay_as_written():
    text = 's = "[" { item:e } "]" -> list ;\ne = e "+" "n" | "n" ;'
    assert rewritten(text, "left-recursion", notation="ebnf") == dedent("""\
        s      = "[" { item:e } "]" -> list ;
        e      = "n" e_tail ;
        e_tail = "+" "n" e_tail | ε ;
    """)


def test_brackets_that_are_alike_are_factored_out():
    text = rewritten('s = { "a" } "b" | { "a" } "c" ;', "left-factor", notation="ebnf")
    assert text.startswith("s       = _s_list s_rest ;")


def test_many_nullable_symbols_do_not_multiply():
    text = "S -> " + " ".join(f"A{i}" for i in range(40))
    text += "".join(f"\nA{i} -> a{i} | ε" for i in range(40))
    assert len(expand(rewrite(read(text, "bnf"), "empty")).productions) < 400


def test_an_exponential_rewrite_is_refused():
    text = "".join(f"A{i} -> A{i + 1} a | A{i + 1} b\n" for i in range(40)) + "A40 -> A0 c | d"
    with pytest.raises(GrammarError, match="over 200,000 symbols"):
        rewrite(read(text, "bnf"), "left-recursion")
