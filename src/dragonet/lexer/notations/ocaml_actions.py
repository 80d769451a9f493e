"""Reading off the OCaml of an ocamllex action which token it gives and which entry point it calls.

Entry points become modes. To call another one pushes it, and to finish in it, with a value or by a
last call of the first entry point, pops it. Any other last call between two such modes switches.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from dragonet.lexer.notations.effects import UNKNOWN, Effect
from dragonet.lexer.notations.foreign_code import end_of_code
from dragonet.lexer.rules import ModeChange
from dragonet.text.source import Source, Span

_WORD = re.compile(
    r""""(?:[^"\\]|\\[\s\S])*+" | '(?:[^'\\]|\\\w++|\\.)' | \(\* | -> | \w[\w'.]*+ | \S""",
    re.VERBOSE,
)
_CONSTRUCTOR = re.compile(r"(?:[A-Z][\w']*\.)*([A-Z][\w']*)")
_ERROR_CALL = re.compile(
    r"raise\w*|failwith|invalid_arg|assert|exit|(?:\w+\.)*(?:[a-z_][\w']*)?error\w*"
)
# A function begins in the first column, and its other lines do not.
_FUNCTION = re.compile(
    r"^let (?:rec )?(?P<name>\w+) [^=\n]+=(?P<body>.*(?:\n+[ \t].*)*)", re.MULTILINE
)
_OPENERS = {"(", "[", "{", "begin", "let"}
_CLOSERS = {")", "]", "}", "end", "in"}
_BEFORE_RESULT = {";", "in", "->", "then", "else"}
_ENDS_EXPRESSION = {"=", ",", "|", "with", *_CLOSERS, *_BEFORE_RESULT}


class _Action:
    """The parts of an action that matter."""

    def __init__(self, code: Span, entry: str, entries: Sequence[str]) -> None:
        """`code` is without its braces."""
        words = _words(code)
        results = _results(words)
        # A call has arguments, and `let token = ...` or `f token` is none.
        calls = [
            index
            for index, (word, following) in enumerate(pairwise(words))
            if word in entries and following not in _ENDS_EXPRESSION
        ]
        heads = {words[index]: index for index in results}
        is_partial = not results or words[results[-1] - 1] == "then"
        if is_partial:
            heads["("] = len(words)  # the unit value, `()`
        self.branches = len(results) + is_partial > 1
        # The first word of the result: of the last branch that neither raises nor loops, if any.
        self.head = min(
            heads, key=lambda w: (bool(_ERROR_CALL.fullmatch(w)), w == entry, -heads[w])
        )
        self.inner_calls = [words[index] for index in calls if index not in results]
        self.depth_step = _depth_step(words, calls)
        self.token = _constructor(self.head)
        # The token in `located (PLUS)`.
        arguments = (word for word in words[heads[self.head] + 1 :] if word != "(")
        self.passed_token = _constructor(next(arguments, ""))


class ActionReader:
    """It knows the file's entry points, and the functions in its header."""

    def __init__(self, source: Source, entries: Sequence[str]) -> None:
        self._entries = entries
        self._functions = {
            function["name"]: Span(source, *function.span("body"))
            for function in _FUNCTION.finditer(source.text)
        }

    def effect(self, code: Span, entry: str, at_end: bool) -> Effect:
        """The effect of an action, with its braces, of a rule of `entry`."""
        entries = self._entries
        action = _Action(Span(code.source, code.start + 1, code.end - 1), entry, entries)
        if _ERROR_CALL.fullmatch(action.head) and not action.inner_calls:
            return Effect(error=not at_end)
        computed = not action.token and action.head not in ("(", *entries)
        if computed and at_end:  # It can only be an error about the end of the input.
            return Effect()
        effect = Effect(action.token, change=_change(action, entry, entries))
        if computed and entry == entries[0]:
            effect.guess(self._computed_token(action) or UNKNOWN, "is computed")
        elif action.branches and not action.depth_step and action.token:
            effect.guess(action.token, "depends on a condition")
        elif action.branches and not action.depth_step:
            taken = effect.change or "skipping"
            effect.warnings.append(f"the result depends on a condition; taken as {taken}")
        if len(action.inner_calls) > 1:
            effect.warnings.append(f"only the first call, of {action.inner_calls[0]}, is followed")
        return effect

    def _computed_token(self, action: _Action) -> str | None:
        """The token that is passed to a function, or else the one that the function gives."""
        if action.passed_token or action.head not in self._functions:
            return action.passed_token
        callee = _Action(self._functions[action.head], "", ())
        return callee.token or callee.passed_token


def _constructor(word: str) -> str | None:
    constructor = _CONSTRUCTOR.fullmatch(word)
    return constructor[1] if constructor else None


def _change(action: _Action, entry: str, entries: Sequence[str]) -> ModeChange | None:
    leaves = entry != entries[0] and action.head != entry
    if action.inner_calls:
        return ModeChange("switch" if leaves else "push", action.inner_calls[0])
    if action.depth_step and entry != entries[0]:
        return ModeChange("push", entry) if action.depth_step > 0 else ModeChange("pop")
    if action.head in entries[1:] and action.head != entry:
        return ModeChange("switch" if leaves else "push", action.head)
    return ModeChange("pop") if leaves else None


def _words(action: Span) -> list[str]:
    words = []
    position = action.start
    while word := _WORD.search(action.source.text, position, action.end):
        position = word.end()
        if word[0] == "(*":
            position = end_of_code(Span(action.source, *word.span()), ocaml=True)
        else:
            words.append(word[0])
    return words


def _results(words: list[str]) -> list[int]:
    """Where each expression that may be the action's value begins."""
    starts = [0]
    depth = 0
    for index, word in enumerate(words):
        is_unit = words[index + 1 : index + 2] == [")"]
        if word in ("(", "begin", "try") and index == starts[-1] and not is_unit:
            starts[-1] += 1  # Look inside a bracketed result.
            continue
        depth = max(depth + (word in _OPENERS) - (word in _CLOSERS), 0)
        if depth == 0 and word in _BEFORE_RESULT and index + 1 < len(words):
            if word in (";", "in") or words[starts[-1]] in ("if", "match"):
                starts.pop()
            starts.append(index + 1)
    return [start for start in starts if start < len(words)]


def _depth_step(words: list[str], calls: list[int]) -> int:
    """1 for `comment (depth + 1) lexbuf`, -1 for `comment (depth - 1) lexbuf`, and else 0."""
    for index in calls:
        argument = words[index + 1 : index + 6]
        if argument[2:] == ["+", "1", ")"] or argument[:2] == ["(", "succ"]:
            return 1
        if argument[2:] == ["-", "1", ")"] or argument[:2] == ["(", "pred"]:
            return -1
    return 0
