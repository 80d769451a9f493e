import pytest

from dragonet import Parser

SUMS = """
?e = e ("+" | "-") e -> binary | "-" e %prec NEG -> negate
   | "[" items:e { "," items:e } "]" -> list | N ;
%left "+" "-" ;
%precedence NEG ;
N = /[0-9]/ ;
"""


@pytest.fixture
def sums(tmp_path):
    (tmp_path / "sums.ebnf").write_text(SUMS)
    return tmp_path / "sums.ebnf"


@pytest.mark.parametrize("step", ["bnf", "precedence", "useless"])
def test_trees_survive_these_steps(cli, sums, step):
    text = "1-2+-[3,4-5]"
    assert Parser(cli("rewrite", sums, step).out).parse(text) == Parser(SUMS).parse(text)


def test_three_steps_make_a_grammar_ll1(cli, sums):
    ran = cli("rewrite", sums, "precedence", "left-recursion", "left-factor")
    assert ran.err == ""
    assert Parser(ran.out, "ll1").parse("1-2+-[3,4-5]").span.end == 12


def test_the_output_file_chooses_the_notation(cli, sums):
    ran = cli("rewrite", sums, "-o", sums.with_suffix(".y"))
    assert ran == (0, "", "warning: the result leaves out the patterns of tokens\n")
    assert "| '-' e %prec NEG\n" in sums.with_suffix(".y").read_text()


def test_a_step_that_upsets_precedence_warns(cli, sums):
    assert "run the step `precedence` before it" in cli("rewrite", sums, "left-recursion").err


def test_wrong_commands_and_wrong_input(cli, sums):
    assert cli("rewrite", sums, "sideways").status == 2
    assert cli("rewrite", sums, "-o", sums).status == 2
    sums.write_text("s = s ;")
    status, out, err = cli("rewrite", sums, "cnf")
    assert (status, out) == (1, "")
    assert "1:1: error: the language is empty" in err


def test_levels_that_bring_a_conflict_back_warn(cli, sums):
    sums.write_text('e = e "+" e | t ; t = "+" e | "n" ; %left "+" ;')
    assert "are not LALR(1)" in cli("rewrite", sums, "precedence").err
