import json
import random
import re

import pytest

from dragonet import ParseError, Source
from dragonet.driver.units import Unit
from dragonet.languages.tiger import frontend, syntax
from tests.environment import FULL, ROOT
from tests.running import lowered

SORT = ROOT / "examples/sort.tig"
PROGRAMS = [*sorted((ROOT / "benchmarks/tiger_programs").glob("*.tig")), SORT]


def parse(text):
    return frontend.parse(Source(text))


def shape(text):
    """The tree without its parentheses."""

    def unwrap(node):
        items = node.get("Sequence", {}).get("items", ())
        return items[0] if len(items) == 1 else node

    return json.loads(frontend.to_json(parse(text)), object_hook=unwrap)


@pytest.mark.parametrize(
    ("text", "grouped"),
    [
        ("a := b | c & d = e + f * -g", "a := (b | (c & (d = (e + (f * (-g))))))"),
        ("-a * b / c - d - e", "((((-a) * b) / c) - d) - e"),
        ("a | b | c & d & e", "(a | b) | ((c & d) & e)"),
        ("if a then if b then c else d", "if a then (if b then c else d)"),
        ("if a then b else c + d | e", "if a then b else ((c + d) | e)"),
        ("if a then x := 1 else x := 2", "if a then (x := 1) else (x := 2)"),
        ("if a then while b do c else d", "if a then (while b do c) else d"),
        ("1 + if a then b else c * 2", "1 + (if a then b else (c * 2))"),
        ("for i := 1 to n do s := s + i", "for i := 1 to n do (s := (s + i))"),
        ("t[n] of u[m] of a[i].f[j] + 1", "t[n] of (u[m] of ((a[i].f[j]) + 1))"),
        ('1 /* a /* nested */ * / " comment **/ + /*/ */ 2', "1 + 2"),
    ],
)
def test_grouping(text, grouped):
    assert shape(text) == shape(grouped)


def test_every_escape():
    text = r'"\n\t\"\\\065\000\255\^A\^@\^[\^\\^?\^j' + '\\ \n\t\\é/* */"'
    assert parse(text).value == b'\n\t"\\A\0\xff\x01\0\x1b\x1c\x7f\n' + "é/* */".encode()


def test_every_byte_prints_and_parses_back():
    string = syntax.String(bytes(range(256)), None)
    assert parse(frontend.to_source(string)).value == string.value


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("1 + /* never", 5, "unclosed '/*'"),
        ("1 /* a /* b */ c", 3, "unclosed '/*'"),
        ('print("abc)', 7, "this string is never closed"),
        ('(print("abc);\n print("d"))', 8, "this string is never closed"),
        ('"a\\"', 1, "this string is never closed"),
        ('f("ab\\q", 1)', 6, "'\\q' is not an escape"),
        ('"\\12"', 2, "'\\12' is not an escape"),
        ('"\\256"', 2, "above 255"),
        ('"\\^1"', 2, "'\\^1' is not an escape"),
        ('"\\^"', 2, "'\\^' is not an escape"),
        ('"a\\  b"', 3, "is not an escape"),
        ("1 + 9223372036854775808", 5, "this number is too large"),
        pytest.param("9" * 5000, 1, "this number is too large", id="5000 digits"),
        ("a < b < c", 7, "<"),
        ("(a) := 1", 5, ":="),
        ("a == b", 4, "Tiger compares with '='"),
        ("a != b", 3, "Tiger writes '<>'"),
        ("(a; b; )", 8, "never ends one"),
        ("let var a := 1; in\n a\nend", 15, "never ends one"),
        ("if a then b; else c", 12, "never ends one"),
        ("f(); g()", 4, "stand in parentheses"),
        ("let var a = 1 in end", 11, "with ':='"),
        ("r {a := 1, b := 2}", 6, "with '='"),
        ("let function f(a, b) = a in end", 17, "each parameter has a type"),
        ("let function f() = return a in end", 27, "no 'return'"),
        ("if (a) {\n b\n}", 8, "groups with parentheses"),
        ("a and b", 3, "Tiger writes '&'"),
        ("a += 1", 4, "x := x + 1"),
        ("(whlie a\n do b)", 8, "a misspelling of 'while'"),
        ("let var a := (f 1);\n g(2)\n) in end", 17, "unexpected NUMBER"),
        ("a – b", 3, "write '-'"),
        ("", 1, "end"),
    ],
)
def test_one_error_at_its_start(text, column, message):
    with pytest.raises(ParseError, match=re.escape(message)) as raised:
        parse(text)
    assert [(d.span.line, d.span.column) for d in raised.value.diagnostics] == [(1, column)]


def test_every_syntax_error_is_reported():
    with pytest.raises(ParseError) as raised:
        parse("let var a = 1\nin (a := ; g(1, 2);\n f(a,);\n (g(1, 2);\n); a == 1 end")
    assert [d.span.line for d in raised.value.diagnostics] == [1, 2, 3, 5]


def test_every_bad_literal_is_reported():
    with pytest.raises(ParseError) as raised:
        parse('f("\\a\\b", 99999999999999999999)')
    assert [d.span.text for d in raised.value.diagnostics] == ["\\a", "\\b", "9" * 20]


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_printed_source_has_the_same_tree(path):
    tree = parse(path.read_text())
    assert frontend.to_json(parse(frontend.to_source(tree))) == frontend.to_json(tree)


def test_tokens():
    listing = Unit(Source('if x1 /* no */\n<> "a" then 07'), "tig").tokens()
    assert [line.split(maxsplit=1) for line in listing.splitlines()] == [
        ["1:1", "if"],
        ["1:4", "NAME x1"],
        ["2:1", "<>"],
        ["2:4", 'STRING "a"'],
        ["2:8", "then"],
        ["2:13", "NUMBER 07"],
    ]


def test_a_damaged_program_gets_errors_or_compiles():
    rng = random.Random(3)
    words = re.findall(r'"[^"]*"|\w+|[:<]=|<>|\S', frontend.to_source(parse(SORT.read_text())))
    compiled = 0
    for _ in range(500 if FULL else 60):
        damaged = words.copy()
        place = rng.randrange(len(words))
        alike = [word for word in words if word.isalpha() == words[place].isalpha()]
        damaged[place] = rng.choice([*alike, "", "break", "()", "nil", "/*", '"', "\\"])
        text = " ".join(damaged)
        _, errors = frontend.analyse(Source(text))
        assert all(error.span for error in errors)
        if not errors:
            compiled += bool(lowered(text, "test.tig").functions)
    assert compiled
