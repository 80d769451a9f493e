"""Building one program with our generators and with OCaml's own."""

import subprocess
from importlib import import_module

from dragonet.cli.exit_status import exit_status
from tests.environment import tool


def ours(name, *arguments):
    command = import_module(f"dragonet.cli.{name}").command
    return exit_status(command, f"dragonet-{name}", list(map(str, arguments)))


def theirs(name, *arguments):
    return subprocess.run([tool(name), *arguments], capture_output=True, timeout=60).returncode


def compile_with(generate, folder, files, *flags):
    """`files` are in the order of linking."""
    folder.mkdir()
    modules = []
    for name, text in files.items():
        path = folder / name
        path.write_bytes(text.encode("utf-8", "surrogateescape"))
        if path.suffix != ".ml":
            assert generate({".mll": "ocamllex", ".mly": "ocamlyacc"}[path.suffix], "-q", path) == 0
        modules += [f"{path.stem}.mli"] * (path.suffix == ".mly") + [f"{path.stem}.ml"]
    command = [tool("ocamlc"), *flags, "-o", "program", *modules]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)


def run_both(tmp_path, files, text=b"", flags=()):
    """The output, once it is seen that output, errors and status are the same."""
    results = []
    for generate in ours, theirs:
        folder = tmp_path / generate.__name__
        compiled = compile_with(generate, folder, files, *flags)
        assert compiled.returncode == 0, compiled.stderr
        done = subprocess.run([folder / "program"], input=text, capture_output=True, timeout=60)
        results.append((done.stdout.decode("latin-1").splitlines(), done.stderr, done.returncode))
    assert results[0] == results[1]
    return results[0][0]
