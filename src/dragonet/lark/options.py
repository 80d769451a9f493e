"""Checks the options of `Lark`, and settles those that are "auto"."""

from collections.abc import Collection
from importlib.util import find_spec
from typing import Any

from lark.exceptions import ConfigurationError, GrammarError
from lark.lark import LarkOptions
from lark.lexer import Lexer

DYNAMIC = "dynamic", "dynamic_complete"
# By parser. The first is the default.
_LEXERS = {
    "lalr": ("contextual", "basic"),
    "earley": (*DYNAMIC, "basic"),
    "cyk": ("basic",),
    None: ("basic", "contextual", *DYNAMIC),
}


def read_options(given: dict[str, Any]) -> LarkOptions:
    options: Any = LarkOptions(given)
    if options._plugins:
        raise ConfigurationError("Dragonet does not honour the option _plugins")
    if options.regex and not find_spec("regex"):
        raise ImportError("`regex` module must be installed if calling `Lark(regex=True)`.")
    if options.cache and not isinstance(options.cache, bool | str):
        raise ConfigurationError("the option cache must be a bool or a str")
    _settle_lexer(options)
    _require("priority", options.priority, ("auto", "normal", "invert", None))
    if options.priority == "auto":
        options.priority = "normal"
    _require("ambiguity", options.ambiguity, ("auto", "resolve", "explicit", "forest"))
    if options.ambiguity != "auto" and options.parser not in ("earley", "cyk"):
        raise ConfigurationError(f"the option ambiguity is not for parser={options.parser!r}")
    if options.ambiguity == "auto" and options.parser == "earley":
        options.ambiguity = "resolve"
    settled: LarkOptions = options
    return settled


def _settle_lexer(options: Any) -> None:
    if options.lexer == "auto":
        needs_tokens = options.parser == "earley" and options.postlex is not None
        options.lexer = "basic" if needs_tokens else _LEXERS[options.parser][0]
    if isinstance(options.lexer, type):
        if not issubclass(options.lexer, Lexer):
            raise ConfigurationError("a class for the option lexer must derive from Lark's Lexer")
        return
    _require(f"lexer, with parser={options.parser!r},", options.lexer, _LEXERS[options.parser])
    if options.lexer in DYNAMIC and options.postlex is not None:
        raise ConfigurationError("Can't use postlex with a dynamic lexer. Use basic or contextual")
    if options.lexer in DYNAMIC and options.lexer_callbacks and options.parser:
        raise GrammarError("Earley's dynamic lexer doesn't support lexer_callbacks.")


def _require(name: str, value: object, choices: Collection[object]) -> None:
    if value not in choices:
        raise ConfigurationError(f"the option {name} is {value!r}, and must be one of {choices}")
