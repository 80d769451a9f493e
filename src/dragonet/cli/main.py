"""The entry points. A command's module is imported only when that command runs."""

from importlib import import_module

import click

from dragonet import __version__
from dragonet.cli.exit_status import run_command

# Each is the module of that name here, which defines `command`.
COMMANDS = (
    "run",
    "build",
    "check",
    "show",
    "regex",
    "lex",
    "grammar",
    "rewrite",
    "parse",
    "generate",
    "explore",
    "fmt",
    "lsp",
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            return _load(cmd_name)
        if not ctx.resilient_parsing and (hint := _hint(cmd_name)):
            ctx.fail(f"No such command {cmd_name!r}. {hint}")
        return None


def _hint(name: str) -> str | None:
    from dragonet.languages.registry import form_of, language_of
    from dragonet.text.spelling import suggest

    if "." in name and language_of(form_of(name)):
        return f"To run it, say 'dragonet run {name}'."
    near = suggest(name, COMMANDS)
    return near and f"Did you mean {near!r}?"


def _load(name: str) -> click.Command:
    command: click.Command = import_module(f"dragonet.cli.{name}").command
    return command


@click.group("dragonet", cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="dragonet")
def group() -> None:
    """From regular expressions to native code.

    \b
    Example:
      dragonet run program.cb
    """


def dragonet() -> None:
    """The script `dragonet`."""
    run_command(group, "dragonet")


def lex() -> None:
    """The script `dragonet-lex`."""
    run_command(_load("flex"), "dragonet-lex")


def cflat() -> None:
    """The script `cflat`."""
    run_command(_load("cflat"), "cflat")


def yacc() -> None:
    """The script `dragonet-yacc`."""
    run_command(_load("yacc"), "dragonet-yacc")


def ocamllex() -> None:
    """The script `dragonet-ocamllex`."""
    run_command(_load("ocamllex"), "dragonet-ocamllex")


def ocamlyacc() -> None:
    """The script `dragonet-ocamlyacc`."""
    run_command(_load("ocamlyacc"), "dragonet-ocamlyacc")
