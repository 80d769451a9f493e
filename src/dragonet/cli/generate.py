"""`dragonet generate`: write a parser or a scanner as a module that stands alone."""

import click

from dragonet.cli.endings import require_ending
from dragonet.cli.file_types import lexer_option
from dragonet.cli.output import emit, progress, refuse_overwrite, report
from dragonet.emit.python.descent import descent_module
from dragonet.emit.python.parser import lr_module
from dragonet.emit.python.scanner import scanner_source
from dragonet.grammar.reading import is_lexer
from dragonet.lexer.reading import read_rule_set
from dragonet.lexer.tables.checks import unfollowed_warnings
from dragonet.parser.methods import LR_METHODS
from dragonet.parser.specification import Specification
from dragonet.text.source import Source

_EXAMPLES = """\b
Examples:
  dragonet generate json.ebnf -o json_parser.py
  dragonet generate pl0.ebnf --method ll1 -o pl0_parser.py
  dragonet generate calc.y --lexer calc.l -o calc_parser.py
  dragonet generate calc.l --scanner direct -o calc_scanner.py"""


@click.command("generate", epilog=_EXAMPLES)
@click.argument("path", metavar="GRAMMAR")
@click.option(
    "--method",
    type=click.Choice([*LR_METHODS, "ll1"]),
    help="The default is lalr; ll1 is recursive descent.",
)
@lexer_option
@click.option(
    "--scanner",
    type=click.Choice(["table", "direct"]),
    help="Write only a scanner, driven by a table or coded directly. A file of tokens implies it.",
)
@click.option("-o", "--output", metavar="FILE", help="Write to FILE.")
def command(
    path: str, method: str | None, lexer: str | None, scanner: str | None, output: str | None
) -> None:
    """Write a parser or a scanner as a Python module.

    The module needs only the standard library.
    """
    refuse_overwrite(output, path, lexer)
    require_ending(output, "Python")
    source = Source.read(path)
    if scanner or is_lexer(source):
        if method or lexer:
            raise click.UsageError("--method and --lexer are for a parser, and this is a scanner")
        rule_set = read_rule_set(source)
        report(unfollowed_warnings(rule_set))
        text = scanner_source(rule_set, direct=scanner == "direct", name=source.name)
    else:
        rules = None if lexer is None else Source.read(lexer)
        parser = Specification(source, None, method or "lalr", rules)
        with progress() as tell:
            text = descent_module(parser) if method == "ll1" else lr_module(parser, tell)
    emit(text, output)
