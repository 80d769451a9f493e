import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.environment import ROOT, tool
from tests.explorer.samples import DANGLING_ELSE, EXPRESSIONS, LISTS, data_of


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("", 2, "either a FILE or --regex"),
        ("e.bnf --regex a", 2, "either a FILE or --regex"),
        ("e.bnf --heap", 2, "--heap does not apply to a grammar"),
        ("e.bnf -O1", 2, "-O does not apply to a grammar"),
        ("p.cb --method slr", 2, "--method does not apply to a program"),
        ("--regex a --input bad.txt", 2, "--input does not apply to a regular expression"),
        ("p.cb --input bad.txt", 2, "only with --heap"),
        ("p.cb --heap-words 7", 2, "must be even"),
        ("e.bnf --lexer e.bnf", 2, "--lexer needs --input"),
        ("- --heap --input -", 2, "only one file can be standard input"),
        ("bad.txt", 1, "cannot tell what bad.txt is"),
        ("absent.cb", 1, "absent.cb"),
        ("wrong.cb", 1, "wrong.cb:1:27: error"),
        ("--regex (a", 1, "error"),
        ("e.bnf --input bad.txt", 1, "bad.txt:1:6: error"),
    ],
)
def test_a_refusal_keeps_the_old_page(cli, arguments, status, message):
    files = {"e.bnf": EXPRESSIONS, "p.cb": LISTS, "bad.txt": "id + ?", "page.html": "old"}
    for name, text in (files | {"wrong.cb": "fn main() -> int { return x; }"}).items():
        Path(name).write_text(text)
    ran = cli("explore", *arguments.split(), "-o", "page.html")
    assert (ran.status, ran.out) == (status, "")
    assert message in ran.err
    assert Path("page.html").read_text() == "old"


def test_the_page_never_replaces_an_input(cli):
    Path("e.bnf").write_text(EXPRESSIONS)
    assert cli("explore", "e.bnf", "-o", "e.bnf").status == 2
    assert Path("e.bnf").read_text() == EXPRESSIONS


def test_without_graphviz_it_names_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    ran = cli("explore", "--regex", "a", "-o", "page.html")
    assert ran.status == 1
    assert "needs pygraphviz" in ran.err and "viz" in ran.err.replace("pygraphviz", "")


@pytest.mark.parametrize(
    "arguments",
    ["--regex (ab|[a-c]x)*y+", "s.bnf --input s.txt", "p.cb --heap --registers 3"],
)
def test_the_page_does_not_depend_on_the_hash_seed(arguments):
    tool("cc")
    for name, text in {"s.bnf": DANGLING_ELSE, "s.txt": "if c then x", "p.cb": LISTS}.items():
        Path(name).write_text(text)
    command = [sys.executable, "-m", "dragonet", "explore", *arguments.split(), "-o", "-"]
    first, second = (
        subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"
    )
    assert first.startswith(b"<!doctype html>")
    assert first == second


@pytest.mark.parametrize(
    ("options", "present", "absent"),
    [
        (["-O0", "--target", "aarch64"], "x30", "%rax"),
        (["--target", "llvm"], "define ", "%rax"),
    ],
)
def test_the_options_reach_the_back_end(explore, options, present, absent):
    data = data_of(explore("p.cb", *options, files={"p.cb": LISTS}))
    code = "\n".join(text for text, _ in data["assembly"])
    assert present in code and absent not in code
    assert (data["ssa"]["steps"] == ["construction", "lowering"]) == ("-O0" in options)


def test_a_page_does_not_depend_on_where_or_how_its_program_was_saved(explore):
    plain = data_of(explore("p.cb", files={"p.cb": LISTS}))
    Path("elsewhere.cb").write_text(LISTS, encoding="utf-16", newline="\r\n")
    assert data_of(explore("elsewhere.cb")) == plain


def test_every_asset_is_in_some_page(explore):
    files = {"e.bnf": EXPRESSIONS, "p.cb": LISTS}
    subjects = (["e.bnf"], ["p.cb"], ["--regex", "a"])
    pages = "".join(explore(*each, files=files).read_text(encoding="utf-8") for each in subjects)
    for asset in (ROOT / "src/dragonet/explorer/assets").iterdir():
        assert asset.read_text(encoding="utf-8").partition("\n")[0] in pages, asset.name
