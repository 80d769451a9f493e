"""Building one lex file with Flex and with dragonet-lex, to compare what the programs do."""

import subprocess
from contextlib import chdir

from dragonet.cli.exit_status import exit_status
from dragonet.cli.flex import command
from tests.environment import tool

STRICT = ["-Wall", "-Wextra", "-Werror"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def lex(folder, *arguments):
    with chdir(folder):
        return exit_status(command, "dragonet-lex", list(arguments))


def call(folder, name, *arguments):
    done = subprocess.run([tool(name), *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def build_both(folder, text, flags=(), c_flags=()):
    """Make the programs `ours` and `theirs`."""
    (folder / "scan.l").write_bytes(text if isinstance(text, bytes) else text.encode())
    assert lex(folder, *flags, "-o", "ours.c", "scan.l") == 0
    call(folder, "gcc", *STRICT, *SANITIZERS, *c_flags, "ours.c", "-o", "ours")
    call(folder, "flex", *flags, "-o", "theirs.c", "scan.l")
    call(folder, "gcc", "-w", *c_flags, "theirs.c", "-o", "theirs")


def run(folder, name, data):
    done = subprocess.run([folder / name], input=data, cwd=folder, capture_output=True, timeout=60)
    return done.stdout, done.stderr, done.returncode


def assert_same(folder, inputs):
    for data in inputs:
        expected = run(folder, "theirs", data)
        assert expected[2] >= 0, "the program must not crash under Flex"
        assert run(folder, "ours", data) == expected, data[:200]
