"""`dragonet-ocamllex`: a scanner in OCaml from an ocamllex file."""

import click

from dragonet import __version__
from dragonet.cli.output import refuse_overwrite, report
from dragonet.emit.c.writer import encoded, read_source
from dragonet.emit.ocaml.scanner import generate_scanner
from dragonet.support.files import write_file
from dragonet.support.wording import plural
from dragonet.text.errors import DragonetError
from dragonet.text.notations import require_readable

_BAD_INPUT = 3  # ocamllex's status


@click.command(context_settings={"help_option_names": ["-help", "--help", "-h"]})
@click.argument("path", metavar="FILE")
@click.option("-o", "output", metavar="FILE", help="Write this file, and not FILE.ml.")
@click.option("-q", "quiet", is_flag=True, help="Do not print the size of the automata.")
@click.option("-ml", is_flag=True, expose_value=False, help="Scan in OCaml, as is always done.")
@click.version_option(__version__, "-v", "-version", "--version")
@click.version_option(__version__, "-vnum", message="%(version)s", help="Show only its number.")
def command(path: str, output: str | None, quiet: bool) -> int:
    """Write a scanner for OCaml's Lexing module, as ocamllex does.

    \b
    Example:
      dragonet-ocamllex lexer.mll
    """
    output = output or path.removesuffix(".mll") + ".ml"
    refuse_overwrite(output, path)
    try:
        source = read_source(path)
        require_readable(source)
        scanner = generate_scanner(source, output, lambda warning: report([warning]))
    except DragonetError as error:
        report(error.diagnostics)
        return _BAD_INPUT
    write_file(output, encoded(scanner.text))
    if not quiet:
        print(f"{plural(scanner.states, 'state')}, {plural(scanner.transitions, 'transition')}")
    return 0
