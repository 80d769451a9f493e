"""Reading off the C of a Flex action which token it returns and which mode it enters."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from dragonet.lexer.notations.effects import FIRST_CHARACTER, UNKNOWN, Effect
from dragonet.lexer.notations.escapes import C_ESCAPE, meaning, quote
from dragonet.lexer.rules import ModeChange
from dragonet.text.spelling import describe_character

INITIAL = "INITIAL"

_WORD = re.compile(
    r"""(?P<comment> //.* | /\*(?s:.*?)(?:\*/|\Z) | ^[ \t]*\#.* )
      | "(?:[^"\\\n]|\\[\s\S])*+" | '(?:[^'\\\n]|\\.)++' | \w+(?:::\w+)* | \S""",
    re.VERBOSE | re.MULTILINE,
)
_DEFINE = re.compile(r"^[ \t]*#[ \t]*define[ \t]+(\w+)((?:\\\n|.)*)", re.MULTILINE)
# A function begins in the first column, and ends on that line or with a brace in the first column.
_FUNCTION = re.compile(
    r"^[A-Za-z_][\w:*& \t]{0,99}[\s*&](\w+)\s*\([^;{}()]*\)\s*\{(.*\}$|(?s:.*?)(?:^\}|\Z))",
    re.MULTILINE,
)
_SAVED_MODE = re.compile(r"\b(\w+)\s*=\s*(?:YY_START|YYSTATE)\b")
_ERROR_CALL = re.compile(r"\w*(?:error|fatal)\w*|abort|throw", re.IGNORECASE)
_CAST = re.compile(r"^(?:\( (?:(?:unsigned|signed|char|int) )+\) )+")
_NAME = re.compile(r"(?:\w+::)*(?:make_(\w+) \(.*|([A-Za-z_]\w*))")
_CALL = re.compile(r"[\w:]+ \( ([A-Z]\w*|'.+?'|yytext \[ 0 \]|\* yytext) [,)].*")

_ERROR_TOKENS = {"YYerror", "YYUNDEF"}  # Bison's own
_CONTROL = {"if", "else", "switch", "while", "for", "case", "default"}
_END_OF_INPUT = {"0", "YY_NULL", "EOF", "- 1"}
_FIRST_CHARACTER = {"yytext [ 0 ]", "* yytext", "YYText ( ) [ 0 ]"}
_UNFOLLOWED_CALLS = (
    "yymore yyless unput input yyterminate yyrestart yy_set_bol yy_flush_buffer yy_scan_string "
    "yy_scan_bytes yy_scan_buffer yy_switch_to_buffer yypush_buffer_state yypop_buffer_state"
)
_UNFOLLOWED = {  # each with the name that messages use
    **{name: name for name in ("REJECT", "YY_FLUSH_BUFFER", "YY_NEW_FILE", "goto")},
    **{name: f"{name}()" for name in _UNFOLLOWED_CALLS.split()},
    "yyunput": "unput()",
    "yyinput": "input()",
}
_MODE_CHANGE = "the change of mode"
_LENGTH = r"(?:yyleng|YYLeng \( \)|strlen \( yytext \)|yyget_leng \( \w+ \))"
_COUNT = r"(0|[1-9][0-9]{0,3})"
_KEPT = re.compile(rf"{_COUNT}|{_LENGTH}(?: - {_COUNT})?")
_MODE_WORDS = {"BEGIN", "yy_push_state", "yy_pop_state"}


class _Statement(NamedTuple):
    words: list[str]
    conditional: bool


class _Return(NamedTuple):
    value: str  # as `_bare` writes it
    conditional: bool


class ActionReader:
    """It knows the file's start conditions, macros, functions, and variables that save a mode."""

    def __init__(self, file_text: str, modes: Collection[str]) -> None:
        self._modes = modes
        self._saved = set(_SAVED_MODE.findall(file_text))
        macros = {name: _words(body) for name, body in _DEFINE.findall(file_text)}
        helpers = {name: _words(body) for name, body in _FUNCTION.findall(file_text)} | macros
        self._returning_macros = {name for name, words in macros.items() if "return" in words}
        self._hidden = _hidden_in(helpers)
        self._helper_kinds = {name: self._named_result(words) for name, words in helpers.items()}

    def effect(self, code: str, at_end: bool) -> Effect:
        effect = Effect()
        words = _words(code)
        statements = list(_statements(words))
        self._read_token(effect, statements, at_end)
        self._read_change(effect, statements, saves="YY_START" in words or "YYSTATE" in words)
        followed = {_MODE_CHANGE, "yyterminate()"} if at_end else {_MODE_CHANGE}
        if not at_end and words.count("yyless") == 1 and _read_yyless(effect, statements):
            followed.add("yyless()")
        effect.warnings += self._warnings(words, followed)
        return effect

    def warnings_outside_rules(self, code: str) -> list[str]:
        words = _words(code)
        return self._warnings(words, ()) + ["return is not followed here"] * ("return" in words)

    def _warnings(self, words: list[str], followed: Collection[str]) -> list[str]:
        warnings = [f"{op} is not followed" for op in _operations(words) if op not in followed]
        for word in words:
            if word in ("‘", "“"):
                warnings.append(f"it has {describe_character(word)}")
            elif word not in _UNFOLLOWED:
                hidden = self._hidden.get(word, ())
                warnings += (f"{each} in {word} is not followed" for each in hidden)
        return warnings

    def _read_token(self, effect: Effect, statements: list[_Statement], at_end: bool) -> None:
        returns = self._returns(statements)
        if not returns:
            plain = (words for words, conditional in statements if not conditional)
            calls = (words[0] for words in plain if "=" not in words[1:2])
            effect.error = not at_end and any(map(_ERROR_CALL.fullmatch, calls))
            return
        value, conditional = _most_likely(returns)
        if value in _END_OF_INPUT:
            effect.warnings += [] if at_end else ["ending the input here is not followed"]
            return
        assigned = list(_assigned_to(value, statements))
        kind = None if assigned or value in self._returning_macros else _kind(value)
        if kind is None:
            effect.guess(self._computed_kind(value, assigned), "is computed")
        elif conditional or any(each.value != value for each in returns):
            effect.guess(kind, "depends on a condition")
        elif kind in _ERROR_TOKENS:
            effect.error = not at_end
        else:
            effect.kind = kind

    def _returns(self, statements: Iterable[_Statement]) -> list[_Return]:
        returns = []
        for words, conditional in statements:
            if words[0] == "return" and "?" in words and ":" in words:
                returns.append(_Return(_bare(words[1:]).rpartition(" : ")[2], conditional=True))
            elif words[0] == "return":
                returns.append(_Return(_bare(words[1:]), conditional))
            elif words[0] in self._returning_macros:
                returns.append(_Return(_bare(words), conditional))
        return returns

    def _computed_kind(self, value: str, assigned: list[str]) -> str:
        """What is first put in the variable, or passed to the call, or else returned by it."""
        argument = _CALL.fullmatch(value)
        candidates = [*assigned[:1], *([argument[1]] if argument else [])]
        kinds = [*map(_kind, candidates), self._helper_kinds.get(value.partition(" ")[0])]
        return next(filter(None, kinds), UNKNOWN)

    def _named_result(self, body: list[str]) -> str | None:
        """The token that a function or a macro is likeliest to return, if it names one."""
        returns = self._returns(_statements(body))
        value = _most_likely(returns).value if returns else ""
        is_variable = value.isidentifier() and value.islower()
        return None if is_variable or value in _END_OF_INPUT else _kind(value)

    def _read_change(self, effect: Effect, statements: list[_Statement], saves: bool) -> None:
        for words, conditional in statements:
            if words[0] not in _MODE_WORDS:
                continue
            change = self._change(words, saves)
            if change is None:
                effect.warnings.append("the change to a computed mode is not followed")
            elif not conditional:
                effect.change = change
            elif change.mode in ("", INITIAL) and effect.change is None:
                # Never to leave a mode would lose the rest of the input.
                effect.change = change
                effect.warnings.append("leaving the mode depends on a condition; taken as always")
            else:
                effect.warnings.append("a change of mode under a condition is not followed")

    def _change(self, words: list[str], saves: bool) -> ModeChange | None:
        target = next((word for word in words[1:] if word != "("), "")
        if words[0] == "yy_pop_state" or (words[0] == "BEGIN" and target in self._saved):
            return ModeChange("pop")
        mode = INITIAL if target == "0" else target
        if mode not in self._modes:
            return None
        return ModeChange("push" if saves or words[0] != "BEGIN" else "switch", mode)


def _operations(words: list[str]) -> Iterator[str]:
    """What some code does to the scanner's input or mode, by the name that messages use."""
    for word, following in pairwise([*words, ""]):
        if word in _MODE_WORDS:
            yield _MODE_CHANGE
        elif word in _UNFOLLOWED and (following == "(" or not _UNFOLLOWED[word].endswith(")")):
            yield _UNFOLLOWED[word]


def _hidden_in(helpers: dict[str, list[str]]) -> dict[str, list[str]]:
    """For each function and macro, its operations and those of the others that it uses."""
    users: dict[str, list[str]] = {}
    for name, words in helpers.items():
        for word in dict.fromkeys(words):
            users.setdefault(word, []).append(name)
    hidden: dict[str, list[str]] = {}
    # A function's `goto` stays inside it.
    pending = [(n, each) for n in helpers for each in _operations(helpers[n]) if each != "goto"]
    for name, operation in pending:
        if operation not in hidden.setdefault(name, []):
            hidden[name].append(operation)
            pending += ((user, operation) for user in users.get(name, ()))
    return hidden


def _read_yyless(effect: Effect, statements: list[_Statement]) -> bool:
    """Whether the action always calls `yyless`, with a count that is known."""
    for words, conditional in statements:
        if conditional:
            continue
        if words[0] == "return":
            break
        if words[0] == "yyless" and (count := _KEPT.fullmatch(_bare(words[1:]))):
            if count[1] == "0" and effect.change is None:  # Only a variable could end the loop.
                break
            effect.kept = int(count[1]) if count[1] else -int(count[2] or 0) or None
            return True
    return False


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
        return quote(c, "'")
    named = _NAME.fullmatch(value)
    return named and (named[1] or named[2])


def _most_likely(returns: list[_Return]) -> _Return:
    """Of those that give no token for errors, the first that is sure, or else the last."""
    candidates = [each for each in returns if not _ERROR_CALL.fullmatch(each.value)] or returns
    return next((each for each in candidates if not each.conditional), candidates[-1])


def _assigned_to(name: str, statements: list[_Statement]) -> Iterator[str]:
    """The values that a variable is given. A member of the same name is not that variable."""
    for words, _ in statements:
        for index, pair in enumerate(pairwise(words)):
            if pair == (name, "=") and (index == 0 or words[index - 1] not in (">", ".")):
                yield _bare(words[index + 2 :])
                break
