import pytest

from dragonet.grammar.analysis.hygiene import warnings, without_useless
from dragonet.grammar.expansion import expand
from dragonet.text.errors import GrammarError
from tests.grammar.support import productions, read

UNTIDY = """\
S -> a | A B | C
A -> a
B -> B b
C -> D | c
D -> E C
E -> ε
U -> u
"""


def told(text, notation="ebnf"):
    return [(w.span.line, w.message) for w in warnings(expand(read(text, notation)))]


def test_each_kind_of_bad_rule_is_named_where_it_stands():
    assert told(UNTIDY, "bnf") == [
        (2, "the rule A is useless: only useless alternatives use it"),
        (3, "the rule B is useless: it derives no string of tokens"),
        (4, "the rule C is cyclic (C ⇒ D ⇒ C), so some input has endlessly many trees"),
        (7, "the rule U is unreachable from S"),
    ]


def test_unproductive_rules_go_before_unreachable_ones():
    useful = without_useless(expand(read(UNTIDY, "bnf")))
    assert productions(useful) == ["S → a", "S → C", "C → D", "C → c", "D → E C", "E → ε"]


def test_a_repetition_of_nothing_is_told_in_the_users_words():
    [(_, message)] = told('s = { t } ; t = [ "a" ] ;')
    assert message.startswith("{ t } repeats what can be empty")


def test_unused_tokens_and_precedence():
    assert told('s = "a" ;\nB = "b" ;\n%left PLSU ;') == [
        (2, "no rule uses the token B"),
        (3, "nothing uses the precedence of PLSU"),
    ]


def test_an_empty_language_points_at_the_rule_without_a_base_case():
    with pytest.raises(GrammarError) as caught:
        expand(read('s = "(" list ")" ;\nlist = list "x" ;'))
    [diagnostic] = caught.value.diagnostics
    assert diagnostic.message == "the language is empty: s derives no string of tokens"
    assert (diagnostic.span.line, diagnostic.notes[0].span.line) == (1, 2)


@pytest.mark.parametrize(
    ("rules", "warns"),
    [
        ('?s = N | [N] ":" [N] ;', True),
        ('?s = [N] ":" [N] ;', True),
        ('?s = e | e ":" [e] ; ?e = N | "-" N -> minus ;', True),
        ('?s = e | [N] ":" [N] ; ?e = N | "-" N -> minus ;', True),
        ('?s = N | _range ; _range = [N] ":" [N] ;', True),
        ('?s = N | [N] ":" { N } ;', True),
        ('?s = N | [N] ":" [N] -> s ;', False),
        ('s = N | [N] ":" [N] ;', False),
        ('?s = N [ "+" s ] | "(" s ")" ;', False),
        ('?s = N { "," N } ","? ;', False),
        ('?s = N ";" [ s ] ;', False),
    ],
)
def test_a_rule_that_loses_the_places_of_absent_parts(rules, warns):
    found = told(rules + "N = /[0-9]/ ;")
    assert ["drops the places of absent parts" in text for _, text in found] == [True] * warns


def test_the_remedy_for_lost_places_is_a_label():
    [warning] = warnings(expand(read('?s = N | [N] ":" [N] ; N = /[0-9]/ ;')))
    assert warning.span.text == '[N] ":" [N]'
    assert warning.notes[0].message.endswith('write [ N ] ":" [ N ] -> s')
