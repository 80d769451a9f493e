import builtins
import json
import os
import runpy
import subprocess
import symtable
import sys

import pytest

from dragonet import Indenter, Parser, Source
from dragonet.emit.python.parser import literal
from dragonet.parser.loading import load_tables
from dragonet.parser.specification import Specification
from tests.environment import ROOT
from tests.parser.test_api import LEX, YACC

JSON = ROOT / "examples/json/json.ebnf"
WORDS = r"s = W+ ; W = /\p{L}+/ ; %skip /\s+/ ;"
each_module = pytest.mark.parametrize(
    "option", ["--method=lalr", "--method=ll1", "--scanner=table", "--scanner=direct"]
)


@pytest.fixture
def words(cli, tmp_path, option):
    """A module for `WORDS`."""
    (tmp_path / "words.ebnf").write_text(WORDS)
    assert cli("generate", tmp_path / "words.ebnf", option, "-o", tmp_path / "words.py").status == 0
    return tmp_path / "words.py"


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


@pytest.mark.parametrize("method", ["lalr", "ll1"])
def test_the_module_has_the_indenter(cli, tmp_path, method):
    grammar, text = tmp_path / "outline.ebnf", "a\n  b\n    c\nd"
    grammar.write_text(
        "s = { NAME NEWLINE [ INDENT s DEDENT ] } ; %token NEWLINE INDENT DEDENT ;"
        r"NAME = /\w+/ ; %skip /\s+/ ;"
    )
    cli("generate", grammar, "--method", method, "-o", tmp_path / "outline.py")
    names = runpy.run_path(tmp_path / "outline.py")
    expected = Parser.from_file(grammar).parse(text, hook=Indenter())
    assert repr(names["parse"](text, hook=names["Indenter"]())) == repr(expected)


@each_module
def test_the_module_defines_every_name_that_it_uses(words):
    scopes = [symtable.symtable(words.read_text("utf-8"), words.name, "exec")]
    for scope in scopes:
        scopes += (child for child in scope.get_children() if child.get_type() != "annotation")
    used = {each.get_name() for s in scopes for each in s.get_symbols() if each.is_global()}
    assert used - {*runpy.run_path(words), *dir(builtins), "__conditional_annotations__"} == set()


@each_module
def test_the_module_reads_and_prints_as_the_commands_do(words):
    def run(data):
        environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
        command = [sys.executable, "-S", words]
        done = subprocess.run(command, input=data, capture_output=True, env=environment)
        return done.returncode, done.stdout.decode(), done.stderr.decode()

    status, out, err = run("λ word".encode())
    assert (status, "W" in out, "'λ'" in out, err) == (0, True, True, "")
    assert run("λ word".encode("utf-16")) == (0, out, "")
    assert "'é'" in run("é".encode("cp1252"))[1]
    assert "unexpected character '→'" in run("λ →".encode())[2]
    assert "the byte 0xFF is not UTF-8" in run("λ".encode() + b"\xff")[2]


@pytest.mark.parametrize("option", ["--method=lalr", "--scanner=table"])
def test_the_module_ends_without_a_traceback(words):
    def run(*arguments, **options):
        command = [sys.executable, "-I", "-S", words, *arguments]
        done = subprocess.run(command, input="a", text=True, stderr=subprocess.PIPE, **options)
        return done.returncode, done.stderr

    assert run("absent") == (1, "error: cannot read absent: No such file or directory\n")
    assert run("-", "second") == (2, f"usage: python {words} [FILE]\n")
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as closed_pipe:
        assert run(stdout=closed_pipe) == (1, "")


def test_a_set_of_very_many_terminals_can_be_written():
    tables = load_tables(Specification(Source('s = "a" ;'), "ebnf", "lalr"), print)
    tables = tables._replace(grammar=tables.grammar._replace(first=[1 << 19_999]))
    assert tables.from_data(json.loads(json.dumps(tables.to_data()))).grammar == tables.grammar
    assert eval(literal(tables.grammar.first)) == [1 << 19_999]
