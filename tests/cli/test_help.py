"""What the command line says of itself."""

import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import pytest

import dragonet
from dragonet import __version__
from dragonet.cli.main import COMMANDS, group

DRAGONET = Path(sys.executable).with_name("dragonet")


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_an_example(cli, name):
    status, out, _ = cli(name, "--help")
    assert status == 0
    assert f"dragonet {name}" in out.partition("Example")[2]


def test_the_summaries_of_the_commands_are_whole(cli):
    assert "..." not in cli("--help").out.partition("Commands:")[2]


def test_version(cli):
    assert cli("--version") == (0, f"dragonet, version {__version__}\n", "")


@pytest.mark.parametrize(
    ("name", "message"), [("rnu", "Did you mean 'run'?"), ("a.cb", "'dragonet run a.cb'")]
)
def test_a_wrong_command_gets_a_hint(cli, name, message):
    status, _, err = cli(name)
    assert status == 2
    assert message in err


def test_the_shell_completes_a_stage():
    asked = {"_DRAGONET_COMPLETE": "bash_complete", "COMP_WORDS": "dragonet show t"}
    out = subprocess.check_output([DRAGONET], env=os.environ | asked | {"COMP_CWORD": "2"})
    assert out.split() == [b"plain,tokens", b"plain,tiles"]


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_a_terminal_gets_colour_unless_told(no_color, coloured):
    screen, terminal = pty.openpty()
    env = os.environ | {"NO_COLOR": no_color, "TERM": "xterm"}
    subprocess.run([DRAGONET, "check", "absent.cb"], stderr=terminal, env=env)
    shown = os.read(screen, 4096)
    os.close(screen), os.close(terminal)
    assert b"cannot read absent.cb" in shown
    assert (b"\x1b[" in shown) == coloured


def test_every_command_that_a_message_quotes_has_its_options():
    quoted = [
        words.split()
        for path in Path(dragonet.__file__).parent.rglob("*.py")
        for words in re.findall(r"`dragonet ([a-z][^`\n]*)`", path.read_text())
    ]
    assert len(quoted) > 10
    for name, *words in quoted:
        options = {o for parameter in group.get_command(None, name).params for o in parameter.opts}
        assert {word for word in words if word.startswith("--")} <= options, name
