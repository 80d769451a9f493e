"""`dragonet lex`: the tokens of a file, or a summary of a lexer."""

import json

import click

from dragonet.cli.automata import format_option, output_option, picture_format, write_automaton
from dragonet.cli.file_types import Command
from dragonet.cli.output import print_table, refuse_overwrite, report
from dragonet.lexer.api import METHODS, Lexer
from dragonet.lexer.tables.checks import unfollowed_warnings
from dragonet.support.terminal import visible
from dragonet.support.wording import plural
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError
from dragonet.text.notations import notations_with
from dragonet.text.source import Source
from dragonet.views.lexer import rule_table, unfollowed_table

MAX_ERRORS = 10_000  # By then the input is surely not meant for these rules.
_ERRORS_SHOWN = 100


@click.command("lex", cls=Command)
@click.argument("rules")
@click.argument("input_path", metavar="[INPUT]", required=False)
@click.option("--method", type=click.Choice(METHODS), default="table", help="The lexer engine.")
@click.option(
    "--notation",
    type=click.Choice(notations_with("token_reader")),
    help="That of RULES, whatever its name.",
)
@click.option("--json", "as_json", is_flag=True, help="Print each token as a line of JSON.")
@click.option("--show", type=click.Choice(["dfa"]), help="The lexer's minimal DFA.")
@format_option
@output_option
def command(
    rules: str,
    input_path: str | None,
    method: str,
    notation: str | None,
    as_json: bool,
    show: str | None,
    form: str | None,
    output: str | None,
) -> int:
    """Split a file into tokens.

    RULES is a file in one of the notations {lexers}. Without INPUT it prints a summary of the
    rules. Actions are never run.

    \b
    Examples:
      dragonet lex json.ebnf data.json
      dragonet lex scanner.l
      dragonet lex json.ebnf --show dfa -o dfa.svg
    """
    picture = picture_format(form, output)
    if picture and not show:
        raise click.UsageError("a picture needs --show dfa")
    if show and input_path is not None:
        raise click.UsageError("--show takes no INPUT")
    if as_json and input_path is None:
        raise click.UsageError("--json needs INPUT")
    if rules == input_path == "-":
        raise click.UsageError("RULES and INPUT cannot both be standard input")
    refuse_overwrite(output, rules)

    lexer = Lexer(Source.read(rules), notation=notation, method=method)
    unfollowed = unfollowed_warnings(lexer.rules)
    if input_path is None and not show:  # The summary has what is not followed in a table.
        report([warning for warning in lexer.warnings if warning not in unfollowed])
    elif method == "derivatives" and input_path is not None:  # The others need the whole DFA.
        report(unfollowed)
    else:
        report(lexer.warnings)
    if input_path is not None:
        return _print_tokens(lexer, Source.read(input_path), as_json)
    if show:
        write_automaton(lexer.dfa(), picture, output)
    else:
        _summarise(lexer)
    return 0


def _summarise(lexer: Lexer) -> None:
    table = rule_table(lexer.rules)
    print_table(table)
    if lexer.rules.unfollowed:
        print()
        print_table(unfollowed_table(lexer.rules))
    counts = {
        "rule": len(table.rows),
        "token": len(lexer.rules.kinds),
        "mode": len(lexer.rules.modes),
    }
    if not lexer.rules.is_ordered:
        counts["DFA state"] = len(lexer.dfa())
    print("\n" + ", ".join(plural(n, noun) for noun, n in counts.items()))


def _print_tokens(lexer: Lexer, source: Source, as_json: bool) -> int:
    kinds = {kind: visible(kind) for kind in (*lexer.rules.kinds, "error")}
    width = min(max(map(len, kinds.values())), 24)
    place_width = len(str(source.position(len(source.text))[0])) + 4
    errors: list[Diagnostic] = []
    for token in lexer.tokens(source, errors):
        if len(errors) > MAX_ERRORS:
            report(errors[:_ERRORS_SHOWN])
            raise ParseError(f"the input is over the limit of {MAX_ERRORS:,} errors", token.span)
        _, start, end = token.span
        line, column = source.position(start)
        if as_json:
            fields = {"kind": token.kind, "text": token.text, "line": line, "column": column}
            print(json.dumps({**fields, "start": start, "end": end}))
        else:
            place = f"{line}:{column}"
            print(f"{place:{place_width}}  {kinds[token.kind]:{width}}  {token.text!r}")
    report(errors[:_ERRORS_SHOWN])
    if untold := len(errors[_ERRORS_SHOWN:]):
        report([Diagnostic(f"not shown: {plural(untold, 'more error')}", severity="note")])
    return 1 if errors else 0
