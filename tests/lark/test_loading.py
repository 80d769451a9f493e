"""`load` against Lark's own loader."""

import re
from importlib.resources import files

import lark
import pytest
from lark.load_grammar import FromPackageLoader

from dragonet.grammar.notations.lark import expansion
from dragonet.grammar.notations.lark.loading import load
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source
from tests.environment import FULL
from tests.lark.compiled import by_lark, by_us
from tests.lark.random_grammars import random_grammar


def library_text(module):
    return (files("lark") / "grammars" / f"{module}.lark").read_text()


def test_random_grammars_compile_as_in_lark():
    refused, seeds = 0, range(2000 if FULL else 100)
    for seed in seeds:
        text, keep_all = random_grammar(seed), seed % 7 == 0
        try:
            expected = by_lark(text, keep_all=keep_all)
        except lark.GrammarError:
            refused += 1
            with pytest.raises(GrammarError):
                by_us(text, keep_all=keep_all)
        else:
            assert by_us(text, keep_all=keep_all) == expected, text
    assert 0 < refused < len(seeds) / 2


@pytest.mark.parametrize(
    "text",
    [
        r'''start: "\\" "\"" "\x41\u00e9\U0001F600" "\d\'" /\\"/ /\"\/\\\"/ /\n\\n/ "\t".."\r"''',
        "start: /a\n  b # c\n/x",
        'start: "a" \\ \n "b" # one\r\n\r\n  // two\r\n  | "c"\r\n',
        'start: "+" "plus" "_" "_a" "1a" "a1" "ß" "é" PLUS\nPLUS: "-"',
        'start: A\nA: ("a" | "bc" | /d+/ | "e"i |) ["f"]~2 "g"i~1..3 B+\nB.3: /h/s',
        'start: "a"~49 "b"~50..50 ("c" | "d")~0..1000 "b"~73',
        'start: ","+ b COMMA+\n!b: ","+ ";"*\nCOMMA: ","',
        'start: t{"a"}\n!t{x}: x u{x}\nu{x}: x [x]',
        'start: map{pair, "a"}\nmap{f, x}: f{x, x}+\n?pair{a, b}.2: a b | a -> one',
        'start: a\na: "a" "b"*\n%extend a: "c"+ -> c | "d"\n%extend a: ("e" "f"+)+',
        'start: a\na: "a"\nb: c\nc: b "x"\nd: e\ne: d1 "y"\nd1: "z"',
        'start: [] | [_a] | [A _B "c" (a | a a)]\n_a: "x"\na: "y"\nA: "a"\n_B: "b"',
        'start: _IN X\n%declare _IN X\n%ignore " " | "\\t"\n%ignore Y\n%ignore /z/\nY: "y"',
        '%import common (INT, DIGIT)\n%extend DIGIT: "x"\nstart: INT',
        '%import common (INT, DIGIT)\n%override DIGIT: "x"\nstart: INT DIGIT',
        "%import common.WS -> _S\n%import common.INT\n%import common.ABSENT\nstart: _S INT",
    ],
)
def test_corners_compile_as_in_lark(text):
    assert by_us(text) == by_lark(text)


@pytest.mark.parametrize("module", ["common", "unicode", "python", "lark"])
def test_larks_own_grammars_compile_as_in_lark(module):
    options = {"starts": ["start", "file_input"], "keep": "*"}
    assert by_us(library_text(module), **options) == by_lark(library_text(module), **options)


@pytest.mark.parametrize("module", ["common", "unicode", "python", "lark"])
def test_the_library_has_the_terminals_and_rules_of_larks(module):
    names = re.findall(r"(?m)^[?!]*(\w+)(?:\.\d|\{\w+\})?\s*:", library_text(module))
    text = f"%import {module} ({', '.join(names)})"

    def comparable(compiled):
        """Helpers are numbered in the order of the file, and no tree shows their names."""
        terminals, rules, _ = compiled
        helpers = {}
        for origin, symbols, *_ in rules:
            if origin.startswith("__"):
                helpers.setdefault(origin, []).append([s for s in symbols if s[0] != origin])
        named = [
            (origin, [helpers.get(symbol[0], symbol) for symbol in symbols], *rest)
            for origin, symbols, *rest in rules
            if origin not in helpers
        ]
        return sorted(map(repr, named)), sorted((*t[:4], t[5]) for t in terminals)

    ours, theirs = (comparable(by(text, starts=names, keep="*")) for by in (by_us, by_lark))
    assert ours[1] == theirs[1]
    assert ours[0] == theirs[0]


def test_imports_nest_and_are_listed(tmp_path):
    (tmp_path / "sub").mkdir()
    inner = 'item: A _rest -> named\n_rest: ("," A)*\nA: "a" INT\n%import common.INT\n%ignore "x"'
    outer = "%import .inner.item\nitems{x}: (item | x)+\nall: items{B}\nB: /b/"
    (tmp_path / "sub" / "inner.lark").write_text(inner)
    (tmp_path / "sub" / "outer.lark").write_text(outer)
    text, name = "%import .sub.outer.all -> body\nstart: body", str(tmp_path / "main.lark")
    assert by_us(text, name) == by_lark(text, name)
    assert list(load(Source(text, name), ["start"]).files.values()) == [outer, inner]
    text, paths = "%import outer.all\nstart: all", [str(tmp_path / "sub")]
    assert by_us(text, paths=paths) == by_lark(text, paths=paths)


def test_a_package_loader_serves_relative_imports_too(tmp_path, monkeypatch):
    (package := tmp_path / "grammars_in_a_package").mkdir()
    (package / "__init__.py").write_text("")
    (package / "a.lark").write_text("%import .b.B\na: B")
    (package / "b.lark").write_text('B: "b"')
    monkeypatch.syspath_prepend(tmp_path)
    text, paths = "%import a.a\nstart: a", [FromPackageLoader(package.name)]
    assert by_us(text, paths=paths) == by_lark(text, paths=paths)


def test_a_file_may_not_import_itself(tmp_path):
    (tmp_path / "a.lark").write_text("%import .b.b\nstart: b")
    (tmp_path / "b.lark").write_text("\n%import .a.start\nb: start")
    with pytest.raises(GrammarError, match=r"b.lark:2:1: error: .*a.lark imports itself"):
        load(Source.read(tmp_path / "a.lark"), ["start"])


def test_a_missing_import_is_an_os_error_too():
    with pytest.raises(OSError, match=r"1:1: error: cannot find absent.lark"):
        by_us("%import absent.A\nstart: A")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("start: (A", "1:10: error: expected ')'"),
        ("start A", "1:7: error: expected ':'"),
        ("Start: A", "all in lower case"),
        ("start: a?b", "put a space after '?'"),
        ('start: "a', "1:8: error: the string is not closed"),
        ("start: 'a'", "double quotes"),
        ("%left A", "%left is none of"),
        ('start: "a" -> B', "an alias in lower case"),
        ('start: ("a" -> b)', "1:16: error: an alias cannot stand inside brackets"),
        ('start: _a\n_a: "a" -> b', "2:12: error: _a is always inlined"),
        ('?_a: "a"', "cannot have the modifier '?'"),
        ('start: ""', "1:8: error: a terminal cannot be empty"),
        ("start: A\nA:", "2:1: error: a terminal cannot be empty"),
        (r'start: "\x4"', r"1:9: error: \x is not the code"),
        ('start: "ab".."c"', "one character"),
        ("start: /a\nb/", "the flag x"),
        ('start: "a"~3..2', "must rise"),
        ('start: iten\nitem: "a"', "did you mean 'item'?"),
        ("start: INTT\n%import common.INTT", "common does not define INTT"),
        ('start: "a"\n%ignore WS', "2:9: error: the terminal WS is used but not defined"),
        ('start: "a"\nstart: "b"', "2:1: error: the rule start is defined more than once"),
        ('start: ["a"] [A] [A]\nA: "b"', "is defined twice"),
        ('start: A\nA: "a" B\nB: A', "3:4: error: the terminal A is recursive"),
        ("start: A\nA: start", "a terminal cannot use the rule start"),
        ("start: A\nA: B\n%declare B", "B is only declared"),
        ('%override start: "a"', "needs an earlier definition"),
        ('start: t{"a", "b"}\nt{x}: x', "t takes 1 argument, and is given 2"),
        ("start: t\nt{x}: x", "t is a template"),
        ('start: "a"\nt{x, x}: x', "the name of another parameter"),
        ("%import common", "nothing is imported"),
        ('a: "a"', "the start rule start is not defined"),
        ("start: " + " ".join(f'"k{n}"?' for n in range(40)), "over the limit"),
        ('start: t{"a"}\nt{x}: t{u{x}}\nu{x}: x', "over the limit"),
        ("".join(f"A{n}: A{n + 1} A{n + 1}\n" for n in range(40)) + 'A40: "a"', "over the limit"),
    ],
)
def test_a_wrong_grammar_gets_a_message_with_its_place(text, message, monkeypatch):
    monkeypatch.setattr(expansion, "MAX_WORK", 100_000)
    with pytest.raises(GrammarError, match=re.escape(message)) as caught:
        by_us(text)
    assert caught.value.span is not None


def test_depth_is_not_limited_by_recursion():
    n = 3000
    chain = "".join(f"A{i}: A{i + 1}\n" for i in range(n))
    text = f'start: {"(" * n}A0{")" * n}+\n{chain}A{n}: {"(" * n}"a"{")" * n}'
    terminals, rules, _ = by_us(text)
    assert (terminals[0][:3], len(rules)) == (("A0", "str", "a"), 3)
