import random

import pytest

from dragonet import ParseError, Source
from dragonet.languages.cflat import frontend, syntax
from dragonet.languages.cflat.printer import quote
from tests.environment import FULL
from tests.languages.cflat.helpers import in_main, parse
from tests.random_programs import generate


def tree_of(expression):
    return frontend.to_json(parse(in_main(f"x = {expression};")))


def errors_of(text):
    with pytest.raises(ParseError) as raised:
        parse(text)
    return raised.value.diagnostics


@pytest.mark.parametrize(
    ("bare", "grouped"),
    [
        ("a ? b : c ? d : e", "(a ? b : c) ? d : e"),
        ("a ? b ? c : d : e", "a ? (b ? c : d) : e"),
        ("a or b ? c : d and e", "(a or b) ? c : (d and e)"),
        ("a and b or c and d", "a and (b or (c and d))"),
        ("a < b == c >= d", "((a < b) == c) >= d"),
        ("a == b or c", "(a == b) or c"),
        ("a - b + c < d", "((a - b) + c) < d"),
        ("a / b * c + d", "((a / b) * c) + d"),
        ("not a == -b * c", "(not a) == ((-b) * c)"),
        ("-a.b[c].*(d)", "-((((a.b)[c]).*)(d))"),
        ("p.**q.*", "(p.*) * (q.*)"),
        ("new S.f", "(new S).f"),
        ("new &() -> int.*", "(new &() -> int).*"),
        ("[[int]; 2][0]", "([[int]; 2])[0]"),
    ],
)
def test_precedence(bare, grouped):
    assert tree_of(bare) == tree_of(grouped)


@pytest.mark.parametrize(
    "expression",
    ["a - (b - c)", "(a or b) and c", "a ? b : (c ? d : e)", "(-a).b", "--a", "(a + b)(c, d)"],
)
def test_the_printer_keeps_just_the_parentheses_that_matter(expression):
    assert quote(parse(in_main(f"x = ({expression});")).functions[0].body[0].value) == expression


@pytest.mark.parametrize(
    ("short", "plain"),
    [
        ("let a: int = 1, b: int; let c: int = a;", "let a: int, b: int, c: int; a = 1; c = a;"),
        ("if a {} else if b { f(); }", "if a {} else { if b { f(); } }"),
        ("let; (a) = 007; (f());", "a = 7; f();"),
        ("/* /* ** */ f(/**/); // g();", "f();"),
    ],
)
def test_short_forms(short, plain):
    assert frontend.to_json(parse(in_main(short))) == frontend.to_json(parse(in_main(plain)))


def test_spans():
    function = parse("fn f(p: &S) -> int { return (1 + 2) * p.x; } // end").functions[0]
    product = function.body[0].value
    nodes = (function.parameters[0], function.body[0], product, product.left, product.right.name)
    expected = ["p: &S", "return (1 + 2) * p.x;", "(1 + 2) * p.x", "1 + 2", "x"]
    assert [node.span.text for node in nodes] == expected


@pytest.mark.parametrize(
    ("body", "place", "words"),
    [
        ("f(x) = 1;", "f(x)", "the left of '='"),
        ("x == 1;", "x == 1", "only a call"),
        ("x = 9223372036854775808;", "9223372036854775808", "too large"),
        (f"x = {'9' * 5000};", "9" * 5000, "too large"),
        ("x = 1; /* oops", "/*", "unclosed"),
        ("x = a && b;", "&", "cflat writes 'and'"),
        ("x = a % b;", "%", "no remainder"),
        ("f(); let y: int;", "let", "before the first statement"),
        ("x = a − b;", "−", "write '-'"),
        ("x =\N{NO-BREAK SPACE}1;", "\N{NO-BREAK SPACE}", "write a plain space"),
        ("x = a || !b;", "|", "cflat writes 'or'"),
        ("x += 1;", "=", "x = x + 1"),
        ("x++;", "+", "x = x + 1"),
        ("int x = 3;", "int", "let x: int"),
        ("let x = 3;", "=", "let x: int"),
        ("for (i = 0; i < 3; i = i + 1) {\n f(i);\n}", "=", "no 'for'"),
        ("if (x)\n return 1;", "return", "in braces"),
        ("if x = 3 {\n f();\n}", "=", "compares with '=='"),
        ("if x {\n} elif y {\n f();\n}", "y", "'else if'"),
        ("whlie x {\n f();\n}", "x", "a misspelling of 'while'"),
        ("while x {\n};", ";", "no ';' follows"),
        ('f("hello world");', '"', "no strings"),
        ("x = 1.5;", "5", "whole"),
        ("x = *p;", "*", "'p.*'"),
        ("x = p->next;", "->", "'p.field'"),
        ("p = &x;", "&", "'new' makes a pointer"),
        ("a = [1, 2];", "1", "[int; length]"),
        ("return;", ";", "returns a value"),
        ("f(); x\ng();", "g", "unexpected NAME"),
    ],
    ids=lambda text: text[:20],
)
def test_syntax_errors(body, place, words):
    (error,) = errors_of(in_main(body))
    assert error.span.text == place
    assert words in str(error)


def test_every_syntax_error_is_reported():
    errors = errors_of(in_main("x = 1 +;\nf(1, 2);\n3 = x;\ny = (2;"))
    assert [error.span.line for error in errors] == [3, 5, 6]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("int f() {\n return 0;\n}", "fn f(a: int) -> int"),
        ("fn f() {\n return 0;\n}", "fn f(a: int) -> int"),
        ("extern fn f(a: int) -> int;", "extern f: (int, int)"),
        ("struct S { a: int; b: int; };", "commas stand between"),
        ("let count: int;", "no global variables"),
        ("fn f() -> int { return 0;", 'unexpected "fn"'),
    ],
)
def test_a_wrong_definition_hides_no_error_of_a_later_one(text, words):
    first, second = errors_of(f"{text}\nfn g() -> int {{ return 0; }}{in_main('x = ;')}")
    assert words in str(first)
    assert second.span.source.line_span(second.span.line).text == "x = ;"


def test_missing_braces_are_one_error():
    rest = "\nfn g() -> int {\n return 0;\n}" * 3
    assert len(errors_of(f"fn f() -> int {{ if 1 {{ while 1 {{ return 0;{rest}")) == 1


@pytest.mark.parametrize("text", ["", "// nothing", "}", "fn", "struct S { a: int, }"])
def test_a_text_that_is_no_program(text):
    assert errors_of(text)[0].span.line == 1


def test_token_listing():
    words = " ".join(syntax.KEYWORDS)
    text = f"x_1 12ab /* c */ {words} : ; , -> & + - * / . = ? == != < <= > >= ()[]{{}} // d"
    assert frontend.tokens(Source(text)) == (
        "Id(x_1) Num(12) Id(ab) Int Struct Nil Break Continue Return If Else While New Let Extern"
        " Fn And Or Not Colon Semicolon Comma Arrow Ampersand Plus Dash Star Slash Dot Gets"
        " QuestionMark Equal NotEq Lt Lte Gt Gte OpenParen CloseParen OpenBracket CloseBracket"
        " OpenBrace CloseBrace\n"
    )


@pytest.mark.parametrize(
    ("text", "listing"),
    [
        ("a %@@ b", "Id(a) Error(%@@) Id(b)"),
        ("# $!=_x", "Error(# $) NotEq Error(_) Id(x)"),
        ("@/**/@", "Error(@) Error(@)"),
        ("a /* b * / c *", "Id(a) Error(/* b * / c *)"),
        ("a\N{NO-BREAK SPACE}b", "Id(a) Error(\N{NO-BREAK SPACE}) Id(b)"),
        ("/**/ @/* /* ", "Error(@) Error(/* /* )"),
        ("", ""),
    ],
)
def test_error_tokens(text, listing):
    assert frontend.tokens(Source(text)) == listing + "\n"


def test_damaged_programs_get_messages_and_never_a_traceback():
    rng = random.Random(0)
    pieces = [*"(){}[];,.&=?:-@", "/*", " fn ", " let ", " else ", " nil ", " main ", "9" * 20, ""]
    for seed in range(80 if FULL else 10):
        text = generate(seed)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(pieces) + text[at + rng.choice((0, 1, 9, 400)) :]
        _, errors = frontend.analyse(Source(text))
        assert all(error.span and error.render() for error in errors)
        if not errors:
            assert frontend.verdict(parse(text)) == "valid"
