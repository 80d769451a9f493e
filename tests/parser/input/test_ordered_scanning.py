"""`Parser`, `Lexer` and generated modules scan a .lark grammar as Lark does."""

import runpy
from random import Random

import pytest

from dragonet import GrammarError, Lexer, ParseError, Parser, Token
from dragonet.parser.methods import METHODS

SETTINGS = r"""
!start: item*
!item: NAME "=" VALUE? ";" | "let" NAME | "in"i STRING | "<" TEXT ">" | LESS
NAME: /[a-zé]\w*/
VALUE: /[^;]+/
TEXT: /[a-z ]+/
LESS: /<<|<<</
STRING: /(?P<quote>["']).*?(?<!\\)(?P=quote)/
%ignore " "
%ignore /#.*?#/
"""
SETTINGS_WORDS = [
    "a=",
    "let ",
    "é",
    "x€",
    ";",
    "=1;",
    "IN",
    "in'a'",
    "'",
    " ",
    "<",
    ">",
    "<a>",
    "#",
]
WORDS = """
!start: word*
!word: NAME | "if" | /<|<=/ | "="
NAME: /[a-z]+/
%ignore " "
"""


def leaves(parser, text, **options):
    try:
        tree = parser.parse(text, **options)
    except ParseError as error:
        return error.diagnostics[0].span.start
    return [(token.kind, token.text) for token in tree.walk() if isinstance(token, Token)]


def leaves_by_lark(parser, text):
    from lark import UnexpectedInput

    try:
        return [(t.type, t.value) for t in parser.parse(text).scan_values(lambda t: t is not None)]
    except UnexpectedInput as error:
        is_at_end = getattr(error, "token", None) is not None and error.token.type == "$END"
        return len(text) if is_at_end else error.pos_in_stream


@pytest.mark.parametrize("hook", [None, iter])
@pytest.mark.parametrize("engine", ["python", "native"])
def test_tokens_and_errors_are_those_of_the_contextual_lexer(engine, hook):
    theirs = pytest.importorskip("lark").Lark(SETTINGS, parser="lalr")
    ours, random = Parser(SETTINGS, notation="lark", engine=engine), Random(0)
    accepted = 0
    for _ in range(500):
        text = "".join(random.choices(SETTINGS_WORDS, k=random.randrange(6)))
        found, expected = leaves(ours, text, hook=hook), leaves_by_lark(theirs, text)
        accepted += isinstance(found, list)
        if isinstance(expected, int) and expected == len(text):
            assert isinstance(found, int), text  # Each has its own place for the end.
        else:
            assert found == expected, text
    assert accepted > 100


@pytest.mark.parametrize("method", [method for method in METHODS if method != "lr0"])
def test_every_method_takes_the_first_match(method):
    grammar = '!start: NAME "if" LESS "="\nNAME: /[a-z]+/\nLESS: /<|<=/\n%ignore " "'
    found = leaves(Parser(grammar, method, notation="lark"), "iffy if <=")
    assert found == [("NAME", "iffy"), ("IF", "if"), ("LESS", "<"), ("EQUAL", "=")]


@pytest.mark.parametrize("engine", ["python", "native"])
def test_tokens_without_a_parse(engine):
    parser = Parser(WORDS, notation="lark", engine=engine)
    for scanner in parser, Lexer(WORDS, notation="lark"):
        errors = []
        kinds = [token.kind for token in scanner.tokens("if iffy?=", errors)]
        assert kinds == ["IF", "NAME", "error", "EQUAL"]
        assert [error.message for error in errors] == ["unexpected character '?'"]
    assert [token.kind for token in parser.tokens("if a", skipped=True)] == ["IF", "skip", "NAME"]


def test_a_repair_inserts_an_example_of_a_pattern():
    parser = Parser('start: "(" N ")"\nN: /[2-9](?!0)/', notation="lark")
    assert parser.parse("()", recover=True).tree.children[0].text == "2"


@pytest.mark.parametrize("method", ["direct", "derivatives"])
def test_methods_of_the_longest_match_are_refused(method):
    with pytest.raises(GrammarError, match="needs the DFA of the longest match"):
        Lexer(WORDS, notation="lark", method=method)


@pytest.mark.parametrize("flags", [[], ["--method", "ll1"], ["--scanner", "table"]])
def test_generated_modules_take_the_first_match(cli, tmp_path, flags):
    grammar, module = tmp_path / "g.lark", tmp_path / "g.py"
    grammar.write_text('!start: NAME "if" /<|<=/ "="\nNAME: /[a-z]+/\n%ignore " "\n')
    assert cli("generate", str(grammar), "-o", str(module), *flags)[0] == 0
    names = runpy.run_path(str(module))
    tokens = names["parse"]("a if<=").children if "parse" in names else names["tokens"]("a if<=")
    assert [token.text for token in tokens] == ["a", "if", "<", "="]


def test_a_trace_takes_the_tokens_in_context(cli, tmp_path):
    grammar, text = tmp_path / "g.lark", tmp_path / "text"
    grammar.write_text(SETTINGS)
    text.write_text("let let")
    status, out, _ = cli("parse", str(grammar), str(text), "--trace")
    assert status == 0
    assert '"let" NAME' in out
