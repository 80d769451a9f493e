"""`dragonet rewrite`: transform a grammar, or write it in another notation."""

import click

from dragonet.cli.output import emit, refuse_overwrite, report
from dragonet.grammar.reading import notation_of, read_grammar
from dragonet.grammar.rewriting.steps import STEPS, rewrite
from dragonet.grammar.writing import WRITERS, omissions, write_grammar
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.source import Source

_STEP_LINES = "".join(f"\n  {name:16}{step.summary}" for name, step in STEPS.items())
_EPILOG = f"""\b
Steps:{_STEP_LINES}

\b
Examples:
  dragonet rewrite expr.bnf left-recursion left-factor
  dragonet rewrite parser.y -o parser.ebnf"""


@click.command("rewrite", epilog=_EPILOG)
@click.argument("path", metavar="GRAMMAR")
@click.argument("steps", metavar="[STEP]...", nargs=-1, type=click.Choice(list(STEPS)))
@click.option(
    "--to",
    "notation",
    type=click.Choice(list(WRITERS)),
    help="The notation to write. The default is that of FILE, or else of GRAMMAR.",
)
@click.option("-o", "--output", metavar="FILE", help="Write to FILE.")
def command(path: str, steps: tuple[str, ...], notation: str | None, output: str | None) -> None:
    """Rewrite a grammar, keeping its language, or change its notation."""
    refuse_overwrite(output, path)
    grammar = original = read_grammar(Source.read(path))
    notation = notation or notation_of(output or "", default=grammar.notation)
    if notation == "mly":
        notation = "y"
    if notation != "ebnf" and not all(STEPS[step].keeps_precedence for step in steps):
        # Else brackets would be expanded last, and could bring back what a step has removed.
        grammar = rewrite(grammar, "bnf")
    for step in steps:
        if grammar.levels and not STEPS[step].keeps_precedence:
            message = f"after {step}, precedence may not settle the same conflicts"
            remedy = Note("run the step `precedence` before it")
            report([Diagnostic(message, grammar.levels[0].span, (remedy,), "warning")])
        grammar = rewrite(grammar, step)
    text = write_grammar(grammar, notation)
    if left_out := list(omissions(original._replace(levels=grammar.levels), notation)):
        report([Diagnostic(f"the result leaves out {'; '.join(left_out)}", severity="warning")])
    emit(text, output)
