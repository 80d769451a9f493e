"""What help texts and `--as` say of the kinds of file. Plug-ins are loaded only when it matters."""

from collections.abc import Callable, Iterable
from typing import Any

import click

from dragonet.languages import registry
from dragonet.text.notations import NOTATIONS, Role, notations_with


def notation_endings(role: Role) -> list[str]:
    """The usual ending of each notation that has `role`."""
    return [NOTATIONS[name].endings[0] for name in notations_with(role)]


lexer_option = click.option(
    "--lexer",
    metavar="RULES",
    help=f"Take the tokens from this file ({', '.join(notation_endings('token_reader'))}).",
)


class Command(click.Command):
    """A command in whose help `{programs}`, `{grammars}` and `{lexers}` list those files."""

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        template = self.help or ""
        endings: dict[str, list[str]] = {}
        for form, language in registry.all_forms().items() if "{programs}" in template else ():
            endings.setdefault(language.name, []).append(f".{form}")
        text = template.format(
            programs=", ".join(f"{name} ({', '.join(some)})" for name, some in endings.items()),
            grammars=", ".join(notation_endings("reader")),
            lexers=", ".join(notation_endings("token_reader")),
        )
        click.Command(self.name, help=text).format_help_text(ctx, formatter)


class FormChoice(click.Choice[str]):
    """Takes any form that `is_known`, and asks for `every` form only to list them."""

    def __init__(self, is_known: Callable[[str], object], every: Callable[[], Iterable[str]]):
        self.is_known, self.every, self.case_sensitive = is_known, every, True

    @property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        return tuple(self.every())

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return str(value) if self.is_known(value) else super().convert(value, param, ctx)
