"""`dragonet-lex`: Flex's command line, for a scanner in C."""

import getopt
import os
import re
import sys

import click

from dragonet import __version__
from dragonet.cli.output import refuse_overwrite, report
from dragonet.emit.c.scanner import reports
from dragonet.emit.c.scanner.generator import Scanner
from dragonet.emit.c.scanner.options import REFUSED, SWITCHES, TEXTS
from dragonet.emit.c.writer import encoded, read_source
from dragonet.lexer.notations.flex_file import Option
from dragonet.support.files import write_files

_HELP = """\
Usage: dragonet-lex [OPTIONS] [FILE]

  Write a scanner in C for a Flex file, or for standard input.

Options:
  -o, --outfile=FILE      Write to FILE, and not to lex.yy.c.
  -t, --stdout            Write to standard output.
      --header-file=FILE  Also write a header.
  -P, --prefix=TEXT       Begin the global names with TEXT, and not with yy.
  -R, --reentrant         Keep all state in a yyscan_t.
      --bison-bridge      Take yylval as a parameter.
      --bison-locations   Take yylloc too.
  -i, --case-insensitive  Ignore case in patterns.
  -s, --nodefault         Stop at text that no rule matches.
  -d, --debug             Make a scanner that prints each match.
  -D NAME[=TEXT]          Define a macro.
  -L, --noline            Write no #line.
  -w, --nowarn            Give no warnings.
  -b, --backup            List in lex.backup where the scanner backs up.
  -p, --perf-report       Say what makes the scanner slower.
  -v, --verbose           Print the size of the scanner.
  -V, --version           Show the version and exit.
  -h, --help              Show this message and exit.

  Each %option is also a flag, such as --yylineno or --noyywrap.

Example:
  make LEX=dragonet-lex"""

# A colon marks a flag with a value. POSIX's -c and -n do nothing.
_SHORT = {
    "7": "7bit", "8": "8bit", "B": "batch", "I": "interactive", "f": "full", "F": "fast",
    "b": "backup", "d": "debug", "i": "caseless", "p": "perf-report", "s": "nodefault",
    "t": "stdout", "v": "verbose", "w": "nowarn", "L": "noline", "R": "reentrant",
    "X": "posix-compat", "l": "lex-compat", "T": "trace", "+": "c++", "c": "", "n": "",
    "h": "help", "?": "help", "V": "version",
    "o:": "outfile", "P:": "prefix", "S:": "skel", "D:": "define",
}  # fmt: skip
_LONG = [
    *(*SWITCHES, *(f"no{name}" for name in SWITCHES), *(f"{name}=" for name in TEXTS)),
    *("help", "version"),
]
_COMPRESSION = re.compile(r"-C[aefFmr]*")


@click.command(
    "dragonet-lex", add_help_option=False, context_settings={"ignore_unknown_options": True}
)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def command(arguments: tuple[str, ...]) -> None:
    flags, paths = _parse(arguments)
    names = [flag.name for flag in flags]
    if "help" in names:
        print(_HELP)
    elif "version" in names:
        print(f"dragonet-lex {__version__}, with the interface of flex 2.6.4")
    elif len(paths) > 1:
        raise click.UsageError("several input files are refused; join them with cat")
    else:
        macros = [_macro(flag.value or "") for flag in flags if flag.name == "define"]
        options = [flag for flag in flags if flag.name not in ("define", "")]
        if "POSIXLY_CORRECT" in os.environ:
            options.insert(0, Option("posix-compat"))
        path = paths[0] if paths else "-"
        _write(Scanner(read_source(path), options), macros, path)


def _parse(arguments: tuple[str, ...]) -> tuple[list[Option], list[str]]:
    """Click cannot take `--head=x` for `--header-file=x`, as Flex does."""
    words = []
    for word in arguments:
        if (name := word.partition("=")[0].removeprefix("--")) in REFUSED and word[:2] == "--":
            raise click.UsageError(f"--{name} is refused: {REFUSED[name]}")
        # Of the letters that choose a form of table, only `r` matters to us.
        words += ["--read"] * ("r" in word) if _COMPRESSION.fullmatch(word) else [word]
    try:
        pairs, paths = getopt.gnu_getopt(words, "".join(_SHORT), _LONG)
    except getopt.GetoptError as error:
        raise click.UsageError(error.msg) from None
    flags = []
    for flag, value in pairs:
        name = flag[2:] or _SHORT.get(flag[1], _SHORT.get(f"{flag[1]}:", ""))
        flags.append(Option(name, value or None))
    return flags, paths


def _macro(definition: str) -> tuple[str, str]:
    name, equals, value = definition.partition("=")
    if not re.fullmatch(r"[A-Za-z_]\w*(\([\w, .]*\))?", name, re.ASCII) or "\n" in value:
        raise click.UsageError(f"-D needs NAME or NAME=TEXT on one line, not {definition!r}")
    return name, value if equals else "1"


def _write(scanner: Scanner, macros: list[tuple[str, str]], input_path: str) -> None:
    switches, texts = scanner.switches, scanner.texts
    if switches["warn"]:
        report(reports.warnings(scanner))
    if switches["perf-report"]:
        report(reports.performance_notes(scanner))
    if switches["verbose"]:
        print(reports.statistics(scanner), file=sys.stderr)

    path = texts.get("outfile", "<stdout>" if switches["stdout"] else f"lex.{texts['prefix']}.c")
    code = scanner.source(path, macros)
    files = [] if switches["stdout"] else [(path, code)]
    if header := texts.get("header-file"):
        files.append((header, scanner.header(header)))
    if switches["backup"] or "backup-file" in texts:
        files.append((texts.get("backup-file", "lex.backup"), reports.backing_up(scanner)))
    if len({os.path.realpath(name) for name, _ in files}) < len(files):
        raise click.UsageError("two of the outputs have the same path")
    for name, _ in files:
        refuse_overwrite(name, input_path)
    write_files({name: encoded(text) for name, text in files})
    if switches["stdout"]:
        sys.stdout.buffer.write(encoded(code))
