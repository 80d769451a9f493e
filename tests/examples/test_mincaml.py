"""MinCaml prints what `ocamlopt` makes of the same text."""

import os
import subprocess
from importlib import import_module
from pathlib import Path

import pytest

from benchmarks.mincaml import PROGRAMS, build_with_ocaml
from dragonet import DragonetError, Source
from dragonet.driver.options import TARGETS
from dragonet.languages import registry
from dragonet.lsp import semantic_tokens
from dragonet.lsp.document import Document
from dragonet.lsp.file_types import file_type
from tests.environment import FULL, tool
from tests.running import STRESS, compiled, interpreted, native

PACKAGE = "mincaml"

NAMES = [f"v{number}" for number in range(12)]
CASES = {
    "order": """
        let rec say n = print_int n; n in
        let rec three a b c = a + b + c in
        let (a, b) = (say 1, say 2) in
        print_int (three (say 3) (say 4) (say 5) + say 6);
        print_int (-4611686018427387904); print_int 0; print_int (-10)""",
    "precedence": """
        let a = Array.make 2 0 in (* a (* nested *) comment *)
        if 1 < 2 && not (2 <= 1) || 1 / 0 = 0 then a.(0) <- 7 else a.(1) <- 8; print_int a.(0);
        if false then print_int 1; print_int (- 2 * 3 - -4 mod 3);
        let (x, y) = if true then (1, 2) else 3, 4 in print_int (x - y)""",
    "floats": """
        let nan = 0. /. 0. in
        let rec bit b = print_int (if b then 1 else 0) in
        bit (nan < 1.); bit (nan >= 1.); bit (nan = nan); bit (nan <> nan); bit (1. /. -0. < 0.);
        let rec show f = print_int (truncate (1e6 *. f (-2.5))) in
        show floor; show abs_float; show sin; show cos; show atan""",
    "closures": """
        let rec counter step =
          let count = Array.make 1 0 in
          let rec add n = count.(0) <- count.(0) + step * n in
          let rec repeat n =
            let rec again m = add m; repeat (m - 1) in
            if n = 0 then count.(0) else again n in
          (add, repeat) in
        let (add, repeat) = counter 2 in
        let (_, other) = counter 3 in
        add 100; print_int (repeat 4); print_newline (); print_int (other 4)""",
    "tail calls": f"""
        let next = let rec stop n x = x in Array.make 1 stop in
        let rec wide n {" ".join(NAMES)} x =
          if n = 0 then x +. float_of_int ({" + ".join(NAMES)}) else next.(0) (n - 1) (x +. 0.5) in
        let rec narrow n x = wide n {"n " * len(NAMES)} x in
        next.(0) <- narrow;
        print_int (truncate (narrow 5000 0.))""",
}


def printed_by_ocaml(path, folder):
    tool("ocamlopt")
    return subprocess.check_output([build_with_ocaml(path, folder)], text=True)


def test_the_commands_take_it_once_it_is_installed(installed):
    program = "programs/newton.ml"
    assert installed("run", program).stdout == "1259921\n"
    assert "fn ml.derivative(" in installed("show", "lir", program).stdout
    assert installed("explore", program, "-o", "page.html").returncode == 0


@pytest.mark.parametrize("name", CASES)
def test_it_agrees_with_ocaml(lower, name, tmp_path):
    (tmp_path / "t.ml").write_text(CASES[name])
    expected, program = (printed_by_ocaml(tmp_path / "t.ml", tmp_path), 0, ""), lower(CASES[name])
    assert interpreted(program) == expected
    for target in TARGETS:
        for level in (0, 2) if FULL else (2,):
            with compiled(program, target=target, level=level) as run:
                assert run() == run(env=STRESS) == expected, (target, level)


@pytest.mark.parametrize("path", PROGRAMS if FULL else PROGRAMS[:1], ids=lambda path: path.stem)
def test_the_benchmarks_agree_with_ocaml(lower, path, tmp_path):
    assert native(lower(path.read_text())).out == printed_by_ocaml(path, tmp_path)


@pytest.mark.parametrize("target", TARGETS)
def test_the_programs_of_its_own_repository(lower, target, tmp_path):
    folder = Path(os.environ.get("DRAGONET_GRAMMARS", "/nowhere"), "esumii/min-caml")
    paths = [
        *folder.glob("test/*.ml"),
        *folder.glob("test/x86/*.ml"),
        *folder.glob("shootout/*.ml"),
    ]
    if not paths:
        pytest.skip("DRAGONET_GRAMMARS names no folder with esumii/min-caml")
    for path in sorted(paths):
        outcome = native(lower(Source.read(path).text), target=target)
        assert outcome == (printed_by_ocaml(path, tmp_path), 0, ""), path


@pytest.mark.parametrize("level", [0, 2])
def test_tail_calls_take_no_stack(lower, level):
    program = lower(CASES["tail calls"].replace("5000", "40000000"))
    assert native(program, level=level) == ("20000000", 0, "")


def test_input_and_standard_error(lower):
    text = "prerr_int (read_int ()); prerr_byte 32; prerr_float (read_float ()); print_byte 65"
    assert native(lower(text), b"-12\n2.5\n") == ("A", 0, "-12 2.5")


def test_depth(lower):
    nested = "let x = " + "(" * 3000 + "1" + ", 2)" * 3000 + " in "
    text = nested + "let n = 0 in " + "let n = n + 1 in " * 3000 + "print_int n"
    assert interpreted(lower(text)).out == "3000"


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("print_int 1.5", "1:11: error: this has type float, where int is expected"),
        ("print_itn 1", "1:1: error: 'print_itn' is not defined; did you mean 'print_int'"),
        ("let rec f x y = x + y in print_int (f 1)", "takes all its arguments at once"),
        ("let rec f x = f in ()", "1:15: error: this has type _ -> _, where _ is expected"),
        ("if (1, 2) = (1, 2) then ()", r"values of type int \* int cannot be compared"),
        ("print_int 9223372036854775807", "too large for an int"),
        ("1", "this has type int, where unit is expected"),
        ("() (* (* *)", "1:4: error"),
    ],
)
def test_errors(lower, text, error):
    with pytest.raises(DragonetError, match=error):
        lower(text)


@pytest.mark.usefixtures("lower")
def test_an_editor_gets_types_uses_and_every_error():
    text = "let rec twice x = x +. x in print_int (twice 1); nothing"
    index, errors = import_module(PACKAGE).analyse(Source(text))
    _, twice = index.symbol_at(text.rindex("twice"))
    assert (str(twice.type), len(index.occurrences(twice))) == ("float -> float", 2)
    assert [error.span.text for error in errors] == ["1", "twice 1", "nothing"]


@pytest.mark.usefixtures("lower")
@pytest.mark.parametrize(
    ("text", "colours"),
    [
        ("let x = 1.5 in\nprint_int x", "keyword variable number keyword function variable"),
        ("if (**) $ x then 1", "keyword comment comment keyword number"),
        ("1 (* let", "number comment comment"),
    ],
)
def test_an_editor_gets_colours_from_the_parser(monkeypatch, text, colours):
    monkeypatch.setattr(registry, "language_of", lambda form: import_module(PACKAGE))
    document = Document("file:///a.ml", text, file_type("a.ml", None), "utf-16")
    numbers = semantic_tokens.colours(document, None).data[3::5]
    assert [semantic_tokens.LEGEND.token_types[number] for number in numbers] == colours.split()
