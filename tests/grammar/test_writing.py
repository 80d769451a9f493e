import subprocess

import pytest

from dragonet.grammar.writing import omissions, write_grammar
from dragonet.text.notations import notations_with
from tests.environment import tool
from tests.grammar.support import language, random_bnf, random_ebnf, random_grammars, read

AWKWARD = {
    "ebnf": r"""s = "|" "->" "ε" "$" "\"" "'" "\\" "s" "%%" "/*" "é" "#" t ; t = "error" "==" ;""",
    "bnf": "<a list> -> E' e E error \"|\" '$' || <a list> | ε\nE' -> x\nE -> y\nE_prime -> z",
    "y": r"""%% a.b-c: '\'' '\n' '"' "<=" A ; A: 'a' ;""",
}

TOKENS = r"""%start s t ;
%contextual ;
%expect 1 ;

s = OPEN name:NAME _:[ "," ] "if"i %prec LOW -> first ;
t = INDENT ;

%left LOW "," ;

%token INDENT ;
%fragment LETTER = /[a-z]/ ;
OPEN = "<" -> push inner ;
%skip /#.*/ | " " ;

%mode inner main ;
NAME = /{LETTER}+/i -> pop ;
"""


@pytest.mark.parametrize("notation", notations_with("writer"))
def test_writing_keeps_the_language(notation):
    grammars = [*random_grammars(random_bnf, 40), *random_grammars(random_ebnf, 20)]
    for grammar in grammars:
        result = read(write_grammar(grammar, notation), notation)
        lowered = {tuple(map(str.lower, sentence)) for sentence in language(result, 4)}
        assert lowered == language(grammar, 4), grammar.source.text


@pytest.mark.parametrize("target", notations_with("writer"))
@pytest.mark.parametrize("source", AWKWARD)
def test_awkward_names_stay_distinct(source, target):
    grammar = read(AWKWARD[source], source)
    result = read(write_grammar(grammar, target), target)
    assert len(result.terminals) == len(grammar.terminals)
    assert len(result.rules) == len(grammar.rules)
    assert sorted(map(len, language(result, 14))) == sorted(map(len, language(grammar, 14)))


@pytest.mark.parametrize("source", AWKWARD)
def test_bison_takes_what_is_written(source, tmp_path):
    (tmp_path / "g.y").write_text(write_grammar(read(AWKWARD[source], source), "y"), "utf-8")
    ran = subprocess.run([tool("bison"), "g.y"], cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


def test_ebnf_keeps_everything_about_tokens():
    assert write_grammar(read(TOKENS), "ebnf") == TOKENS


def test_a_pattern_in_a_rule_keeps_its_priority():
    result = read(write_grammar(read("A = /a+/ ; s = /[a-z]+/ A B ; B = /./ ;"), "ebnf"))
    assert [rule.written for rule in result.token_rules] == ["/a+/", "/[a-z]+/", "/./"]


def test_omissions_are_named():
    grammar = read("%left '+'\n%%\ne: e '+' e { add(); } | 'n'", "y")
    assert list(omissions(grammar, "ebnf")) == ["the actions"]
    assert len(list(omissions(grammar, "bnf"))) == 2
