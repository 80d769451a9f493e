"""The Pygments lexers cut text where the real lexers do."""

import tomllib
from pkgutil import resolve_name

import pytest
from pygments.token import Comment, Error, Keyword, String, Whitespace

from dragonet import Source
from dragonet.grammar.notations.ebnf.scanner import scan
from dragonet.languages.cflat.highlighting import CflatLexer
from dragonet.languages.cflat.parsing import parser as cflat_parser
from dragonet.languages.tiger.frontend import parser as tiger_parser
from dragonet.languages.tiger.highlighting import TigerLexer
from dragonet.lsp.ebnf_highlighting import DragonetEbnfLexer
from dragonet.lsp.lark_highlighting import LarkLexer
from tests.environment import ROOT
from tests.random_programs import generate

TIGER = """let /* a /* nested */ comment */ type t = array of int var ends := t [2] of -1
function f(if_: int) = for i := 0 to 9 do if i <> 2 & i <= 3 then break else () in
while nil = nil do f(ends[0]) end"""


def words(lexer, text):
    tokens = list(lexer().get_tokens(text))
    assert all(kind is not Error for kind, _ in tokens)
    return [(kind, word) for kind, word in tokens if kind not in Comment and kind not in Whitespace]


@pytest.mark.parametrize(
    ("lexer", "parser", "text"),
    [
        (CflatLexer, cflat_parser, generate(0) + "/* * /*/ iffy 1if // x"),
        (TigerLexer, tiger_parser, TIGER),
    ],
    ids=["cflat", "tiger"],
)
def test_languages(lexer, parser, text):
    expected = [(t.text, t.text.isalpha() and t.kind != "NAME") for t in parser().tokens(text)]
    assert [(word, kind in Keyword) for kind, word in words(lexer, text)] == expected


def test_tiger_strings():
    text = '"a\\"/* \\^c \\065 \\ \n \\ b"'
    assert all(kind in String for kind, _ in words(TigerLexer, text))


def test_every_grammar_of_the_project():
    paths = [*(ROOT / "src").rglob("*.ebnf"), *(ROOT / "examples").rglob("*.ebnf")]
    assert paths
    for source in map(Source.read, paths):
        expected = [lexeme.text for lexeme in scan(source)[0][:-1] if lexeme.kind != "comment"]
        assert [word for _, word in words(DragonetEbnfLexer, source.text)] == expected
    assert DragonetEbnfLexer.analyse_text("A = /a/ ;") > DragonetEbnfLexer.analyse_text("a = b, c;")


def test_entry_points():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    named = map(resolve_name, project["entry-points"]["pygments.lexers"].values())
    assert list(named) == [CflatLexer, TigerLexer, DragonetEbnfLexer, LarkLexer]
