from textwrap import dedent

import pytest

from dragonet.grammar.bnf import END
from dragonet.grammar.expansion import expand_for_ll
from dragonet.parser.ll.conflicts import explain, refusal
from dragonet.parser.ll.table import LlTable
from tests.grammar import textbook
from tests.grammar.support import language, random_bnf, random_grammars
from tests.parser.ll.test_table import table_of


def test_the_dangling_else():
    table = table_of('stmt = "if" stmt [ "else" stmt ] | "x" ;', "ebnf")
    assert str(refusal(table)) == dedent("""\
        g.ebnf:1:18: error: not LL(1): [ "else" stmt ] in stmt can be empty, and "else" can both \
begin it and follow it
           1 | stmt = "if" stmt [ "else" stmt ] | "x" ;
             |                  ^^^^^^^^^^^^^^^
        note: at the •, with "else" next, the parser cannot choose:
          take "else" stmt    as in   "if" "if" "x" • "else" "x"
          take nothing        as in   "if" "if" "x" • "else" "x"
        these are the same input, so the grammar is ambiguous
        note: end it with a token of its own, or merge it with what follows; if it should always \
take the token, declare `%expect 1 ;`""")


@pytest.mark.parametrize(
    ("text", "notation", "messages"),
    [
        (
            textbook.EXPRESSIONS,
            "bnf",
            [
                "E is left-recursive: it can begin with E",
                "T is left-recursive: it can begin with T",
            ],
        ),
        (
            's = [ "a" ] t ; t = (s "b" | "c") ;',
            "ebnf",
            [
                "s is left-recursive: it can begin with t, which can begin with s",
                '[ "a" ] in s can be empty, and "a" can both begin it and follow it',
            ],
        ),
        ("S -> A x | A y\nA -> a | b", "bnf", ["2 alternatives of S can begin with a or b"]),
        (
            "S -> A | ε\nA -> ε",
            "bnf",
            ["S can be empty in more than one way, before the end of input"],
        ),
        ("s = { t } ; t = ε ;", "ebnf", ["{ t } in s repeats what can be empty"]),
    ],
)
def test_each_cause_is_told_once(text, notation, messages):
    told = [e.diagnostic.message for e in explain(table_of(text, notation))]
    assert told == [f"not LL(1): {message}" for message in messages]


def test_a_refusal_is_of_bounded_length():
    text = "S -> " + " | ".join(f"t{i} a | t{i} b" for i in range(25))
    diagnostics = refusal(table_of(text)).diagnostics
    assert (len(diagnostics), diagnostics[-1].message) == (11, "conflicts not shown: 15")


def test_an_example_is_a_sentence_that_reaches_its_conflict():
    explained = 0
    for grammar in random_grammars(random_bnf, 200):
        table = LlTable(expand_for_ll(grammar))
        sentences = language(grammar, 6)
        assert bool(table.conflicts) != table.is_ll1
        for _, (conflict, *_), (prefix, endings), _ in explain(table):
            assert conflict.nonterminal in tops_after(table, prefix)
            for ending in endings:
                assert [*ending, END][0] == conflict.terminal
                sentence = tuple(table.bnf.names[terminal] for terminal in prefix + ending)
                assert len(sentence) > 6 or sentence in sentences
            explained += 1
    assert explained > 50


def tops_after(table, prefix):
    """The symbols that some leftmost derivation has next, once it has derived `prefix`."""
    bnf = table.sets.bnf
    seen = {(0, bnf.starts)}
    pending = list(seen)
    for position, stack in pending:
        if not stack or len(stack) > 8:
            continue
        steps = [
            (position, bnf.productions[n].right + stack[1:]) for n in bnf.alternatives[stack[0]]
        ]
        if prefix[position : position + 1] == [stack[0]]:
            steps.append((position + 1, stack[1:]))
        pending += (step for step in steps if step not in seen)
        seen.update(steps)
    return {stack[0] for position, stack in seen if stack and position == len(prefix)}
