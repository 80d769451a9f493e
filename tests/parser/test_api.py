import io
import pickle
import subprocess
import sys

import pytest

from dragonet import (
    AmbiguityWarning,
    DragonetError,
    Grammar,
    GrammarError,
    Lexer,
    ParseError,
    Parser,
)
from tests.environment import ROOT
from tests.parser.parsers import JSON, WORDS, brief, build, each_engine, each_way

YACC = """
%token NUM
%token STOP 0
%left '+'
%%
all: sum STOP ;
sum: sum '+' sum | NUM ;
"""
LEX = """
%%
^#.*    ;
[0-9]+  return NUM;
[ \\n]  ;
"?"     return UNKNOWN;
.       return yytext[0];
"""
AMBIGUOUS = '?e = e "-" e -> minus | NUMBER ;' + WORDS


@each_engine
def test_the_notation_of_a_text_is_told_by_its_look(make):
    assert brief(make("# sums\nE -> E + id | id").parse("id + id")) == "E(E(id) + id)"
    assert brief(make(YACC, lexer=LEX).parse("#!\n1 + 2")) == "all(sum(sum(1) + sum(2)) )"


@each_engine
def test_a_token_that_only_the_lexer_knows(make):
    with pytest.raises(ParseError, match=r"unexpected UNKNOWN '\?'; expected NUM"):
        make(YACC, lexer=LEX).parse("1 + ?")


@each_engine
def test_a_lexer_in_another_notation(make):
    lexer = 'NUM = /[0-9]+/ ; s = "+" ;'
    assert [token.kind for token in make(YACC, lexer=lexer).parse("1+2").tokens()][1] == "'+'"


@each_engine
def test_a_rule_that_could_take_the_end_of_input_for_ever(make):
    parser = make("%token STOP 0\n%%\ns: more 'x' ; more: STOP | more STOP ;", lexer=LEX)
    with pytest.raises(ParseError, match="unexpected end of input"):
        parser.parse("")


def test_from_file(tmp_path):
    (tmp_path / "g.y").write_text(YACC, encoding="utf-16")
    (tmp_path / "g.l").write_text(LEX)
    parser = Parser.from_file(tmp_path / "g.y", "lr1", lexer=tmp_path / "g.l")
    assert pickle.loads(pickle.dumps(parser)).parse("1") == parser.parse("1")
    with pytest.raises(DragonetError, match="cannot read"):
        Parser.from_file(tmp_path / "absent.ebnf")


@each_way
def test_several_start_rules(make):
    parser = make("%start s t ; s = t NAME ; t = NUMBER ;" + WORDS)
    assert [brief(parser.parse("1 a")), brief(parser.parse("1", start="t"))] == [
        "s(t(1) a)",
        "t(1)",
    ]
    with pytest.raises(ValueError, match="'u' is not a start rule"):
        parser.parse("1", start="u")


@pytest.mark.parametrize("method", ["ll1", "lr0", "slr", "lalr", "lr1"])
def test_conflicts_are_refused(method):
    with pytest.raises(GrammarError):
        Parser(AMBIGUOUS, method)


@pytest.mark.parametrize("method", ["glr", "earley", "cyk"])
def test_ambiguity_is_never_silent(method):
    parser = build(AMBIGUOUS, method)
    forest = parser.forest("1-2-3")
    assert sorted(map(brief, forest)) == ["minus(1 minus(2 3))", "minus(minus(1 2) 3)"]
    assert (forest.count(), forest.ambiguity().span.text) == (2, "1-2-3")
    values = parser.forest("1-2-3", actions={"NUMBER": int, "minus": lambda a, b: a - b})
    assert sorted(values) == [-4, 2]
    with pytest.warns(AmbiguityWarning, match="1:1: this e has more than one tree") as caught:
        assert parser.parse("1-2-3") == next(iter(forest))
    assert caught[0].filename == __file__


def test_wrong_arguments():
    for call, error, words in [
        (lambda: Parser(JSON, "peg"), ValueError, "'peg' is not a method"),
        (lambda: Parser(JSON, engine="rust"), ValueError, "'rust' is not an engine"),
        (lambda: Parser(JSON, "cyk", engine="native"), ValueError, "runs LR methods"),
        (lambda: Parser(JSON, notation="peg"), ValueError, "'peg' is not a notation"),
        (lambda: Parser("my grammars/json.ebnf"), GrammarError, "is a path.*\n.*from_file"),
        (lambda: Parser(ROOT / "json.ebnf"), TypeError, "from_file"),
        (lambda: Parser(JSON).parse(ROOT), TypeError, "Path; Source.read"),
        (lambda: Parser(JSON).forest("1"), ValueError, "needs the method glr"),
    ]:
        with pytest.raises(error, match=words):
            call()


@each_engine
def test_a_copy_keeps_its_engine(make):
    assert pickle.loads(pickle.dumps(make(JSON))).engine == make(JSON).engine


def test_the_environment_may_choose_the_engine(monkeypatch):
    monkeypatch.setenv("DRAGONET_ENGINE", "python")
    assert repr(Parser(JSON)) == "<Parser of <grammar>: lalr, python engine>"


LINES = r's = { W "\n" } ; W = /[a-zé]+/ ;'


@each_way
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_bytes_and_open_files_are_read_as_files_are(make, encoding, tmp_path):
    data, path = "café\r\n".encode(encoding), tmp_path / "a.txt"
    path.write_bytes(data)
    for text in data, bytearray(data), memoryview(data), io.BytesIO(data), io.StringIO("café\n"):
        assert brief(make(LINES).parse(text)) == "s(café)"
    for options in {"mode": "rb"}, {"encoding": encoding.removesuffix("-sig")}:
        with open(path, **options) as file:
            assert str(make(LINES).parse(file)[0].span) == f"{path}:1:1"


def test_all_that_take_a_text_take_bytes_and_files():
    assert list(Parser(io.StringIO(LINES)).tokens(b"a")) == ["a"]
    assert list(Lexer(LINES.encode()).tokens(io.BytesIO(b"a"))) == ["a"]
    assert Parser(LINES, "glr").forest(io.StringIO("a\n")).count() == 1
    assert Grammar(io.StringIO("S -> a")).derivation(b"a") == ["S", "a"]


def test_a_file_that_was_opened_in_the_wrong_encoding(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("a\n", encoding="utf-16")
    with open(path, encoding="utf-8") as file, pytest.raises(DragonetError) as raised:
        Parser(LINES).parse(file)
    assert f"{path} is not utf-8 text" in str(raised.value)


def test_a_parse_error_always_has_a_span(monkeypatch):
    assert ParseError("made by hand").span.line == 1
    monkeypatch.setattr("dragonet.parser.general.chart.MAX_STEPS", 0)
    monkeypatch.setattr("dragonet.parser.general.chart.STEPS_PER_TOKEN", 0)
    with pytest.raises(ParseError, match="over its limit") as raised:
        Parser(LINES, "earley").parse("a\nb\n")
    assert raised.value.span.text == "a"


TYPED = """
from typing import Any, assert_type
from dragonet import ParseError, Parser, Span, Token, Tree

def use(parser: Parser, error: ParseError, flag: bool) -> None:
    assert_type(parser.parse("a"), Tree | Token)
    assert_type(parser.parse(b"a", start="s", hook=lambda tokens: tokens), Tree | Token)
    assert_type(parser.parse(open("a"), recover=True).tree, Tree | Token)
    assert_type(parser.parse(open("a", "rb"), actions={}), Any)
    assert_type(parser.parse("a", actions={}, recover=True).tree, Any)
    assert_type(parser.parse("a", recover=flag), Any)
    assert_type(next(iter(parser.forest("a"))), Tree | Token)
    assert_type(error.span, Span)
"""


def test_a_type_checker_knows_what_a_parse_gives(tmp_path):
    (tmp_path / "use.py").write_text(TYPED)
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "use.py"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
