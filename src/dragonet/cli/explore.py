"""`dragonet explore`: one page that shows every stage of a program, a grammar or a pattern."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any, NamedTuple

import click
from click.core import ParameterSource

from dragonet.cli.automata import method_option
from dragonet.cli.endings import require_ending
from dragonet.cli.file_types import Command, lexer_option, notation_endings
from dragonet.cli.output import emit, progress, refuse_overwrite
from dragonet.cli.program_options import FILE, code_options, form_option
from dragonet.driver.options import Options
from dragonet.driver.units import Unit
from dragonet.languages import registry
from dragonet.support.extras import MissingExtraError
from dragonet.text.errors import DragonetError
from dragonet.text.notations import notation_of
from dragonet.text.reading import read_bytes
from dragonet.text.source import Source

_EPILOG = """\b
Examples:
  dragonet explore examples/primes.cb -o primes.html
  dragonet explore lists.cb --heap -o heap.html
  dragonet explore expr.bnf --method slr --input sum.txt -o expr.html
  dragonet explore --regex '(a|b)*abb' -o regex.html"""

_MAX_HEAP_WORDS = 4096


class _Request(NamedTuple):
    file: str
    pattern: str
    ignore_case: bool
    input_path: str | None
    method: str
    lexer: str | None
    heap: bool
    heap_words: int | None
    form: str | None


_Progress = Callable[[str], None]


def _program(request: _Request, options: Options, tell: _Progress) -> str:
    from dragonet.explorer.heap import heap_data
    from dragonet.explorer.program import program_page

    heap = None
    if request.heap or request.heap_words:
        stdin = read_bytes(request.input_path) if request.input_path else b""
        heap = partial(heap_data, heap_words=request.heap_words, stdin=stdin)
    elif request.input_path:
        raise click.UsageError("a program is run, and reads --input, only with --heap")
    return program_page(Unit.read(request.file, request.form), options, heap, tell)


def _grammar(request: _Request, options: Options, tell: _Progress) -> str:
    from dragonet.explorer.grammar import grammar_page
    from dragonet.explorer.parse import parse_data
    from dragonet.grammar.reading import read_grammar
    from dragonet.parser.report import Report

    if request.lexer and not request.input_path:
        raise click.UsageError("--lexer needs --input")
    report = Report(read_grammar(Source.read(request.file)), request.method, tell)
    parse = None
    if request.input_path:
        lexer = Source.read(request.lexer) if request.lexer else None
        parse = parse_data(report, Source.read(request.input_path), lexer)
    return grammar_page(report, parse)


def _regex(request: _Request, options: Options, tell: _Progress) -> str:
    from dragonet.explorer.regex import regex_page
    from dragonet.regex.api import Regex

    return regex_page(Regex(request.pattern, ignore_case=request.ignore_case))


# For each subject, what makes its page, and the options that it takes.
_SUBJECTS = {
    "program": (_program, {"file", "input_path", "heap", "heap_words", "form", *Options._fields}),
    "grammar": (_grammar, {"file", "input_path", "method", "lexer"}),
    "regular expression": (_regex, {"pattern", "ignore_case"}),
}


@click.command("explore", cls=Command, epilog=_EPILOG)
@click.argument("file", type=FILE, required=False)
@click.option("-o", "page", metavar="PAGE", required=True, help="The HTML file to write, or -.")
@click.option("--regex", "pattern", metavar="PATTERN", help="Explore this, in place of a FILE.")
@click.option("-i", "--ignore-case", is_flag=True, help="Fold case in PATTERN.")
@click.option(
    "--input",
    "input_path",
    metavar="FILE",
    help="The text whose parse to step through, or the standard input of the --heap run.",
)
@method_option
@lexer_option
@click.option("--heap", is_flag=True, help="Run the program, and step through its collections.")
@click.option(
    "--heap-words",
    metavar="N",
    type=click.IntRange(2, _MAX_HEAP_WORDS),
    help="The size of the heap for --heap.  [default: one that makes the program collect]",
)
@code_options
@form_option
def command(page: str, **given: Any) -> None:
    """Show a program, a grammar or a pattern as a web page.

    FILE is a grammar ({grammars}) or a program: {programs}. The page is one file,
    and works offline.
    """
    request = _Request(**{name: given.pop(name) for name in _Request._fields})
    subject = _subject(request)
    make, accepted = _SUBJECTS[subject]
    _check(request, subject, accepted)
    refuse_overwrite(page, request.file, request.input_path, request.lexer)
    require_ending(page, "HTML")
    if not find_spec("pygraphviz"):
        raise MissingExtraError("dragonet explore", "pygraphviz", "viz")
    with progress() as tell:
        text = make(request, Options(**given), tell)
    emit(text, page)


def _subject(request: _Request) -> str:
    if (request.file is None) == (request.pattern is None):
        raise click.UsageError("give either a FILE or --regex PATTERN")
    if request.file is None:
        return "regular expression"
    if not request.form and notation_of(request.file, "reader"):
        return "grammar"
    if registry.language_of(request.form or registry.form_of(request.file)):
        return "program"
    endings = ", ".join([*(f".{f}" for f in registry.all_forms()), *notation_endings("reader")])
    raise DragonetError(f"cannot tell what {request.file} is: expected one of {endings}")


def _check(request: _Request, subject: str, accepted: set[str]) -> None:
    context = click.get_current_context()
    for parameter in context.command.params:
        is_given = context.get_parameter_source(parameter.name or "") is ParameterSource.COMMANDLINE
        if is_given and parameter.name not in {"page", *accepted}:
            raise click.UsageError(f"{parameter.opts[-1]} does not apply to a {subject}")
    if [request.file, request.input_path, request.lexer].count("-") > 1:
        raise click.UsageError("only one file can be standard input")
    if request.heap_words and request.heap_words % 2:
        raise click.BadParameter("it must be even, for two spaces", param_hint="--heap-words")
