"""What the server needs to know of a kind of file. Every feature is written once, over this."""

from collections.abc import Callable, Collection
from functools import partial
from pkgutil import resolve_name
from typing import NamedTuple

from pygments.lexer import Lexer

from dragonet.driver.units import Unit
from dragonet.languages import registry
from dragonet.languages.index import Index
from dragonet.lsp.parser_highlighting import ParserLexer
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import DragonetError
from dragonet.text.notations import notation_of
from dragonet.text.source import Source

Analysis = tuple[Index, list[Diagnostic]]


class FileType(NamedTuple):
    """A language of the registry, or a notation for grammars."""

    form: str
    analyse: Callable[[Source], Analysis]
    keywords: Callable[[], Collection[str]]
    lexer: Callable[[], Lexer]  # which tells comments, strings and keywords apart


def file_type(uri: str, name: str | None) -> FileType | None:
    """By the end of the file's name, or else by what the editor calls the language."""
    if found := _of_form(notation_of(uri) or registry.form_of(uri)):
        return found
    forms = registry.all_forms().items()
    named = (form for form, language in forms if name == language.name.lower())
    return _of_form(next(named, name or ""))


def _of_form(form: str) -> FileType | None:
    if form == "ebnf":
        from dragonet.lsp.grammars import analyse

        highlighter = "dragonet.lsp.ebnf_highlighting:DragonetEbnfLexer"
        return FileType(form, analyse, lambda: ["error"], resolve_name(highlighter))
    if form == "lark":
        from dragonet.lsp import lark_grammars

        highlighter = "dragonet.lsp.lark_highlighting:LarkLexer"
        return FileType(form, lark_grammars.analyse, tuple, resolve_name(highlighter))
    if (language := registry.language_of(form)) is None:
        return None
    members = None if registry.is_json(language, form) else language
    keywords = getattr(members, "keywords", tuple)
    return FileType(form, partial(_analyse, form), keywords, partial(_lexer, members))


def _lexer(language: object) -> Lexer:
    if hasattr(language, "parser") and not hasattr(language, "highlighter"):
        return ParserLexer(language.parser())
    name = getattr(language, "highlighter", "pygments.lexers.special:TextLexer")
    lexer: Lexer = resolve_name(name)()
    return lexer


def _analyse(form: str, source: Source) -> Analysis:
    """A language without `analyse` still gets its errors and warnings."""
    try:
        unit = Unit(source, form)
        if unit.is_json or not unit.has("analyse"):
            return Index(), unit.diagnostics()
        index, diagnostics = unit.call("analyse", source)
        return index, diagnostics
    except DragonetError as error:
        return Index(), list(error.diagnostics)
    except registry.PlugInError as error:
        return Index(), [Diagnostic(str(error))]
