"""`dragonet-ocamlyacc`: a parser in OCaml from an ocamlyacc file."""

from os.path import splitext

import click

from dragonet import __version__
from dragonet.cli.output import refuse_overwrite, report
from dragonet.emit.c.writer import encoded, read_source
from dragonet.emit.ocaml.parser import generate_parser
from dragonet.support.files import write_files


@click.command(context_settings={"help_option_names": ["-help", "--help", "-h"]})
@click.argument("path", metavar="FILE")
@click.option("-b", "prefix", metavar="PREFIX", help="Write PREFIX.ml and PREFIX.mli.")
@click.option("-v", "verbose", is_flag=True, help="Also describe the states, in a .output file.")
@click.option("-q", "quiet", is_flag=True, help="Do not print warnings.")
@click.option("--strict", is_flag=True, help="Refuse a grammar that has conflicts.")
@click.version_option(__version__, "-version", "--version")
@click.version_option(__version__, "-vnum", message="%(version)s", help="Show only its number.")
def command(path: str, prefix: str | None, verbose: bool, quiet: bool, strict: bool) -> None:
    """Write a parser for OCaml's Parsing module, as ocamlyacc does.

    \b
    Example:
      dragonet-ocamlyacc parser.mly
    """
    if path == "-" and not prefix:
        raise click.UsageError("standard input needs -b, to name the output")
    prefix = prefix or splitext(path)[0]
    parser = generate_parser(read_source(path), f"{prefix}.ml", strict=strict)
    files = {f"{prefix}.ml": parser.implementation, f"{prefix}.mli": parser.interface}
    if verbose:
        from dragonet.views.lr import state_text

        states = (state_text(parser.table, state) for state in range(len(parser.table.rows)))
        files[f"{prefix}.output"] = "\n\n".join(states) + "\n"
    for output in files:
        refuse_overwrite(output, path)
    if not quiet:
        report(parser.warnings)
    write_files({output: encoded(text) for output, text in files.items()})
