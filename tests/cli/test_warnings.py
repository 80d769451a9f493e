"""Warnings about programs that are valid."""

import subprocess
import textwrap

import pytest

from dragonet import Source
from dragonet.driver.units import Unit
from dragonet.languages import c_library
from tests.environment import tool

GETCHAR = """extern print_num: (int) -> int;
extern getchar: () -> int;
fn main() -> int { return print_num(getchar()); }"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.cb").write_text(GETCHAR)


def tiger(body):
    declarations = "type r = {f: int} type a = array of int var r := r {f = 1} var a := a[1] of 0"
    text = f"let {declarations} var x := 0 function f(): int = 1 in {body} end"
    return Unit(Source(text), "tig").diagnostics()


def advises_assignment(diagnostic):
    return any("':='" in note.message for note in diagnostic.notes)


@pytest.mark.parametrize(
    ("body", "found"),
    [
        ("x = 5; printi(x)", ["x = 5"]),
        ("r.f = 1; a[0] = 2; ()", ["r.f = 1", "a[0] = 2"]),
        ("x = 5", ["x = 5"]),
        ("(f(); x = 5); ()", ["x = 5"]),
        ("let in x = 5 end; ()", ["x = 5"]),
        ("if x then x = 1 else x = 2; ()", ["x = 1", "x = 2"]),
        ("while x do (x = 0; ())", ["x = 0"]),
        ("let function g(): int = (x = 1; x) in () end", ["x = 1"]),
        ("x = 1 | 2; ()", ["x = 1"]),
        ("x := x = 5; printi(x = 5); if x = 5 then ()", []),
        ("let function g(): int = (f(); x = 1) in () end", []),
        ("x = 0 & f(); ()", []),
        ("x < 5", []),
    ],
)
def test_a_comparison_in_the_place_of_an_assignment(body, found):
    warnings = tiger(body)
    assert [warning.span.text for warning in warnings] == found
    assert all(w.severity == "warning" and advises_assignment(w) for w in warnings)


@pytest.mark.parametrize("body", ["x < 5; ()", "f() = 1; ()"])
def test_an_unused_comparison_that_cannot_be_an_assignment(body):
    (warning,) = tiger(body)
    assert warning.severity == "warning"
    assert not advises_assignment(warning)


@pytest.mark.parametrize(
    "body",
    [
        "if x then x = 1",
        "while x do x = 1",
        "for i := 1 to 2 do (f(); x = i)",
        "let function g() = x = 1 in () end",
        "if x then x := 1 else x = 2; ()",
    ],
)
def test_a_comparison_where_no_value_may_be_gets_the_same_advice(body):
    error = tiger(body)[0]
    assert error.severity == "error"
    assert advises_assignment(error)


@pytest.mark.parametrize("command", ["check", "run", "build -o out"])
def test_a_warning_does_not_stop_a_command(cli, tmp_path, command):
    (tmp_path / "a.tig").write_text("let var x := 0 in x = 5; printi(x) end")
    status, _, err = cli(*command.split(), "a.tig")
    assert status == 0
    assert err.startswith("a.tig:1:19: warning: ")


@pytest.mark.parametrize(
    ("stage", "form"), [("source", "cb"), ("ast", "astj"), ("lir",) * 2, ("lirj",) * 2]
)
@pytest.mark.parametrize("command", ["check", "build -o out"])
def test_an_extern_that_returns_a_c_int(cli, command, stage, form):
    assert cli("show", stage, "a.cb", "-o", f"b.{form}").status == 0
    status, _, err = cli(*command.split(), f"b.{form}")
    assert status == 0
    assert err.count("warning: C's 'getchar' returns a 32-bit int") == 1


def test_the_way_round_a_c_int_works(cli, tmp_path):
    (warning,) = Unit(Source(GETCHAR), "cb").diagnostics()
    (tmp_path / "b.c").write_text(textwrap.dedent(warning.notes[0].message.partition("\n")[2]))
    (tmp_path / "b.cb").write_text(GETCHAR.replace("getchar", "getchar_long"))
    assert cli("build", "b.cb", "b.c", "-o", "out") == (0, "", "")
    assert subprocess.run("./out", input=b"", capture_output=True).stdout == b"-1\n"


def test_lir_is_told_to_declare_a_c_int(cli, tmp_path):
    text = cli("show", "lir", "a.cb").out
    (warning,) = Unit(Source(text), "lir").diagnostics()
    advice = warning.notes[0].message.removeprefix("declare it as ")
    (tmp_path / "b.lir").write_text(text.replace("getchar: () -> int", advice))
    assert cli("build", "b.lir", "-o", "out") == (0, "", "")
    assert subprocess.run("./out", input=b"", capture_output=True).stdout == b"-1\n"


def test_each_listed_function_is_in_its_header():
    lines = ["#define _GNU_SOURCE"]
    for name, header in c_library._HEADERS.items():
        lines += (f"#include <{header}>", f"void *address_of_{name} = {name};")
    subprocess.run(
        [tool("cc"), "-fsyntax-only", "-xc", "-"], input="\n".join(lines).encode(), check=True
    )
