"""Reading off the C of a Flex action which token it returns and which mode it enters."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from dragonet.lexer.effects import FIRST_CHARACTER, UNKNOWN, Effect
from dragonet.lexer.escapes import C_ESCAPE, character_kind, meaning
from dragonet.lexer.rules import ModeChange

INITIAL = "INITIAL"

_WORD = re.compile(
    r"""(?P<comment> //.* | /\*(?s:.*?)(?:\*/|\Z) | ^[ \t]*\#.* )
      | "(?:[^"\\\n]|\\[\s\S])*+" | '(?:[^'\\\n]|\\.)++' | \w+(?:::\w+)* | \S""",
    re.VERBOSE | re.MULTILINE,
)
_DEFINE = re.compile(r"^[ \t]*#[ \t]*define[ \t]+(\w+)((?:\\\n|.)*)", re.MULTILINE)
_SAVED_MODE = re.compile(r"\b(\w+)\s*=\s*(?:YY_START|YYSTATE)\b")
_COMPLAINT = re.compile(r"\w*(?:error|fatal)\w*|abort|throw", re.IGNORECASE)
_CAST = re.compile(r"^(?:\( (?:(?:unsigned|signed|char|int) )+\) )+")
_NAME = re.compile(r"(?:\w+::)*(?:make_(\w+) \(.*|([A-Za-z_]\w*))")
_CALL = re.compile(r"[\w:]+ \( ([A-Z]\w*|'.+?'|yytext \[ 0 \]|\* yytext) [,)].*")

_CONTROL = {"if", "else", "switch", "while", "for", "case", "default"}
_END_OF_INPUT = {"0", "YY_NULL", "EOF", "- 1"}
_FIRST_CHARACTER = {"yytext [ 0 ]", "* yytext", "YYText ( ) [ 0 ]"}
_UNFOLLOWED = {
    "REJECT": "REJECT",
    "yymore": "yymore()",
    "yyless": "yyless()",
    "unput": "unput()",
    "yyunput": "unput()",
    "input": "input()",
    "yyinput": "input()",
}
_MODE_WORDS = {"BEGIN", "yy_push_state", "yy_pop_state"}


class _Statement(NamedTuple):
    words: list[str]
    conditional: bool


class ActionReader:
    """It knows the file's start conditions, its macros, and the variables that save a condition."""

    def __init__(self, file_text: str, modes: Collection[str]) -> None:
        self._modes = modes
        self._saved = set(_SAVED_MODE.findall(file_text))
        macros = {name: set(_words(body)) for name, body in _DEFINE.findall(file_text)}
        self._returning_macros = {name for name, words in macros.items() if "return" in words}
        self._mode_macros = {name for name, words in macros.items() if words & _MODE_WORDS}

    def effect(self, code: str, at_end: bool) -> Effect:
        effect = Effect()
        words = _words(code)
        statements = list(_statements(words))
        self._read_token(effect, statements, at_end)
        self._read_change(effect, statements, saves="YY_START" in words or "YYSTATE" in words)
        for word, following in pairwise([*words, ""]):
            if word in _UNFOLLOWED and (following == "(" or word == "REJECT"):
                effect.doubts.append(f"{_UNFOLLOWED[word]} is not followed")
            elif word in self._mode_macros:
                effect.doubts.append(f"the change of mode in the macro {word} is not followed")
        return effect

    def _read_token(self, effect: Effect, statements: list[_Statement], at_end: bool) -> None:
        returns = [
            _Statement(words[1:] if words[0] == "return" else words, conditional)
            for words, conditional in statements
            if words[0] == "return" or words[0] in self._returning_macros
        ]
        if not returns:
            plain = (words for words, conditional in statements if not conditional)
            calls = (words[0] for words in plain if "=" not in words[1:2])
            effect.error = not at_end and any(map(_COMPLAINT.fullmatch, calls))
            return
        chosen = next((each for each in returns if not each.conditional), returns[-1])
        value = _bare(chosen.words)
        if value in _END_OF_INPUT:
            effect.doubts += [] if at_end else ["ending the input here is not followed"]
            return
        assigned = {name for words, _ in statements for name, to in pairwise(words) if to == "="}
        computed = value in self._returning_macros or value in assigned
        effect.kind = None if computed else _kind(value)
        if effect.kind is None:
            argument = _CALL.fullmatch(value)
            effect.kind = (argument and _kind(argument[1])) or UNKNOWN
            effect.doubts.append(f"the token is computed; {_taken_as(effect.kind)}")
        elif chosen.conditional or any(_bare(each.words) != value for each in returns):
            effect.doubts.append(f"the token depends on a condition; {_taken_as(effect.kind)}")

    def _read_change(self, effect: Effect, statements: list[_Statement], saves: bool) -> None:
        for words, conditional in statements:
            if words[0] not in _MODE_WORDS:
                continue
            change = self._change(words, saves)
            if change is None:
                effect.doubts.append("the change to a computed mode is not followed")
            elif not conditional:
                effect.change = change
            elif change.mode in ("", INITIAL) and effect.change is None:
                # Never to leave a mode would lose the rest of the input.
                effect.change = change
                effect.doubts.append("leaving the mode depends on a condition; taken as always")
            else:
                effect.doubts.append("a change of mode under a condition is not followed")

    def _change(self, words: list[str], saves: bool) -> ModeChange | None:
        target = next((word for word in words[1:] if word != "("), "")
        if words[0] == "yy_pop_state" or (words[0] == "BEGIN" and target in self._saved):
            return ModeChange("pop")
        mode = INITIAL if target == "0" else target
        if mode not in self._modes:
            return None
        return ModeChange("push" if saves or words[0] != "BEGIN" else "switch", mode)


def _words(code: str) -> list[str]:
    return [word[0] for word in _WORD.finditer(code) if not word["comment"]]


def _statements(words: list[str]) -> Iterator[_Statement]:
    """The simple statements, without the `if (...)`, `else` or `case ...:` before them."""
    blocks = [False]  # for each open block, whether it is under a condition
    guarded = False
    current: list[str] = []
    depth = 0
    for word in [*words, ";"]:
        # A macro may go without its semicolon, so these words always begin a statement.
        begins = word == "return" or word in _MODE_WORDS or word in _CONTROL
        if not depth and (begins or word in ";{}"):
            if current and current[0] not in _CONTROL:
                yield _Statement(current, guarded or blocks[-1])
            current = []
        if depth or word not in ";{}":
            current.append(word)
            guarded |= word in _CONTROL
            depth = max(depth + (word == "(") - (word == ")"), 0)
            if current[0] in _CONTROL and not depth and word in (")", ":", "else"):
                current = []
            continue
        if word == "{":
            blocks.append(guarded or blocks[-1])
        elif word == "}" and len(blocks) > 1:
            blocks.pop()
        guarded = False


def _bare(words: list[str]) -> str:
    """An expression with a space between its words, without outer brackets and casts."""
    value = _CAST.sub("", " ".join(words))
    if value.startswith("( ") and value.endswith(" )"):
        value = _CAST.sub("", value[2:-2])
    return value


def _kind(value: str) -> str | None:
    if value in _FIRST_CHARACTER:
        return FIRST_CHARACTER
    if value.startswith("'") and len(c := C_ESCAPE.sub(meaning, value[1:-1])) == 1:
        return character_kind(c)
    named = _NAME.fullmatch(value)
    return named and (named[1] or named[2])


def _taken_as(kind: str) -> str:
    names = {FIRST_CHARACTER: "taken as its first character", UNKNOWN: "named after its pattern"}
    return names.get(kind, f"taken as {kind}")
