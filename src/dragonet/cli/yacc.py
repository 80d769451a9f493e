"""`dragonet-yacc`: write a parser in C, with the flags of yacc and Bison."""

import os
from html import escape
from typing import Any

import click

from dragonet import __version__
from dragonet.cli.make import make_expects_yacc
from dragonet.cli.output import refuse_overwrite, report
from dragonet.emit.c.parser.checks import Warnings
from dragonet.emit.c.parser.generator import Generator
from dragonet.emit.c.parser.settings import BISON_VERSION, Settings
from dragonet.emit.c.writer import encoded, read_source
from dragonet.grammar.notations.yacc.reader import read_yacc_file
from dragonet.parser.lr.tables.table import LrTable
from dragonet.support.files import write_files

# These take a value only if it is attached. Here is what each means without one.
_BARE = {
    "--defines": "-d",
    "--header": "-d",
    "-H": "-d",
    "-g": "--graph=",
    "--graph": "--graph=",
    "--html": "--html=",
    "-W": "-Wall",
    "--warnings": "-Wall",
    "-f": "-fcaret",
    "--feature": "-fcaret",
}
_UNSUPPORTED = (
    "-x --xml -u --update -M --file-prefix-map --color --style --print-datadir --print-localedir"
)
_REPORTS = ("state", "states", "itemset", "itemsets", "lookahead", "lookaheads", "solved", "all")
_FEATURES = ("caret", "diagnostics-show-caret", "syntax-only")
_PAGE = '<!doctype html>\n<meta charset="utf-8">\n<title>States</title>\n<pre>{}</pre>\n'
_VERSION = f"dragonet-yacc (Dragonet {__version__}, for Bison) {'.'.join(map(str, BISON_VERSION))}"


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        for argument in args[:end]:
            flag = argument.partition("=")[0] if argument.startswith("--") else argument[:2]
            if flag in _UNSUPPORTED.split():
                ctx.fail(f"Bison's {flag} is not supported")
        return super().parse_args(ctx, [_BARE.get(a, a) for a in args[:end]] + args[end:])

    def make_context(self, *arguments: Any, **named: Any) -> click.Context:
        try:
            return super().make_context(*arguments, **named)
        except click.UsageError as error:
            raise click.ClickException(error.format_message()) from None  # status 1, as Bison's


@click.command(
    "yacc",
    cls=_Command,
    epilog="\b\nExamples:\n  dragonet-yacc -d calc.y\n  make YACC=dragonet-yacc",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.argument("path", metavar="GRAMMAR")
@click.option("-d", "has_header", is_flag=True, help="Also write a header.")
@click.option("-H", "--header", "--defines", metavar="FILE", help="The same, as --header=FILE.")
@click.option("-o", "--output", "--output-file", metavar="FILE", help="Write the parser to FILE.")
@click.option("-b", "--file-prefix", metavar="PREFIX", help="Write PREFIX.tab.c.")
@click.option("-y", "--yacc", is_flag=True, help="Write y.tab.c, with macros for the tokens.")
@click.option("-p", "--name-prefix", metavar="PREFIX", help="Use PREFIX for yy in global names.")
@click.option("-t", "--debug", is_flag=True, help="Compile the trace that yydebug turns on.")
@click.option("-l", "--no-lines", is_flag=True, help="Write no #line.")
@click.option("-k", "--token-table", is_flag=True, help="Define yytname.")
@click.option("--locations", is_flag=True, help="Track locations.")
@click.option("-D", "--define", multiple=True, metavar="NAME[=VALUE]", help="As %define.")
@click.option("-F", "--force-define", multiple=True, metavar="NAME[=VALUE]", help="Override it.")
@click.option("-v", "--verbose", is_flag=True, help="Describe the states in a .output file.")
@click.option("-r", "--report", "things", metavar="THINGS", help="The same; itemset adds closures.")
@click.option("--report-file", metavar="FILE", help="Describe them in FILE.")
@click.option("-g", "--graph", metavar="FILE", help="Draw the automaton in a .gv file, or FILE.")
@click.option("--html", metavar="FILE", help="Describe the states in a .html file, or FILE.")
@click.option("-W", "--warnings", multiple=True, metavar="KIND", help="As -Wall or -Werror.")
@click.option(
    "-f", "--feature", multiple=True, metavar="NAME", help="-fsyntax-only writes nothing."
)
@click.option("-L", "--language", metavar="NAME", help="Only C.")
@click.option("-S", "--skeleton", metavar="NAME", help="Only yacc.c or glr.c.")
@click.version_option(__version__, "-V", "--version", message=_VERSION)
def command(
    path: str,
    has_header: bool,
    define: tuple[str, ...],
    force_define: tuple[str, ...],
    things: str | None,
    report_file: str | None,
    warnings: tuple[str, ...],
    feature: tuple[str, ...],
    **directives: str | bool | None,
) -> None:
    """Write a parser in C from a yacc or Bison grammar."""
    reports = _words("--report", things or "none", _REPORTS)
    features = _words("--feature", ",".join(feature) or "none", _FEATURES)
    directives["header"] = directives["header"] or has_header
    if reports or directives["verbose"]:
        directives["verbose"] = report_file or True
    flags = {
        "%" + name.replace("_", "-"): value if isinstance(value, str) else ""
        for name, value in directives.items()
        if value not in (None, False)
    }
    found = Warnings(warnings)
    file = read_yacc_file(read_source(path))
    settings = Settings(file, flags, define, force_define)
    if "%output" not in settings.options and make_expects_yacc():
        settings.options["%yacc"] = ""
    paths = settings.paths()
    outputs = [os.path.realpath(output) for output in paths if output]
    if len(set(outputs) - {os.devnull}) < len(outputs) - outputs.count(os.devnull):
        raise click.ClickException("two of the outputs are the same file")
    for output in paths:
        refuse_overwrite(output, path)
    generator = Generator(file, settings, found)
    report(found.found)
    texts = {paths.parser: generator.text("parser.c", paths.parser)}
    if paths.header:
        texts[paths.header] = generator.text("header.h", paths.header)
    if paths.report:
        closure = any(word.startswith(("itemset", "all")) for word in reports)
        texts[report_file or paths.report] = _states(generator.tables.table, closure)
    if paths.page:
        texts[paths.page] = _PAGE.format(escape(_states(generator.tables.table, closure=True)))
    if paths.graph:
        from dragonet.views.lr import automaton_picture

        texts[paths.graph] = automaton_picture(generator.tables.table, closure=False).dot()
    if "syntax-only" not in features:
        write_files({output: encoded(text) for output, text in texts.items()})


def _words(flag: str, value: str, known: tuple[str, ...]) -> list[str]:
    words = [word for word in value.split(",") if word != "none"]
    for word in words:
        if word not in known:
            raise click.ClickException(f"{flag}={word} is not supported")
    return words


def _states(table: LrTable, closure: bool) -> str:
    from dragonet.views.lr import state_text

    productions = enumerate(table.bnf.productions, 1)
    rules = "\n".join(f"{n:5}  {table.bnf.spell_production(p)}" for n, p in productions)
    states = (state_text(table, state, closure=closure) for state in range(len(table.rows)))
    return "\n\n".join(["Rules", rules, *states]) + "\n"
