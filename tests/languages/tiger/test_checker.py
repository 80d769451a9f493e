import json

import pytest

from dragonet import Source
from dragonet.languages.tiger import frontend
from tests.environment import shared_data

PRELUDE = """let
  type point = {x: int, y: int}  type other = {x: int, y: int}  type ints = array of int
  var origin := point {x = 0, y = 0}  var numbers := ints[1] of 0  var count := 0
  function twice(n: int): int = n + n
in """


def errors_in(source):
    return [found for found in frontend.analyse(source)[1] if found.severity == "error"]


def errors(text):
    return errors_in(Source(f"{PRELUDE}{text} end"))


def test_the_verdicts_of_appel():
    folder = shared_data("tiger/check")
    expected = json.loads((folder / "expected.json").read_text())
    wrong = {name: errors_in(Source.read(folder / name)) for name in expected}
    assert {name: "invalid" if found else "valid" for name, found in wrong.items()} == expected


@pytest.mark.parametrize(
    "text",
    [
        "origin := nil; origin = nil; nil <> origin; if 1 then nil else origin",
        "let var p: point := if 1 then nil else (nil) in end",
        'numbers = numbers; "a" <= "b"',
        "let type a = b type b = c type c = point var p: a := origin in p.x end",
        "let type a = b type b = array of a type c = {c: c} in end",
        'let type int = string var s: int := "" in size(s) end',
        "let type count = int var point: count := count in point end",
        "let function f() = g() function g() = f() var f := 1 function g(): int = f in g() end",
        "let var count := count + 1 var nothing := () in nothing := () end",
        "for i := 1 to 2 do let var i := 0 in i := 1 end",
        "while 1 do for i := (break; 1) to 2 do (); while (break; 1) do ()",
    ],
)
def test_valid(text):
    assert errors(text) == []


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("cuont + 1", "cuont", "there is no variable 'cuont'; did you mean 'count'?"),
        ("prnt(1) + 1", "prnt", "there is no function 'prnt'; did you mean 'print'?"),
        ("piont {x = 1} = 1", "piont", "there is no type 'piont'; did you mean 'point'?"),
        ("z := z + 1", "z", "there is no variable 'z'"),
        ("ints[3]", "ints", "there is no variable 'ints'"),
        ('print("a" + "b")', '"a" + "b"', "'+' adds ints, not strings"),
        ('print("a" * 2)', '"a"', "an operand of '*' must be int, but is string"),
        ("let function f() = 1 in f() + 1 end", "1", "'f' has no result type"),
        ("twice + 1", "twice", "'twice' is a function, not a variable"),
        ("count(1)", "count", "'count' is a variable, not a function"),
        ("origin.z.w[1]", "z", "'point' has no field 'z'"),
        ("count.x", "count", "only a record has fields, but this is int"),
        ("origin[0]", "origin", "only an array has elements, but this is point"),
        ('numbers["0"]', '"0"', "a subscript must be int, but is string"),
        ("count := nil", "nil", "the value assigned must be int, but is nil"),
        ("numbers := nil", "nil", "the value assigned must be ints, but is nil"),
        ("origin := other {x = 1, y = 1}", "other {x = 1, y = 1}", "must be point, but is other"),
        ("for i := 1 to 2 do i := 3", "i", "'i' is the variable of a 'for'"),
        ('-"a"', '"a"', "the operand of '-' must be int, but is string"),
        ("1 & ()", "()", "an operand of '&' must be int, but gives no value"),
        ('1 = "1"', '1 = "1"', "'=' cannot compare int with string"),
        ("origin < origin", "origin < origin", "'<' orders ints and strings, but not point"),
        ("() = ()", "()", "'=' compares values, but this gives none"),
        ("nil = nil", "nil = nil", "nothing says which record type"),
        ("twice()", "twice()", "'twice' takes 1 argument, but is given 0"),
        ('twice("")', '""', "the argument 'n' of 'twice' must be int, but is string"),
        ("ints {}", "ints", "'ints' is not a record type"),
        ("point[1] of 0", "point", "'point' is not an array type"),
        ('ints[1] of ""', '""', "an element of 'ints' must be int, but is string"),
        ("point {x = 1}", "point {x = 1}", "the field 'y' is given no value"),
        ("point {y = 1, x = 1}", "y", "the field 'x' must come here"),
        ("point {x = 1, y = 1, x = 1}", "x", "'x' stands twice in one record"),
        ("point {x = 1, z = 1}", "z", "'point' has no field 'z'"),
        ("1 + (if 1 then 2)", "2", "an 'if' with no 'else' must give no value, but gives int"),
        ('1 + (if 1 then 2 else "")', '""', "the arms of an 'if' must have one type"),
        ("if origin then ()", "origin", "a condition must be int, but is point"),
        ("while 1 do (flush(); 5)", "5", "the body of a loop must give no value"),
        ('for i := 1 to "" do ()', '""', "a bound of 'for' must be int"),
        ("break", "break", "'break' needs a loop in the same function"),
        ("while 1 do let function f() = break in end", "break", "needs a loop"),
        ("(for i := 1 to 2 do (); i)", "i", "there is no variable 'i'"),
        ("let var p := nil in p.x end", "nil", "nothing says which record type this nil has"),
        ("let var s: string := 1 in size(s) end", "1", "the value of 's' must be string"),
        ("let var a := b var b := 1 in end", "b", "there is no variable 'b' yet"),
        ("let function f() = 1 in end", "1", "'f' has no result type, so its body must give no"),
        ("let function f(): int = () in end", "()", "the result of 'f' must be int"),
        ("let function f(a: int, a: int) = () in end", "a", "twice in one list of parameters"),
        ("let function f() = () function f() = () in end", "f", "twice in one batch"),
        ("let function f() = g() var v := 0 function g() = () in end", "g", "no function 'g' yet"),
        ("let type t = int type t = int in end", "t", "'t' stands twice in one batch of types"),
        ("let type t = {a: int, a: int} in end", "a", "'a' stands twice in one record type"),
        ("let type c = a type a = b type b = a var v: c := 1 in end", "a", "array: a = b = a"),
        ("let type t = {u: u} var v := 0 type u = int in end", "u", "there is no type 'u' yet"),
    ],
)
def test_one_error_and_no_cascade(text, place, message):
    (error,) = errors(text)
    assert message in error.message
    assert error.span.text == place


def test_independent_errors_come_in_the_order_of_the_text():
    text = 'let function f() = a function g(p: b) = () in c(d, 1 + ""); e[f] of g.h end'
    assert [error.span.text for error in errors(text)] == ["a", "b", "c", "d", '""', "e", "f", "g"]


def test_two_types_of_one_name_are_told_apart():
    (error,) = errors("let type point = {x: int, y: int} in origin := point {x = 1, y = 1} end")
    assert [note.span.line for note in error.notes] == [5, 2]


def test_the_index_serves_an_editor():
    text = f"{PRELUDE}let function f(count: int) = origin.x := count in f(origin.z) end end"
    index, _ = frontend.analyse(Source(text))
    _, parameter = index.symbol_at(text.rindex("count"))
    assert (parameter.kind, str(parameter.type), parameter.parent.name) == ("parameter", "int", "f")
    assert len(index.occurrences(parameter)) == 2
    assert str(parameter.parent.type) == "(count: int)"
    assert len(index.occurrences(index.symbol_at(text.rindex("x :="))[1])) == 3
    assert [field.name for field in index.fields_at(text.rindex("z"))] == ["x", "y"]
    assert str(index.type_at(text.rindex("origin"))[1]) == "point"
    visible = index.visible_at(text.rindex("origin"))
    assert {"f", "count", "print", "point"} <= {symbol.name for symbol in visible}
    assert parameter not in visible
