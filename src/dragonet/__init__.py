"""Dragonet takes a language from regular expressions to native code.

`__all__` is the public interface, with `dragonet.lir.__all__`. Each name is imported on first use,
so that a program that only parses does not load the back end.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dragonet.driver.embedding.loading import load
    from dragonet.driver.embedding.panic import Panic
    from dragonet.driver.native import build
    from dragonet.languages.advice import advise
    from dragonet.languages.index import Index, Symbol
    from dragonet.languages.protocol import Language
    from dragonet.languages.scopes import Scopes
    from dragonet.lexer.api import Lexer
    from dragonet.lexer.token import Token
    from dragonet.parser.analysis import Grammar
    from dragonet.parser.api import Parser
    from dragonet.parser.engines.general import AmbiguityWarning
    from dragonet.parser.input.indentation import Indenter
    from dragonet.parser.trees.tree import Tree
    from dragonet.parser.trees.visitors import Interpreter, Transformer, Visitor
    from dragonet.regex.api import Match, Regex
    from dragonet.support.walk import Walk, walk
    from dragonet.text.diagnostics import Diagnostic, Note
    from dragonet.text.errors import (
        CompileError,
        DragonetError,
        GrammarError,
        GrammarWarning,
        ParseError,
    )
    from dragonet.text.json import write_json
    from dragonet.text.source import Source, Span
    from dragonet.text.spelling import suggest

__version__ = "0.1.0"

__all__ = [
    "AmbiguityWarning",
    "CompileError",
    "Diagnostic",
    "DragonetError",
    "Grammar",
    "GrammarError",
    "GrammarWarning",
    "Indenter",
    "Index",
    "Interpreter",
    "Language",
    "Lexer",
    "Match",
    "Note",
    "Panic",
    "ParseError",
    "Parser",
    "Regex",
    "Scopes",
    "Source",
    "Span",
    "Symbol",
    "Token",
    "Transformer",
    "Tree",
    "Visitor",
    "Walk",
    "advise",
    "build",
    "load",
    "suggest",
    "walk",
    "write_json",
]

_HOMES = {
    "AmbiguityWarning": "parser.engines.general",
    "CompileError": "text.errors",
    "Diagnostic": "text.diagnostics",
    "DragonetError": "text.errors",
    "Grammar": "parser.analysis",
    "GrammarError": "text.errors",
    "GrammarWarning": "text.errors",
    "Indenter": "parser.input.indentation",
    "Index": "languages.index",
    "Interpreter": "parser.trees.visitors",
    "Language": "languages.protocol",
    "Lexer": "lexer.api",
    "Match": "regex.api",
    "Note": "text.diagnostics",
    "Panic": "driver.embedding.panic",
    "ParseError": "text.errors",
    "Parser": "parser.api",
    "Regex": "regex.api",
    "Scopes": "languages.scopes",
    "Source": "text.source",
    "Span": "text.source",
    "Symbol": "languages.index",
    "Token": "lexer.token",
    "Transformer": "parser.trees.visitors",
    "Tree": "parser.trees.tree",
    "Visitor": "parser.trees.visitors",
    "Walk": "support.walk",
    "advise": "languages.advice",
    "build": "driver.native",
    "load": "driver.embedding.loading",
    "suggest": "text.spelling",
    "walk": "support.walk",
    "write_json": "text.json",
}

if not TYPE_CHECKING:  # Hidden from type checkers, which would take any misspelt name for valid.

    def __getattr__(name: str) -> object:
        if name == "lir":
            return import_module("dragonet.lir")
        if name not in _HOMES:
            raise AttributeError(f"module 'dragonet' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"dragonet.{_HOMES[name]}"), name)
        return value


def __dir__() -> list[str]:
    return [*__all__, "lir"]
