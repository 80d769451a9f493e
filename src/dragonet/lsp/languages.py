"""What the server knows about each language. Every feature is written once, over this table."""

from importlib import import_module
from typing import NamedTuple

from pygments.lexer import Lexer

from dragonet.languages.cflat.syntax import KEYWORDS
from dragonet.languages.index import Index
from dragonet.lsp import lexers
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Source


class Language(NamedTuple):
    name: str
    suffix: str
    module: str  # has `analyse`
    lexer: type[Lexer]
    keywords: tuple[str, ...]

    def analyse(self, source: Source) -> tuple[Index, list[Diagnostic]]:
        analysis: tuple[Index, list[Diagnostic]] = import_module(self.module).analyse(source)
        return analysis


LANGUAGES = (
    Language(
        "cflat",
        ".cb",
        "dragonet.languages.cflat.frontend",
        lexers.CflatLexer,
        KEYWORDS,
    ),
    Language(
        "tiger",
        ".tig",
        "dragonet.languages.tiger.frontend",
        lexers.TigerLexer,
        lexers.TIGER_KEYWORDS,
    ),
    Language("ebnf", ".ebnf", "dragonet.lsp.grammars", lexers.DragonetEbnfLexer, ("error",)),
)


def language_of(uri: str, name: str | None) -> Language | None:
    """By the end of the file's name, or else by what the editor calls the language."""
    by_suffix = (language for language in LANGUAGES if uri.lower().endswith(language.suffix))
    by_name = (language for language in LANGUAGES if name in (language.name, language.suffix[1:]))
    return next(by_suffix, None) or next(by_name, None)
