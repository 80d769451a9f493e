import pytest

from dragonet import CompileError
from dragonet.languages.cflat import frontend
from tests.languages.cflat.helpers import in_main, parse

CONTEXT = """
struct S { size: int, next: &S }
extern put: (int) -> int;
fn first(p: &S) -> int { return p.size; }
"""
VARIABLES = "let i: int, p: &S, a: [int], f: &(&S) -> int;"


def errors_in(body, before=""):
    return frontend.check(parse(in_main(f"{VARIABLES} {body}", CONTEXT + before)))


@pytest.mark.parametrize(
    "body",
    [
        "p = nil; a = nil; f = nil; i = nil == nil;",
        "p = i ? nil : p; p = i ? nil : nil; i = (i ? nil : p).size;",
        "f = first; i = f(p) + f.*(nil) + first(p) + (i ? put : put)(1);",
        "i = [&S; 3][0].next.size + (new &int).*.*;",
        "while i { if i { break; } else { continue; } }",
        "let first: int, put: &S, main: &(&S) -> int; first = main(put);",
    ],
)
def test_valid(body):
    assert errors_in(body) == []


@pytest.mark.parametrize(
    ("body", "place", "message"),
    [
        ("i = j;", "j", "id j does not exist in this scope"),
        ("f = main;", "main", "id main does not exist in this scope"),
        ("main();", "main", "trying to call 'main'"),
        ("i = nil;", "nil", "incompatible types int vs nil for assignment 'i = nil'"),
        ("i = -p;", "p", "non-int operand type &S in unary op '-p'"),
        ("i = p < 1;", "p", "non-int type &S for left operand of binary op 'p < 1'"),
        ("i = 1 or a;", "a", "right operand of binary op '1 or a' has type [int], should be int"),
        ("i = p == a;", "p == a", "incompatible types &S vs [int] in binary op 'p == a'"),
        ("i = p.* != p.*;", "p.* != p.*", "invalid type S used in binary op 'p.* != p.*'"),
        ("i = i ? 1 : p;", "1 : p", "incompatible types int vs &S in select branches '1' vs 'p'"),
        ("i = p ? 1 : 2;", "p", "non-int type &S for select guard 'p'"),
        ("if a {}", "a", "non-int type [int] for if guard 'a'"),
        ("while nil {}", "nil", "non-int type nil for while guard 'nil'"),
        ("f = new () -> int;", "() -> int", "invalid type used for allocation 'new () -> int'"),
        ("a = [S; 1];", "S", "invalid type used for first argument of allocation '[S; 1]'"),
        ("a = [int; p];", "p", "non-int type &S used for second argument of allocation '[int; p]'"),
        ("i = a[p];", "p", "non-int index type &S for array access 'a[p]'"),
        ("i = nil[0];", "nil", "non-array type nil for array access 'nil[0]'"),
        ("i = a.*;", "a", "non-pointer type [int] for dereference 'a.*'"),
        ("i = a.size;", "a", "[int] is not a struct pointer type in field access 'a.size'"),
        ("i = p.length;", "length", "non-existent field S::length in field access 'p.length'"),
        ("p.* = p.*;", "p.*", "invalid type S for left-hand side of assignment 'p.* = p.*'"),
        ("i();", "i", "trying to call type int as function pointer in call 'i()'"),
        ("put();", "put()", "incorrect number of arguments (0 vs 1) in call 'put()'"),
        (
            "put(p);",
            "p",
            "incompatible argument type &S vs parameter type int for argument 'p' in call 'put(p)'",
        ),
        ("return p;", "p", "incompatible return type &S for 'return p', should be int"),
        ("break;", "break;", "break outside loop"),
        ("while i {} continue;", "continue;", "continue outside loop"),
        ("let s: S; s.size = s;", "S", "invalid type S for variable s in function main"),
        ("let i: &S; i = 1; i = p;", "i", "duplicate name i"),
        ("let q: [S];", "S", "invalid type S for an array element"),
        ("let q: &(S) -> int;", "S", "invalid type S for a parameter"),
        ("let q: &T; q = p; q.size = 1;", "T", "non-existent struct type T"),
        ("j = 1; j = j + 1;", "j", "id j does not exist in this scope"),
        ("first = f;", "first", "cannot assign to function first"),
    ],
)
def test_one_error_and_no_cascade(body, place, message):
    assert [(e.span.text, e.message) for e in errors_in(body)] == [(place, message)]


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ("struct E {} fn g(e: &E) -> int { return e.x; }", "empty struct E"),
        ("struct T { s: S }", "invalid type S for struct field T::s"),
        ("struct T { x: int, x: int }", "duplicate name x"),
        ("struct S { other: int }", "duplicate name S"),
        ("struct first { x: int }", "duplicate name first"),
        ("fn put() -> int { return 0; }", "duplicate name put"),
        ("fn g(x: int) -> int { let x: int; return x; }", "duplicate name x"),
        ("fn g() -> int {}", "function g has an empty body"),
        ("fn g() -> int { while 1 { return 1; } }", "function g may not execute a return"),
        ("fn g() -> int { if 1 { return 1; } }", "function g may not execute a return"),
        ("fn g(p: &S) -> S { return p.*; }", "invalid type S for a result"),
        ("fn g(p: &S) -> S { return p; }", "invalid type S for a result"),
        ("extern g: () -> S; fn h() -> &S { return g(); }", "invalid type S for a result"),
        (
            "extern g: (S) -> int; fn h() -> int { return g(nil); }",
            "invalid type S for a parameter",
        ),
        ("extern g: () -> int; fn g(x: int) -> int { return g(x); }", "duplicate name g"),
        ("extern read_num: () -> &S;", "the runtime's read_num has type () -> int, not () -> &S"),
        ("extern g: () -> () -> int;", "invalid type () -> int for a result"),
    ],
)
def test_a_wrong_definition(definition, message):
    assert [error.message for error in errors_in("", definition)] == [message]


@pytest.mark.parametrize(
    "text",
    ["struct main { x: int }", "extern main: () -> int;", "fn main(x: int) -> int { return x; }"],
)
def test_main_is_required(text):
    assert frontend.verdict(parse(text)).startswith("invalid: no 'main' function")


@pytest.mark.parametrize(
    ("body", "note"),
    [
        ("i = frist(p);", "did you mean 'first'?"),
        ("i = p.szie;", "did you mean 'size'?"),
        ("let q: &Int;", "did you mean 'int'?"),
        ("print_num(1);", "declare it first: extern print_num: (int) -> int;"),
        ("let s: S;", "a struct is held by a pointer, here '&S'"),
        ("if p {}", "compare it with nil"),
        ("print_num(1); print_num(2);", "declare it first: extern print_num: (int) -> int;"),
        ("p = null;", "cflat writes 'nil'"),
        ("let b: bool;", "a truth value is an int, 1 or 0"),
        ("p = S;", "it is a struct type; 'new S' makes a value"),
        ("p = new S();", "'new' takes no arguments"),
        ("a = new int[3];", "an array is made by '[type; length]'"),
        ("i = a.length;", "an array's length cannot be read"),
    ],
)
def test_notes(body, note):
    (error,) = errors_in(body)
    assert [note.message for note in error.notes] == [note]


def test_every_independent_error_in_the_order_of_the_text():
    errors = errors_in("i = u.x[v] + p;\nnothing(a.*, w);\nreturn i ? z : 1;")
    assert [error.span.text for error in errors] == ["u", "v", "p", "nothing", "a", "w", "z"]


def test_each_misspelling_is_reported_but_a_missing_variable_once_in_each_function():
    errors = errors_in("frist(p); frist(p); j = j;", "fn g() -> int { return j; }")
    assert [error.span.text for error in errors] == ["j", "frist", "frist", "j"]


def test_the_runtime_s_signatures_are_no_part_of_the_verdict():
    assert frontend.verdict(parse(in_main("", "extern print_num: () -> int;"))) == "valid"


def test_the_verdict_puts_the_course_s_rules_first():
    text = in_main("let q: &T; q.x = 1;")
    assert frontend.verdict(parse(text)) == (
        "invalid: non-existent struct type T in field access 'q.x'"
    )
    assert frontend.verdict(parse(in_main("let q: &T;"))) == "invalid: non-existent struct type T"
    assert frontend.verdict(parse(in_main(""))) == "valid"


def test_a_wrong_program_is_not_lowered():
    with pytest.raises(CompileError) as raised:
        frontend.lower(parse(in_main("x = y;")))
    assert len(raised.value.diagnostics) == 2


def test_messages_stay_short_however_long_the_code():
    errors = errors_in(f"i = {' + '.join(['p'] * 3000)};")
    assert len(errors) == 3000
    assert max(len(error.message) for error in errors) < 140


@pytest.mark.parametrize(
    ("body", "note"),
    [
        ("while 0 { }", None),
        ("if 0 { } else { }", None),
        ("while 1 { if 1 { return 1; } }", "a 'return' in a loop"),
        ("while 1 { return 1; } if 0 { }", "a 'return' in a loop"),
        ("if 1 { return 1; } while 0 { }", "an 'if' counts only"),
    ],
)
def test_a_note_speaks_only_of_a_return_that_is_there(body, note):
    (error,) = frontend.check(parse(f"fn main() -> int {{ {body} }}"))
    assert [found.message[: len(note or "")] for found in error.notes] == [note] * bool(note)
