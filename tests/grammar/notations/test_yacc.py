import csv

import pytest

from dragonet.grammar.expansion import expand
from dragonet.grammar.reading import read_grammar
from dragonet.grammar.writing import write_grammar
from dragonet.text.source import Source
from tests.environment import FULL, real_grammar, shared_data
from tests.grammar.support import faults, productions, read

BISON = r"""
%{
  /* %} in a comment */ const char *s = "%%";
%}
%require "3.8"
%define api.value.type {union { int a; }}
%define lr.type canonical-lr
%code requires { struct s { int n; }; }
%union value { int n; }
%name-prefix="calc_"
%token <std::map<int, f->g>> NUM 300 _("number") LE "<=", END 0
%type <n> exp
%destructor { free($$); } <*> <>
%left "<=" '+'
%precedence NEG
%expect 2
%start exp list.of-exp
%%
list.of-exp: %empty | list.of-exp exp ';' ; | error '\n'
exp[result]
  : exp[left] '\053' exp   { if (c == '}') puts("}\"}"); /* } */ } // }
  | exp LE { before(); } <n>{ 1'000; } "number" { R"x(")x"; }
  | '-' exp %dprec 1 %merge <pick> { negate(); } %prec NEG
%token LATE ;
exp: LATE
%%
int main() { ' unbalanced
"""

OCAMLYACC = r"""
%{ let brace = '}' (* "*)" %} *) %}
%token <[> `A] -> int list> INT
%token PLUS
%left PLUS
%start main exp'
%type <int> main
%%
(* a comment (* within a comment *) *)
main:
  | exp' { (fun (x : 'a) (y' : 'b) -> { field = '"'; text = {|}|} }) (* } *) }
  | { None }
exp': INT { $1 } | exp' PLUS exp' %prec PLUS { "multi
line }" } ;
"""


def test_bison():
    grammar = read(BISON, "y")
    assert productions(expand(grammar)) == [
        "list.of-exp → ε",
        "list.of-exp → list.of-exp exp ';'",
        r"list.of-exp → error '\n'",
        "exp → exp '+' exp",
        "{action on line 22} → ε",
        "{action on line 22} → ε",
        "exp → exp LE {action on line 22} {action on line 22} NUM",
        "exp → '-' exp",
        "exp → LATE",
    ]
    assert grammar.starts == ("exp", "list.of-exp")
    assert grammar.expectation[:2] == (2, 0)
    assert grammar.terminals["NUM"][2:4] == ("number", 300)
    assert [symbol.name for symbol in grammar.levels[0].symbols] == ["LE", "'+'"]
    addition, _, negation = grammar.rules[1].alternatives
    assert addition.items[0].field == "left"
    assert (negation.action.code, negation.precedence.name) == (" negate(); ", "NEG")


def test_ocamlyacc():
    bnf = expand(read(OCAMLYACC, "mly"))
    assert productions(bnf) == ["main → exp'", "main → ε", "exp' → INT", "exp' → exp' PLUS exp'"]
    assert bnf.grammar.starts == ("main", "exp'")


def test_an_alternative_has_the_precedence_of_its_last_terminal():
    rules = "%left '+'\n%%\ne: e '+' e | e '+' 'x' e | 'n' %prec '+'"

    def ranked(text):
        return [p.precedence is not None for p in expand(read(text, "y")).productions]

    assert ranked(rules) == [True, False, True]
    assert ranked("%no-default-prec\n" + rules) == [False, False, True]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("%%\ns: 'a' { if (x) { y(); }\n", "2:8: this action is never closed"),
        ('%%\ns: { puts("a); }\n', "2:11: this string is never closed"),
        ("%{\nint x;\n%%\ns: ;", "1:1: this block of code is never closed"),
        ("%%\ns: /* a ;", "2:4: this comment is never closed"),
        ("%token <int A\n%%\ns: A", "1:8: this type has no closing '>'"),
        ("%%\ns: t t", "2:4: t is undefined: it has no rule, and no %token declares it"),
        ("%token s\n%%\ns: ;", "3:1: s is a token, so it cannot have a rule"),
        ("%start t\n%%\ns: ;", "1:8: the start symbol t has no rule"),
        ("%tokn A\n%%\ns: ;", "1:1: %tokn is not a declaration"),
        ("s: 'a' ;", "1:1: expected a declaration or '%%', found 's'"),
        ("%token A\n%%\n", "2:1: the grammar has no rules"),
        ("%%\ns: 'ab'", "2:4: single quotes hold exactly one character"),
        ("%%\ns: %empty 'a'", "2:4: %empty marks an alternative that is not empty"),
        ("%%\ns: 'a'*", "2:7: unexpected character '*'"),
        ("%left 'a'\n%right 'a'\n%%\ns: 'a'", "2:8: 'a' has a precedence already"),
    ],
)
def test_faults(text, fault):
    assert faults(text, "y") == [fault]


def test_real_grammars_have_the_listed_rules_in_every_notation():
    with shared_data("grammars.tsv").open() as listing:
        rows = [row for row in csv.DictReader(listing, delimiter="\t") if row["rules"]]
    for row in (row for row in rows if FULL or int(row["rules"]) < 1000):
        grammar = read_grammar(Source.read(real_grammar(row["repo"], row["path"])))
        count = len(expand(grammar).productions)
        # ocamlyacc counts two rules of its own: one to accept, and one for the entry point.
        assert count + 2 * (row["kind"] == "mly") == int(row["rules"]), row["path"]
        for notation in ("ebnf", "bnf", "y"):
            written = read(write_grammar(grammar, notation), notation)
            assert len(expand(written).productions) == count, (row["path"], notation)
