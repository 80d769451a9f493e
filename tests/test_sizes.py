"""Programs that are long or deep pass through every stage, and vast ones are refused.

Each program reads the number 1, so that the optimizer cannot fold it away.
"""

import pytest

from dragonet import CompileError, ParseError, Source, lir
from dragonet.driver import units
from dragonet.driver.formatting import format_source
from dragonet.driver.options import LEVELS
from dragonet.driver.units import Unit
from dragonet.languages.registry import language_of
from tests.environment import FULL
from tests.running import interpreted, lowered, native

# The sample is still deeper than Python's recursion allows.
TERMS, ARMS, LOCALS = (10_000, 2_000, 5_000) if FULL else (1_100, 600, 300)
DEPTH, FIELDS = 1_000, 300
LOOPS = DEPTH if FULL else 100


def each(count, template, separator=" "):
    return separator.join(template.format(n=n, next=n + 1) for n in range(count))


def nested(before, core, after="", depth=DEPTH):
    return before * depth + core + after * depth


def cflat(body, definitions=""):
    externs = "extern print_num: (int) -> int; extern read_num: () -> int;"
    main = f"fn main() -> int {{ let x: int = read_num(); {body} return 0; }}"
    return "cb", f"{externs} {definitions} {main}"


def tiger(body, declarations=""):
    return "tig", f'let var x := ord(getchar()) - ord("0") {declarations} in {body} end'


# Each with the number that it prints.
PROGRAMS = {
    "cflat terms": (cflat(f"print_num({each(TERMS, 'x', ' + ')});"), TERMS),
    "cflat conditions": (cflat(f"print_num({nested('x and ', '2')});"), 2),
    "cflat parentheses": (cflat(f"print_num({nested('(x + ', '0', ')')});"), DEPTH),
    "cflat blocks": (cflat(nested("if x { ", "print_num(6);", " }")), 6),
    "cflat loops": (cflat(nested("while x { ", "x = print_num(7);", " }", LOOPS)), 7),
    "cflat arms": (
        cflat(f"x = x * {ARMS}; " + each(ARMS, "if x == {next} {{ print_num({n}); }}", " else ")),
        ARMS - 1,
    ),
    "cflat locals": (
        cflat(
            each(LOCALS, "let v{n}: int = x + read_num();")
            + f"print_num({each(LOCALS, 'v{n}', ' + ')});"
        ),
        LOCALS,
    ),
    "cflat fields": (
        cflat(
            "let p: &Wide = new Wide;"
            + each(FIELDS, "p.f{n} = new int; p.f{n}.* = x;")
            + f"print_num({each(FIELDS, 'p.f{n}.*', ' + ')});",
            f"struct Wide {{ {each(FIELDS, 'f{n}: &int', ', ')} }}",
        ),
        FIELDS,
    ),
    "cflat types": (cflat(f"let p: {nested('&[', 'int', ']')}; print_num(p == nil);"), 1),
    "Tiger terms": (tiger(f"printi({each(TERMS, 'x', ' + ')})"), TERMS),
    "Tiger conditions": (tiger(f"if {nested('x & ', 'x')} then printi(2)"), 2),
    "Tiger parentheses": (tiger(f"printi({nested('(x + ', '0', ')')})"), DEPTH),
    "Tiger blocks": (tiger(nested("let var x := x + 1 in ", "printi(x)", " end")), DEPTH + 1),
    "Tiger loops": (tiger(nested("for i := 1 to x do ", "printi(i)", depth=LOOPS)), 1),
    "Tiger arms": (
        tiger(f"x := x * {ARMS}; " + each(ARMS, "if x = {next} then printi({n})", " else ")),
        ARMS - 1,
    ),
    "Tiger locals": (
        tiger(f"printi({each(LOCALS, 'v{n}', ' + ')})", each(LOCALS, "var v{n} := x + {n}")),
        LOCALS * (LOCALS + 1) // 2,
    ),
    "Tiger fields": (
        tiger(
            f"printi({each(FIELDS, 'size(r.f{n})', ' + ')})",
            f"type wide = {{{each(FIELDS, 'f{n}: string', ', ')}}}"
            f" var r := wide {{{each(FIELDS, 'f{n} = chr(x)', ', ')}}}",
        ),
        FIELDS,
    ),
    "Tiger functions": (
        tiger(nested("let function f() = ", "x := 5", " in f() end", LOOPS) + "; printi(x)"),
        5,
    ),
    "Tiger types": (
        tiger(
            "printi(x)",
            each(DEPTH, "type a{n} = array of b{n} type b{n} = a{next}")
            + f" type a{DEPTH} = int function f(a: a0) = ()",
        ),
        1,
    ),
}
every_program = pytest.mark.parametrize("name", PROGRAMS)


@every_program
def test_every_form_of_a_large_program(name):
    (form, text), printed = PROGRAMS[name]
    unit = Unit(Source(format_source(Source(text), form)), form)
    tree = unit.listing("ast")
    if form == "cb":
        unit = Unit(Source(tree), "astj")
    else:
        assert len(unit.listing("frames")) < 100 * len(text)
    program = lowered(unit.listing("source"), f"test.{form}")
    if FULL:
        program = lir.read_json(lir.to_json(lir.read_text(lir.to_text(program))))
    assert interpreted(program, b"1").out.split() == [str(printed)]


@pytest.mark.parametrize(
    ("name", "level"),
    [(name, level) for name in PROGRAMS for level in LEVELS if FULL or level == len(name) % 3],
)
def test_a_large_program_runs_natively(name, level):
    (form, text), printed = PROGRAMS[name]
    outcome = native(lowered(text, f"test.{form}"), b"1", level=level, verify=False)
    assert outcome.out.split() == [str(printed)]


@pytest.mark.parametrize("form", ["cb", "astj", "tig", "lir", "lirj"])
def test_a_file_has_at_most_so_many_words(form, monkeypatch):
    if form.endswith("j"):
        monkeypatch.setattr(units, "MAX_JSON_WORDS", 5)
    else:
        monkeypatch.setattr(language_of(form), "max_words", 5)
    Unit(Source('one + "two" (three'), form)
    with pytest.raises(ParseError, match="limit of 5 words") as raised:
        Unit(Source("one + two\n(three four)"), form)
    assert raised.value.span.text == "four"


def test_a_vast_file_is_not_formatted():
    with pytest.raises(ParseError, match="limit of 32,000,000 characters"):
        format_source(Source(" " * (units.MAX_CHARACTERS + 1)), "cb")


@pytest.mark.parametrize("print_", [lir.to_text, lir.to_json])
def test_a_listing_that_is_quadratic_in_the_depth_of_a_type_is_refused(print_):
    _, text = cflat(f"let p: {'&' * 2500}int; print_num(p{'.*' * 2500});")
    program = lowered(text)
    assert interpreted(program).panic == "nil dereference"
    with pytest.raises(CompileError, match="over the limit"):
        print_(program)


@pytest.mark.parametrize(
    ("form", "text"),
    [
        cflat(f"let p: {nested('&', 'int')}; p = 1;"),
        cflat(f"let p: &{nested('() -> ', 'int', depth=200)};"),
        tiger("r {}", f"type r = {{{each(FIELDS, 'f{n}: int', ', ')}}}"),
        tiger("f()", f"function f({each(FIELDS, 'a{n}: int', ', ')}) = ()"),
        ("lir", f"fn main() -> int {{ let p: {nested('&', 'int')} entry: $ret p }}"),
    ],
    ids=lambda text: text[:3],
)
def test_messages_stay_short_however_large_a_type(form, text):
    errors = Unit(Source(text), form).diagnostics()
    assert max(len(part.message) for error in errors for part in (error, *error.notes)) < 250
