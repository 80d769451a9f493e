import subprocess
import sys

import pytest

from dragonet import Lexer
from dragonet.emit.python.scanner import scanner_source
from tests.lexer import test_scanner
from tests.lexer.notations import test_flex, test_ocamllex

TEXT = '\ufeff#a if(1.5) 1..2\n"b${c}" (* d *) /* é */ 中 ? 7\n"e'
LEXERS = {
    "words": (test_scanner.WORDS + r"WIDE = /\p{Lo}+/ ;", "ebnf"),
    "nesting": (test_scanner.NESTING, "ebnf"),
    "flex": (test_flex.RULES, "l"),
    "ocamllex": (test_ocamllex.RULES, "mll"),
}


def load(source):
    module = {"__name__": __name__}
    exec(source, module)
    return module


@pytest.mark.parametrize("direct", [False, True])
@pytest.mark.parametrize("name", LEXERS)
def test_a_generated_scanner_gives_the_same_tokens_and_errors(name, direct):
    rules, notation = LEXERS[name]
    lexer = Lexer(rules, notation=notation)
    module = load(scanner_source(lexer.rules, direct=direct))
    errors, expected_errors = [], []
    assert list(module["tokens"](TEXT, errors)) == [
        (token.kind, token.text, token.span.start, token.span.line, token.span.column)
        for token in lexer.tokens(TEXT, expected_errors)
    ]
    assert errors
    assert [(e.message, e.line, e.column) for e in errors] == [
        (e.message, e.span.line, e.span.column) for e in expected_errors
    ]
    with pytest.raises(module["ScanError"]):
        list(module["tokens"](TEXT))


@pytest.mark.parametrize("direct", [False, True])
def test_it_runs_alone_and_names_stay_text(direct, tmp_path):
    lexer = Lexer(r"""s = "\"\"\"" "\n'\\" "{x}" ;""")
    path = tmp_path / "scanner.py"
    path.write_text(
        scanner_source(lexer.rules, direct=direct, name='"""\nraise 1 coding:nothing'), "utf-8"
    )
    command = [sys.executable, "-I", "-S", path]
    done = subprocess.run(command, input='"""\n\'\\{x}?', text=True, capture_output=True)
    assert [line.split("\t")[0] for line in done.stdout.splitlines()] == [
        "1:1",
        "1:4",
        "2:3",
        "2:6",
    ]
    assert (done.returncode, done.stderr) == (1, "-:2:6: error: unexpected character '?'\n")
