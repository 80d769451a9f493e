"""Flex's options: what each one sets, and which are refused."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from dragonet.lexer.notations.flex_file import Option
from dragonet.text.errors import GrammarError
from dragonet.text.spelling import suggestion

_ACCESSED = ("extra", "leng", "text", "lineno", "column", "in", "out", "lval", "lloc", "debug")
# `noNAME` leaves the function out.
FUNCTIONS = (
    *("input", "unput", "yy_push_state", "yy_pop_state", "yy_top_state"),
    *("yy_scan_buffer", "yy_scan_bytes", "yy_scan_string", "yyalloc", "yyrealloc", "yyfree"),
    *(f"yy{verb}_{name}" for verb in ("get", "set") for name in _ACCESSED),
)
_ON = (*FUNCTIONS, "default", "line", "unistd", "warn", "yywrap")
_OFF = (
    *("always-interactive", "never-interactive", "array", "backup", "bison-bridge"),
    *("bison-locations", "debug", "main", "read", "reentrant", "stack", "stdinit", "stdout"),
    *("verbose", "yylineno", "perf-report", "lex-compat"),
)
_DETECTED = ("reject", "yymore")  # unless they are given, the actions decide
_READER = ("caseless", "case-insensitive", "caseful", "case-sensitive", "posix", "posix-compat")
# These choose among Flex's tables. Our scanner takes all bytes, and never reads too far.
_NO_EFFECT = (
    *("7bit", "8bit", "align", "ecs", "meta-ecs", "full", "fast", "batch", "interactive", "hex"),
    *("ansi-definitions", "ansi-prototypes"),
)
_IMPLIED = {
    "main": {"yywrap": False},
    "full": {"read": True},
    "fast": {"read": True},
    "lex-compat": {"array": True, "yylineno": True, "read": False},
    "pointer": {"array": False},
    "nopointer": {"array": True},
    "bison-locations": {"bison-bridge": True},
}
SWITCHES = (*_ON, *_OFF, *_DETECTED, *_READER, *_NO_EFFECT, "pointer")
TEXTS = ("outfile", "header-file", "backup-file", "prefix", "extra-type")
REFUSED = {
    "c++": "Flex's C++ class is not supported; the C scanner also compiles as C++",
    "yyclass": "Flex's C++ class is not supported; the C scanner also compiles as C++",
    "tables-file": "tables cannot be loaded from a file",
    "tables-verify": "tables cannot be loaded from a file",
    "skel": "Flex's skeletons do not fit this scanner",
    "trace": "'dragonet lex' shows the automaton",
    "emit": "there is only one kind of scanner",
}
_SYNONYMS = {"header": "header-file", "lex": "lex-compat", "i": "caseless"}


class Settings(NamedTuple):
    switches: dict[str, bool]
    texts: dict[str, str]


def settings_of(options: Iterable[Option]) -> Settings:
    """A later option overrides an earlier one."""
    switches = dict.fromkeys(_ON, True) | dict.fromkeys(_OFF, False)
    texts = {"prefix": "yy"}
    for written, value, span in options:
        shown = f"%option {written}" if span else f"--{written}"
        plain = re.sub("^(no)+", "", written)
        on = (len(written) - len(plain)) % 4 == 0
        name = _SYNONYMS.get(plain, plain)
        if name in REFUSED:
            if on:
                raise GrammarError(f"{shown} is refused: {REFUSED[name]}", span)
        elif name in TEXTS and on:
            if not value:
                raise GrammarError(f'{shown} needs a value, as in {written}="…"', span)
            if name == "prefix" and not (value.isascii() and value.isidentifier()):
                raise GrammarError("the prefix must be an identifier of C", span)
            texts[name] = value
        elif name not in SWITCHES:
            hints = filter(None, [suggestion(name, (*SWITCHES, *TEXTS))])
            raise GrammarError(f"there is no {shown}", span, *hints)
        elif value is not None:
            raise GrammarError(f"{shown} takes no value", span)
        else:
            switches |= {name: on} | _IMPLIED.get(name if on else f"no{name}", {})
    return Settings(switches, texts)
