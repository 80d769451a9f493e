"""The manual's recipe for adding a language, followed with real entry points."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from types import SimpleNamespace

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from dragonet.cli.exit_status import INTERNAL_ERROR
from dragonet.languages import registry
from dragonet.lsp import completion, editing, semantic_tokens
from dragonet.lsp.document import Document
from dragonet.lsp.file_types import file_type
from tests.environment import ROOT, tool

EXAMPLE = ROOT / "examples/own_language"
LEAST = """
from dragonet import lir
name, endings = "Least", [".least"]
def parse(source): return source.text
def lower(text):
    builder = lir.Builder()
    builder.function("main").return_(int(text))
    return builder.finish()
"""


def entry_points(folder):
    project = tomllib.loads((folder / "pyproject.toml").read_text())["project"]
    return project["entry-points"][registry.GROUP]


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Sprout is installed, and `install(name, text)` adds a distribution of one module."""
    modules = ["sprout"]

    def add(name, text):
        (tmp_path / f"{name}.py").write_text(text)
        (info := tmp_path / f"{name}-1.0.dist-info").mkdir()
        (info / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[{registry.GROUP}]\n{name} = {name}\n")
        modules.append(name)
        return info

    (module,) = entry_points(EXAMPLE).values()
    add(module, (EXAMPLE / f"{module}.py").read_text())
    shutil.copy(EXAMPLE / "sprout.py", tmp_path)
    files = {"a.sprout": "print 6 * 7;", "bad.sprout": "print x;", "a.least": "3", "a.tig": "1"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    registry._plug_ins.cache_clear()
    yield add
    registry._plug_ins.cache_clear()
    for name in modules:
        sys.modules.pop(name, None)


def test_the_bundled_languages_are_our_entry_points():
    assert tuple(entry_points(ROOT).values()) == registry.BUNDLED


def test_a_bundled_language_needs_no_metadata_and_no_other_language(install):
    script = """if True:
        import sys
        from dragonet.cli.main import group
        group("show lir --as tig a.tig -o a.out".split(), standalone_mode=False)
        print(*sys.modules)"""
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert os.path.getsize("a.out")
    assert not loaded & {"importlib.metadata", "dragonet.languages.cflat.syntax", "pygments"}


def test_a_plug_in_is_run_checked_and_shown(cli, install):
    assert cli("run", "--interpret", "a.sprout") == (0, "42\n", "")
    assert cli("check", "a.sprout") == (0, "", "")
    status, _, err = cli("check", "bad.sprout")
    assert status == 1 and "bad.sprout:1:7: error: 'x' is not defined" in err
    assert "1:7     NUMBER 6" in cli("show", "tokens", "a.sprout").out
    shutil.copy("a.sprout", "a.txt")
    assert "print_num" in cli("show", "asm", "--as", "sprout", "a.txt").out
    assert "dragonet run a.sprout" in cli("a.sprout").err
    assert "stands for Sprout" in cli("show", "lir", "a.tig", "-o", "a.sprout").err


def test_a_parse_tree_is_shown_without_a_member_for_it(cli, install, tmp_path):
    (statement,) = json.loads(cli("show", "ast", "a.sprout").out)["children"]
    six, times, _ = statement["children"][0]["children"]
    assert six == {"rule": "number", "children": [{"kind": "NUMBER", "text": "6"}]}
    assert (statement["rule"], times["text"]) == ("print", "*")
    (tmp_path / "deep.sprout").write_text("print 1" + " + 1" * 3000 + ";")
    assert cli("show", "ast", "deep.sprout").out.count("NUMBER") == 3001


def test_a_plug_in_is_built(cli, install):
    tool("cc")
    assert cli("build", "a.sprout", "-o", "a").status == 0
    assert subprocess.check_output(["./a"]) == b"42\n"


def test_a_plug_in_is_explored(cli, install):
    pytest.importorskip("pygraphviz")
    install("least", LEAST)
    for name, has_tree in (("a.sprout", True), ("a.least", False)):
        status, page, _ = cli("explore", name, "-o", "-")
        assert status == 0 and ('"tree":' in page) == has_tree


@pytest.mark.parametrize("command", ["run", "build", "check", "show", "explore", "lsp"])
def test_the_help_names_a_plug_in(cli, install, command):
    assert "sprout" in cli(command, "--help").out


@pytest.mark.parametrize(
    "command", ["fmt", "show tokens", "show ast", "show source", "show frames"]
)
def test_a_command_says_what_a_language_lacks(cli, install, command):
    install("least", LEAST)
    status, _, err = cli(*command.split(), "a.least")
    assert status == 1 and "a .least file has no " in err


def test_optional_members_are_used(cli, install, tmp_path):
    more = "endings = ['.least', '.ml']\nto_source = str\nmax_words = 2\n"
    install("least", LEAST + more + "def format_source(source): return source.text + '\\n'")
    assert cli("fmt", "a.least").status == 0
    assert "least" in cli("fmt", "--help").out
    assert cli("show", "source", "a.least", "-o", "a.ml").status == 0
    assert (tmp_path / "a.ml").read_text() == "3\n"
    (tmp_path / "a.ml").write_text("1 2 3")
    assert "limit of 2 words" in cli("check", "a.ml").err


def test_the_server_takes_a_plug_in(install):
    assert file_type("untitled:1", "sprout").form == "sprout"
    document = Document("file:///a.sprout", "print x;", file_type("a.sprout", None), "utf-16")
    assert [found.span.text for found in document.diagnostics] == ["x"]
    params = SimpleNamespace(position=types.Position(0, 7))
    assert completion.complete(document, params) == []
    assert semantic_tokens.colours(document, params).data[:3] == [0, 0, len("print")]
    with pytest.raises(JsonRpcException, match="has no formatter"):
        editing.format_document(Document("a", "print 1;", document.file_type, "utf-16"), params)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("import absent_module", "is left out: ModuleNotFoundError"),
        ("print('noise'); raise SystemExit(3)", "is left out: SystemExit"),
        ("name = 'x'", "it has no `endings`, `parse`, `lower`"),
        (LEAST + "endings = '.least'", "its endings must be a list"),
        (LEAST + "endings = ['.tig']", "the ending .tig, which belongs to Tiger"),
        (LEAST + "endings = ['.y']", "the ending .y, which belongs to yacc"),
        (LEAST + "endings = ['.sprout']", "the ending .sprout, which belongs to Sprout"),
    ],
)
def test_a_wrong_plug_in_breaks_no_other(cli, install, text, message):
    install("wrong", text)
    status, out, err = cli("run", "--interpret", "a.sprout")
    assert (status, out) == (0, "42\n")
    assert "warning: the language 'wrong'" in err and message in err
    assert cli("check", "a.tig") == (0, "", "")


def test_damaged_metadata_breaks_no_other(cli, install):
    (install("wrong", "") / "entry_points.txt").write_text("[group]\nno equals sign\n")
    status, _, err = cli("check", "a.sprout")
    assert status == 0 and "the entry points of wrong cannot be read" in err


@pytest.mark.parametrize("body", ["1 / 0", "None"])
def test_a_plug_in_takes_the_blame_for_its_fault(cli, install, monkeypatch, body):
    install("least", LEAST + f"def lower(text): return {body}")
    monkeypatch.delenv("DRAGONET_TRACEBACK")
    status, _, err = cli("run", "a.least")
    assert status == INTERNAL_ERROR and "`lower` of the language Least failed" in err


def test_the_lir_of_a_plug_in_is_verified(cli, install):
    install("least", LEAST + "def lower(text): return lir.Program()")
    assert "has no function 'main'" in cli("run", "a.least").err
