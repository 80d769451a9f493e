"""A drop-in for the package `lark`: its grammars go in, and its trees and exceptions come out.

`Lark` is ours. The other names are Lark's own, so that the two can be mixed. Start reading at
`api.py`. Then `compiling.py` leads to the tables, and `lalr.py` runs them.
"""

from importlib import import_module
from types import ModuleType

try:
    from lark import (
        Discard,
        GrammarError,
        LarkError,
        LexError,
        ParseError,
        ParseTree,
        TextSlice,
        Token,
        Transformer,
        Transformer_NonRecursive,
        Tree,
        UnexpectedCharacters,
        UnexpectedEOF,
        UnexpectedInput,
        UnexpectedToken,
        Visitor,
        logger,
        v_args,
    )
except ImportError as error:
    raise ImportError(
        "dragonet.lark needs the classes of Lark 1.3 or later: pip install 'dragonet[lark]'"
    ) from error

from dragonet.lark.api import Lark

__all__ = [
    "Discard",
    "GrammarError",
    "Lark",
    "LarkError",
    "LexError",
    "ParseError",
    "ParseTree",
    "TextSlice",
    "Token",
    "Transformer",
    "Transformer_NonRecursive",
    "Tree",
    "UnexpectedCharacters",
    "UnexpectedEOF",
    "UnexpectedInput",
    "UnexpectedToken",
    "Visitor",
    "logger",
    "v_args",
]

_MODULES = (
    "ast_utils",
    "common",
    "exceptions",
    "grammar",
    "indenter",
    "lexer",
    "reconstruct",
    "tree",
    "tree_templates",
    "utils",
    "visitors",
)


def __getattr__(name: str) -> ModuleType:
    """Lark's own modules, for a line such as `from lark import Lark, ast_utils`."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"lark.{name}")
