import pytest

from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.bnf import END, members
from dragonet.grammar.expansion import expand
from dragonet.views.grammar import set_table
from tests.grammar import textbook
from tests.grammar.support import random_bnf, random_grammars, read

KNOWN = {
    textbook.EXPRESSIONS_FOR_LL: {
        "E": ("num id", "$"),
        "E'": ("+ - ε", "$"),
        "T": ("num id", "+ - $"),
        "T'": ("* / ε", "+ - $"),
        "F": ("num id", "+ - * / $"),
    },
    "G -> S $" + textbook.LISTS_FOR_LL: {
        "G": ("( a", "$"),
        "S": ("( a", ") , $"),
        "L": ("( a", ")"),
        "L'": (", ε", ")"),
    },
    "S -> A B\nA -> x B w | y B z | B w z\nB -> 0 | 1": {
        "S": ("x y 0 1", "$"),
        "A": ("x y 0 1", "0 1"),
        "B": ("0 1", "w z $"),
    },
    textbook.CLASH_WITH_FOLLOW: {"A": ("x f", "$"), "B": ("x ε", "x f")},
    textbook.NOT_PREDICTIVE: {
        "A": ("x z w", "$"),
        "B": ("w ε", "x y w"),  # B ends C, which w follows
        "C": ("y w ε", "w"),
        "D": ("y ε", "w"),
    },
}


@pytest.mark.parametrize("text", KNOWN)
def test_textbook_sets(text):
    rows = set_table(Sets(expand(read(text, "bnf")))).rows
    assert {name: (first, follow) for name, _, first, follow in rows} == KNOWN[text]


def test_the_table_has_only_the_users_rules():
    rows = set_table(Sets(expand(read('s = { "a" t } ; t = [ "b" ] ;')))).rows
    assert rows == [("s", "yes", '"a" ε', "$"), ("t", "yes", '"b" ε', '"a" $')]


def test_an_unreachable_rule_adds_nothing_to_follow():
    assert set_table(Sets(expand(read("S -> a\nU -> S b", "bnf")))).rows[0] == ("S", "no", "a", "$")


def iterated_sets(bnf):
    nullable = set()
    first = [{symbol} if bnf.is_terminal(symbol) else set() for symbol in range(len(bnf.names))]
    follow = [{END} if symbol in bnf.starts else set() for symbol in range(len(bnf.names))]
    for _ in range(3 * len(bnf.names)):
        for left, right, *_ in bnf.productions:
            if nullable.issuperset(right):
                nullable.add(left)
            for i, symbol in enumerate(right):
                if nullable.issuperset(right[:i]):
                    first[left] |= first[symbol]
                if nullable.issuperset(right[i + 1 :]):
                    follow[symbol] |= follow[left]
                for j in range(i + 1, len(right)):
                    if nullable.issuperset(right[i + 1 : j]):
                        follow[symbol] |= first[right[j]]
    return nullable, first, follow


def test_sets_agree_with_plain_iteration():
    for grammar in random_grammars(random_bnf, 200):
        bnf = without_useless(expand(grammar))
        sets = Sets(bnf)
        assert iterated_sets(bnf) == (
            {symbol for symbol, nullable in enumerate(sets.nullable) if nullable},
            [set(members(bits)) for bits in sets.first],
            [set(members(bits)) for bits in sets.follow],
        )


def test_a_long_chain_of_rules():
    text = "".join(f"A{i} -> A{i + 1}\n" for i in range(5000)) + "A5000 -> x | ε"
    assert {row[1:] for row in set_table(Sets(expand(read(text, "bnf")))).rows} == {
        ("yes", "x ε", "$")
    }
