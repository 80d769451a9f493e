import runpy
import subprocess
import sys

import pytest

from dragonet import Parser
from tests.environment import ROOT
from tests.parser.test_api import LEX, YACC

JSON = ROOT / "examples/json/json.ebnf"


def alone(module, text):
    """Run a module where nothing but the standard library can be imported."""
    command = [sys.executable, "-I", "-S", module]
    return subprocess.run(command, input=text, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("method", ["slr", "lalr"])
def test_the_module_stands_alone_and_agrees_with_the_library(cli, tmp_path, method):
    module = tmp_path / "parser.py"
    assert cli("generate", JSON, "--method", method, "-o", module) == (0, "", "")
    good, bad = '{"a": [1, null]}', "[1 2, {]"
    library = Parser.from_file(JSON)
    assert alone(module, good).stdout == f"{library.parse(good)}\n"
    errors = "".join(f"{error}\n" for error in library.parse(bad, recover=True).errors)
    assert alone(module, bad).stderr == errors.replace("<string>", "<stdin>")


def test_the_module_has_actions_errors_and_transformers(cli, tmp_path):
    (tmp_path / "g.y").write_text(YACC)
    (tmp_path / "g.l").write_text(LEX)
    cli("generate", tmp_path / "g.y", "--lexer", tmp_path / "g.l", "-o", tmp_path / "parser.py")
    names = runpy.run_path(tmp_path / "parser.py")

    class Sum(names["Transformer"]):
        NUM = int

        def sum(self, left, plus=None, right=0):
            return left + right

    parse = names["parse"]
    assert parse("1+2+3", actions=Sum())[0] == Sum().transform(parse("1+2+3"))[0] == 6
    assert all(name in names for name in names["__all__"])
    with pytest.raises(names["ParseError"], match="1:3: error: unexpected '\\+'; expected NUM"):
        parse("1++")


def test_the_grammar_and_its_name_stay_text(cli, tmp_path):
    grammar = tmp_path / "coding:utf-7 '''\nimport absent.ebnf"
    grammar.write_text(r's = "\"\"\"" | "{code}\n" | "\u2028\\" ;')
    cli("generate", grammar, "-o", tmp_path / "parser.py")
    parse = runpy.run_path(tmp_path / "parser.py")["parse"]
    for text in ['"""', "{code}\n", "\u2028\\"]:
        assert parse(text)[0].text == text


@pytest.mark.parametrize("options", [[], ["--scanner", "direct"]])
def test_a_scanner_alone(cli, tmp_path, options):
    (tmp_path / "g.l").write_text(LEX)
    cli("generate", tmp_path / "g.l", *options, "-o", tmp_path / "scanner.py")
    assert alone(tmp_path / "scanner.py", "12").stdout == "1:1\tNUM\t'12'\n"


def test_refusals_leave_an_earlier_module(cli, tmp_path):
    grammar, module = tmp_path / "g.bnf", tmp_path / "parser.py"
    grammar.write_text("E -> E - E | n")
    module.write_text("earlier")
    status, _, err = cli("generate", grammar, "-o", module)
    assert (status, "conflict" in err, module.read_text()) == (1, True, "earlier")
    assert cli("generate", grammar, "-o", grammar).status == 2
    assert cli("generate", grammar, "--method", "earley").status == 2
    assert cli("generate", grammar, "--scanner", "table", "--method", "slr").status == 2


def test_a_file_of_tokens_alone_gives_a_scanner(cli, tmp_path):
    (tmp_path / "tokens.ebnf").write_text("NUMBER = /[0-9]+/ ;")
    assert cli("generate", tmp_path / "tokens.ebnf").out.startswith('"""A table-driven scanner')
