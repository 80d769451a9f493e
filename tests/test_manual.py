"""Every example in the README and under docs/ does what the page says.

A `pycon` block is a doctest. In a `console` block, each `$ ` line runs in a shell and must print
what follows it, where `...` stands for anything. A block directly after `<!-- file: NAME -->` is
first written to that file, and any other `python` block is run. The blocks of a page share one
folder and one namespace.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.environment import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:^<!-- file: (\S+) -->\n+)?^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
LENIENCE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_commands(block):
    for command, expected in COMMAND.findall(block):
        done = subprocess.run(
            command,
            shell=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )
        matches = doctest.OutputChecker().check_output(expected, done.stdout, LENIENCE)
        assert matches, f"$ {command}\n{done.stdout}\nbut the page says\n{expected}"


def run_doctest(block, names, page):
    test = doctest.DocTestParser().get_doctest(block, {}, page.name, str(page), 0)
    test.globs = names
    assert doctest.DocTestRunner(optionflags=LENIENCE).run(test, clear_globs=False).failed == 0


@every_page
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    names = {"__name__": "manual"}
    for name, language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            Path(name).write_text(block, encoding="utf-8")
        elif language == "console":
            run_commands(block)
        elif language == "pycon":
            run_doctest(block, names, page)
        elif language == "python":
            exec(compile(block, str(page), "exec"), names)


@every_page
def test_links(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


ALGORITHMS = (ROOT / "docs" / "algorithms.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", sorted(set(re.findall(r"\| `(.*)` \|$", ALGORITHMS, re.M))))
def test_the_command_that_shows_an_algorithm(command, cli, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    for name, _, block in BLOCK.findall(ALGORITHMS):
        Path(name).write_text(block, encoding="utf-8")
    status, out, err = cli(*shlex.split(command.replace("\\|", "|")))
    assert status == 0, err
    assert out or command.startswith(("check", "explore"))
