"""What the server knows about each language. Every feature is written once, over this table."""

from importlib import import_module
from typing import NamedTuple

from pygments.lexer import Lexer

from dragonet.languages.cflat.syntax import KEYWORDS as CFLAT_KEYWORDS
from dragonet.languages.index import Index
from dragonet.languages.limits import MAX_WORDS, require_within_limits
from dragonet.languages.tiger.syntax import KEYWORDS as TIGER_KEYWORDS
from dragonet.lsp import ebnf_highlighting as lexers
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError
from dragonet.text.source import Source


class Language(NamedTuple):
    name: str
    suffix: str
    module: str  # has `analyse`
    lexer: type[Lexer]
    keywords: tuple[str, ...]

    def analyse(self, source: Source) -> tuple[Index, list[Diagnostic]]:
        if self.suffix[1:] in MAX_WORDS:
            try:
                require_within_limits(source, self.suffix[1:])
            except ParseError as error:
                return Index(), list(error.diagnostics)
        module = import_module(f"dragonet.{self.module}")
        options = {"warn": True} if hasattr(module, "warnings") else {}
        analysis: tuple[Index, list[Diagnostic]] = module.analyse(source, **options)
        return analysis


LANGUAGES = (
    Language("cflat", ".cb", "languages.cflat.frontend", lexers.CflatLexer, CFLAT_KEYWORDS),
    Language("tiger", ".tig", "languages.tiger.frontend", lexers.TigerLexer, TIGER_KEYWORDS),
    Language("ebnf", ".ebnf", "lsp.grammars", lexers.DragonetEbnfLexer, ("error",)),
)


def language_of(uri: str, name: str | None) -> Language | None:
    """By the end of the file's name, or else by what the editor calls the language."""
    by_suffix = (language for language in LANGUAGES if uri.lower().endswith(language.suffix))
    by_name = (language for language in LANGUAGES if name in (language.name, language.suffix[1:]))
    return next(by_suffix, None) or next(by_name, None)
