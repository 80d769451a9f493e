"""`dragonet fmt`: lay out source files, and save each as it was saved before."""

import re
import sys

import click

from dragonet.cli.batches import for_each
from dragonet.cli.file_types import FormChoice
from dragonet.driver.formatting import format_source, formatted_forms, is_known
from dragonet.languages.registry import DEFAULT_FORM, form_of
from dragonet.support.files import write_file
from dragonet.text.reading import detect_encoding, read_bytes
from dragonet.text.source import decode


@click.command("fmt")
@click.argument("files", nargs=-1, required=True, type=click.Path(allow_dash=True, readable=False))
@click.option("--check", is_flag=True, help="Change nothing; list the files that would change.")
@click.option("--diff", is_flag=True, help="Change nothing; show what would change.")
@click.option(
    "--as",
    "kind",
    type=FormChoice(is_known, formatted_forms),
    help=f"The kind of the files, where their names do not tell. For - it is {DEFAULT_FORM}.",
)
def command(files: tuple[str, ...], check: bool, diff: bool, kind: str | None) -> int:
    """Format programs and grammars in place.

    A file keeps its comments, its encoding and its line ends, and is left alone unless it parses.
    With - the text goes from standard input to standard output. With --check or --diff, the
    status is 1 if a file would change.

    \b
    Example:
      dragonet fmt --check program.cb grammar.ebnf
    """
    forms = {path: kind or _form(path) for path in files}
    return for_each(files, lambda path: _format_file(path, forms[path], check, diff))


def _form(path: str) -> str:
    if not is_known(form := form_of(path)):
        known = ", ".join(f".{name}" for name in formatted_forms())
        raise click.UsageError(f"{path} ends in none of {known}; say what it is with --as")
    return form


def _format_file(path: str, form: str, check: bool, diff: bool) -> int:
    old = read_bytes(path)
    source = decode(old, "<stdin>" if path == "-" else path)
    text = format_source(source, form)
    new = _saved_like(old, text)
    if diff:
        _print_diff(source.name, source.text, text)
    elif check and new != old:
        print(source.name)
    if check or diff:
        return int(new != old)
    if path == "-":
        sys.stdout.buffer.write(new)
    elif new != old:
        write_file(path, new)
    return 0


def _saved_like(old: bytes, text: str) -> bytes:
    """`text` with the byte-order mark and the encoding of `old`, and with its first line end."""
    mark, encoding = detect_encoding(old)
    line_end = re.search(r"\r\n?|\n", old[len(mark) :].decode(encoding))
    return mark + text.replace("\n", line_end[0] if line_end else "\n").encode(encoding)


def _print_diff(name: str, old: str, new: str) -> None:
    from difflib import unified_diff

    before, after = (re.findall(r".*\n|.+", text) for text in (old, new))
    for line in unified_diff(before, after, name, name):
        print(line, end="" if line.endswith("\n") else "\n\\ No newline at end of file\n")
