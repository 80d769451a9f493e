"""Builds one grammar with Bison and with Dragonet, to compare what the two programs do."""

import subprocess

from dragonet.cli.exit_status import exit_status
from dragonet.cli.yacc import command
from tests.environment import tool

STRICT = ["-Wall", "-Wextra", "-Werror"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def yacc(*arguments):
    return exit_status(command, "dragonet-yacc", list(map(str, arguments)))


def build_both(folder, text, flags=(), c_flags=()):
    """Our program and Bison's. Ours must compile without a warning, as C++ too."""
    grammar, ours, theirs = folder / "g.y", folder / "ours", folder / "theirs"
    grammar.write_text(text)
    assert yacc("-Wnone", *flags, grammar, "-o", f"{ours}.c") == 0
    subprocess.run([tool("bison"), "-Wnone", *flags, grammar, "-o", f"{theirs}.c"], check=True)
    subprocess.run([tool("gcc"), *STRICT, *c_flags, f"{ours}.c", "-o", ours], check=True)
    subprocess.run([tool("g++"), *STRICT, "-fsyntax-only", "-xc++", f"{ours}.c"], check=True)
    subprocess.run([tool("gcc"), "-w", f"{theirs}.c", "-o", theirs], check=True)
    return ours, theirs


def run(program, text, *arguments):
    done = subprocess.run(
        [program, *arguments], input=text, capture_output=True, text=True, timeout=60
    )
    return done.stdout.splitlines(), done.stderr.splitlines(), done.returncode
