"""`dragonet parse`: the tree of an input, by any method, and how it was found."""

import math
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from dragonet.cli import automata
from dragonet.cli.file_types import lexer_option
from dragonet.cli.output import print_table, progress, refuse_overwrite, report
from dragonet.grammar.model import Grammar
from dragonet.grammar.notations.bnf.warnings import likely_mistakes
from dragonet.grammar.reading import read_grammar
from dragonet.parser.api import Parser
from dragonet.parser.methods import GENERAL_METHODS
from dragonet.parser.trees.tree import Tree, caption
from dragonet.support.terminal import visible
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import ParseError
from dragonet.text.notations import notation_of
from dragonet.text.source import Source

if TYPE_CHECKING:
    from dragonet.parser.engines.general import Trees

_EPILOG = """\b
Examples:
  dragonet parse json.ebnf data.json
  echo 'id - num * id' | dragonet parse expr.bnf - --method slr --trace
  dragonet parse calc.y input.txt --lexer calc.l -o tree.svg
  dragonet parse sums.ebnf input.txt --method earley --count"""
_ADVICE = "parse a shorter input"  # if a picture is too large


class _Options(NamedTuple):
    method: str
    lexer: str | None
    start: str | None
    trace: bool
    derivation: str | None
    recover: bool
    counting: bool
    trees: int | None
    forest: bool
    form: str | None
    output: str | None


@click.command("parse", epilog=_EPILOG)
@click.argument("grammar_path", metavar="GRAMMAR")
@click.argument("input_path", metavar="INPUT")
@automata.method_option
@lexer_option
@click.option("--start", metavar="RULE", help="Begin at another of the grammar's start rules.")
@click.option("--trace", is_flag=True, help="Print the stack, input and action of each step too.")
@click.option(
    "--derivation",
    type=click.Choice(["leftmost", "rightmost"]),
    help="Print a derivation, not the tree.",
)
@click.option("--recover", is_flag=True, help="Go on after errors, and report them all.")
@click.option("--count", "counting", is_flag=True, help="Print the number of trees.")
@click.option("--trees", metavar="N", type=click.IntRange(1, 10**9), help="Print up to N trees.")
@click.option("--forest", is_flag=True, help="Draw the shared forest of all trees.")
@automata.format_option
@automata.output_option
def command(grammar_path: str, input_path: str, **given: Any) -> int:
    """Parse a file, and print its tree.

    --count, --trees and --forest are for the methods glr, earley and cyk.
    """
    options = _Options(**given)
    options = options._replace(form=automata.picture_format(options.form, options.output))
    paths = [path for path in (grammar_path, input_path, options.lexer) if path is not None]
    _check(options, paths)
    grammar, source, *lexer = map(Source.read, paths)
    chosen = [options.start] if options.start and notation_of(grammar.name) == "lark" else []
    with progress() as tell:
        rules = lexer[0] if lexer else None
        parser = Parser(grammar, options.method, lexer=rules, start=chosen, progress=tell)
    if (
        options.start
        and not chosen
        and options.start not in (starts := read_grammar(grammar).starts)
    ):
        raise click.BadParameter(f"the start rules are {', '.join(starts)}", param_hint="--start")
    try:
        return _parse(parser, grammar, source, options)
    except ParseError as error:
        remarks = _about_tokens(read_grammar(grammar, None, chosen), lexer)
        raise ParseError([*error.diagnostics, *remarks]) from None


def _parse(parser: Parser, grammar: Source, source: Source, options: _Options) -> int:
    if options.trace or options.derivation:
        _demonstrate(parser, grammar, source, options)
    if options.method in GENERAL_METHODS:
        _show_forest(parser.forest(source, start=options.start), options)
    elif options.recover:
        tree, errors = parser.parse(source, start=options.start, recover=True)
        _show(tree, options)
        report(errors)
        return 1 if errors else 0
    elif not options.derivation:
        _show(parser.parse(source, start=options.start), options)
    return 0


def _about_tokens(grammar: Grammar, lexers: list[Source]) -> Iterator[Diagnostic]:
    """Why the tokens may not be those that the user expects."""
    if not lexers and grammar.notation in ("y", "mly"):
        remark = "without --lexer, the input is the names of tokens, apart by spaces"
        yield Diagnostic(remark, severity="note")
    yield from likely_mistakes(grammar)


def _check(options: _Options, paths: list[str]) -> None:
    general = options.method in GENERAL_METHODS
    of_forest = [options.counting, options.trees, options.forest]
    as_text = [options.trace, options.derivation, options.counting, options.trees]
    faults = {
        "only one file can be standard input": paths.count("-") > 1,
        "--count, --trees and --forest need glr, earley or cyk": any(of_forest) and not general,
        "--recover needs an LR method or ll1": options.recover and general,
        "--recover shows no steps": options.recover and (options.trace or options.derivation),
        "--forest needs -o, or --format dot or svg": options.forest and not options.form,
        "only one tree, or the forest, can be drawn": options.form and any(as_text),
    }
    for message, is_so in faults.items():
        if is_so:
            raise click.UsageError(message)
    refuse_overwrite(options.output, *paths)


def _show_forest(trees: "Trees[Any]", options: _Options) -> None:
    if options.counting:
        print(_spell(trees.count()))
    for number, tree in enumerate(islice(trees, options.trees or 0)):
        print(end="\n" if number else "")
        _show(tree, options)
    if options.forest and options.form:
        automata.emit_picture(trees.picture(), options.form, options.output, _ADVICE)
    if options.counting or options.trees or options.forest:
        return
    if not options.derivation:
        _show(next(iter(trees)), options)
    if ambiguity := trees.ambiguity():
        note = f"the input has {_spell(trees.count())} trees; the first is shown (see --trees)"
        report([ambiguity._replace(notes=(Note(note),))])


def _spell(count: int | float) -> str:
    # `str` refuses an int of more than 4,300 digits.
    return "infinitely many" if count == math.inf else f"{Decimal(count):f}"


def _show(tree: object, options: _Options) -> None:
    if options.form:
        whole = tree if isinstance(tree, Tree) else Tree(caption(tree))
        automata.emit_picture(whole.picture(), options.form, options.output, _ADVICE)
    else:
        text = tree.pretty() if isinstance(tree, Tree) else caption(tree)
        print("\n".join(map(visible, text.split("\n"))))


def _demonstrate(parser: Parser, grammar: Source, source: Source, options: _Options) -> None:
    from dragonet.views.parses import TracedParse

    traced = TracedParse(parser, grammar, source, options.start)
    if options.trace:
        print_table(traced.trace())
        print(flush=True)
    if options.derivation:
        forms = traced.derivation(leftmost=options.derivation == "leftmost")
        print("  " + "\n⇒ ".join(map(visible, forms)))
