"""`dragonet regex`: search with a pattern, show its automata, or compare it with another."""

import click

from dragonet.cli.automata import format_option, output_option, picture_format, write_automaton
from dragonet.cli.output import print_table, report
from dragonet.regex.api import Match, Regex
from dragonet.regex.automata.nfa import LimitError
from dragonet.regex.syntax.reader import lookalikes
from dragonet.support.wording import shortened
from dragonet.text.source import Source
from dragonet.views.table import Table

_AUTOMATA = {
    "nfa": Regex.nfa,
    "dfa": Regex.dfa,
    "minimal": Regex.minimal_dfa,
    "derivatives": Regex.derivative_dfa,
}
_MAX_QUOTED = 200


@click.command("regex")
@click.argument("pattern")
@click.argument("text", required=False)
@click.option(
    "--show",
    type=click.Choice([*_AUTOMATA, "value"]),
    help="An automaton, with its run on all of TEXT; or the POSIX value of the match.",
)
@click.option("--full", is_flag=True, help="Match all of TEXT, instead of searching it.")
@click.option("--compare", metavar="OTHER", help="Say whether OTHER matches the same strings.")
@click.option("-i", "--ignore-case", is_flag=True, help="Fold case.")
@format_option
@output_option
def command(
    pattern: str,
    text: str | None,
    show: str | None,
    full: bool,
    compare: str | None,
    ignore_case: bool,
    form: str | None,
    output: str | None,
) -> int:
    """Search with a regular expression, or show its automata.

    Without TEXT it prints a summary; - is standard input. The status is 1 if nothing matches, or if
    the two patterns differ.

    \b
    Examples:
      dragonet regex '(a|ab)(c|bcd)' abcd
      dragonet regex '(a|b)*abb' abb --show dfa
      dragonet regex '(a|b)*abb' --show minimal -o minimal.svg
      dragonet regex '(a|b)*' --compare 'a*b*'
      dragonet regex -- '-?[0-9]+' -12
    """
    picture = picture_format(form, output)
    if picture and (show not in _AUTOMATA or text is not None):
        raise click.UsageError(
            "a picture needs --show nfa, dfa, minimal or derivatives, and no TEXT"
        )
    if compare is not None and (show or text is not None):
        raise click.UsageError("--compare takes neither TEXT nor --show")
    if text is None and (full or show == "value"):
        raise click.UsageError(f"{'--full' if full else '--show value'} needs TEXT")

    regex = _compiled(pattern, ignore_case)
    if text == "-":
        text = Source.read("-").text
    if compare is not None:
        return _compare(regex, _compiled(compare, ignore_case))
    if show == "derivatives" and text is not None:
        print_table(regex.derivatives(text))
    elif show in _AUTOMATA:
        view = _AUTOMATA[show](regex)
        write_automaton(view, picture, output)
        if text is not None:
            print()
            print_table(view.trace(text))
    elif text is not None:
        match = regex.fullmatch(text) if full else regex.search(text)
        return _print_match(regex, match, bool(show))
    else:
        _summarise(regex)
    return 0


def _compiled(pattern: str, ignore_case: bool) -> Regex:
    regex = Regex(pattern, ignore_case=ignore_case)
    report(lookalikes(pattern))
    return regex


def _print_match(regex: Regex, match: Match | None, with_value: bool) -> int:
    if match is None:
        print("no match")
        return 1
    rows = [
        [name, f"{span[0]}..{span[1]}", _quoted(match[name])] if span else [name, "none", ""]
        for name, span in zip(("0", *regex.group_names), match.spans, strict=True)
    ]
    print_table(Table(["group", "span", "text"], rows))
    if with_value:
        print(f"\n{match.value}")
        if records := match.records():
            print()
            print_table(Table(["record", "text"], [[n, _quoted(text)] for n, text in records]))
    return 0


def _summarise(regex: Regex) -> None:
    try:
        for automaton in Regex.nfa, Regex.dfa, Regex.minimal_dfa:
            print(automaton(regex).caption)
    except LimitError as error:
        print(error.diagnostics[0].message)
        return
    example = regex.example()
    print("it matches nothing" if example is None else f"a shortest match is {example!r}")


def _compare(first: Regex, second: Regex) -> int:
    only = {"first": first.counterexample(second), "second": second.counterexample(first)}
    examples = {name: example for name, example in only.items() if example is not None}
    verdicts: dict[tuple[str, ...], str] = {
        (): "equivalent",
        ("first",): "different: the first matches all that the second does, and more",
        ("second",): "different: the second matches all that the first does, and more",
        ("first", "second"): "different: neither includes the other",
    }
    print(verdicts[tuple(examples)])
    for name, example in sorted(examples.items(), key=lambda item: len(item[1])):
        print(f"only the {name} matches {example!r}")
    return 1 if examples else 0


def _quoted(text: str | None) -> str:
    return repr(text and shortened(text, _MAX_QUOTED))
