"""`dragonet rewrite`: transform a grammar, or write it in another notation."""

from collections.abc import Iterator

import click

from dragonet.cli.endings import require_ending
from dragonet.cli.output import emit, refuse_overwrite, report
from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.expansion import expand
from dragonet.grammar.model import Grammar
from dragonet.grammar.notations.bnf.warnings import likely_mistakes
from dragonet.grammar.reading import read_grammar
from dragonet.grammar.rewriting.steps import STEPS, rewrite
from dragonet.grammar.writing import omissions, write_grammar
from dragonet.parser.lr.builder import Builder
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.notations import NOTATIONS, notation_of, notations_with, writable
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
    type=click.Choice(notations_with("writer")),
    help="The notation to write. The default is that of FILE, or else of GRAMMAR.",
)
@click.option("-o", "--output", metavar="FILE", help="Write to FILE.")
def command(path: str, steps: tuple[str, ...], notation: str | None, output: str | None) -> None:
    """Rewrite a grammar, keeping its language, or change its notation."""
    refuse_overwrite(output, path)
    grammar = original = read_grammar(Source.read(path))
    report(likely_mistakes(grammar))
    notation = writable(notation or notation_of(output or "", "reader") or grammar.notation)
    require_ending(output, NOTATIONS[notation].title)
    if notation != "ebnf" and not all(STEPS[step].keeps_precedence for step in steps):
        # Else brackets would be expanded last, and could bring back what a step has removed.
        grammar = rewrite(grammar, "bnf")
    for step in steps:
        before, grammar = grammar, rewrite(grammar, step)
        report(_lost_precedence(before, grammar, step))
    text = write_grammar(grammar, notation)
    if left_out := list(omissions(original._replace(levels=grammar.levels), notation)):
        report([Diagnostic(f"the result leaves out {'; '.join(left_out)}", severity="warning")])
    emit(text, output)


def _lost_precedence(before: Grammar, after: Grammar, step: str) -> Iterator[Diagnostic]:
    if not before.levels:
        return
    if not STEPS[step].keeps_precedence:
        message = f"after {step}, precedence may not settle the same conflicts"
        note = "run the step `precedence` before it"
    elif step == "precedence" and _has_conflicts(after) and not _has_conflicts(before):
        message = "the rules that replace these levels are not LALR(1)"
        note = "`dragonet grammar` explains their conflicts"
    else:
        return
    yield Diagnostic(message, before.levels[0].span, (Note(note),), "warning")


def _has_conflicts(grammar: Grammar) -> bool:
    return not Builder(without_useless(expand(grammar))).table("lalr").is_as_declared
