"""A compilation unit: one file of some language, taken as far towards LIR as is asked."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import islice
from typing import Any

from dragonet import lir
from dragonet.languages import registry
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import DragonetError, ParseError
from dragonet.text.notations import notation_of
from dragonet.text.source import Source, Span

MAX_CHARACTERS = 32_000_000
MAX_WORDS = 1_000_000  # unless the language has its own `max_words`
MAX_JSON_WORDS = 3_000_000

# The optional member that makes each, and what a language without it is said to lack.
_VIEWS_OF_TREE = {
    "ast": ("to_json", "syntax tree to show as JSON"),
    "source": ("to_source", "printer that turns its syntax tree into a program"),
    "frames": ("frames", "frames with static links to show"),
    "verdict": ("verdict", "cflat syntax tree"),
}


class Unit:
    """A text with its language. Raises `DragonetError` if `form` is unknown or the text is vast."""

    def __init__(self, source: Source, form: str) -> None:
        language = registry.language_of(form)
        if language is None:
            raise _unknown(source.name)
        self.source, self.form, self.language = source, form, language
        self.is_json = registry.is_json(language, form)
        most = MAX_JSON_WORDS if self.is_json else getattr(language, "max_words", MAX_WORDS)
        _require_within_limits(source, most)

    @staticmethod
    def read(path: str, form: str | None = None) -> Unit:
        """The file at `path`, by default in the form that its ending names."""
        return Unit(Source.read(path), form or registry.form_of(path))

    def has(self, member: str) -> bool:
        """Whether the language has an optional member."""
        return hasattr(self.language, member)

    def call(self, member: str, *arguments: object) -> Any:
        """Call a member of the language. A plug-in takes the blame for what it lets escape."""
        try:
            return getattr(self.language, member)(*arguments)
        except (DragonetError, MemoryError):
            raise
        except Exception as error:
            if registry.is_bundled(self.form):
                raise
            raise self._failure(member, f"{type(error).__name__}: {error}") from error

    def tree(self) -> Any:
        """The syntax tree, of whatever kind the language makes."""
        return self.call("read_json" if self.is_json else "parse", self.source)

    def program(self, warn: Callable[[list[Diagnostic]], None] | None = None) -> lir.Program:
        """The program as LIR that is safe to compile. Raises `DragonetError` if it is wrong.

        `warn` is given the warnings about a program that is right.
        """
        tree = self.tree()
        program: lir.Program = self.call("lower", tree)
        if not registry.is_bundled(self.form):  # whose LIR the tests verify, to save the time here
            if not isinstance(program, lir.Program):
                raise self._failure("lower", f"it gave {type(program).__name__}, not lir.Program")
            lir.verify(program)
        if warn:
            warn(self._warnings(tree))
        return program

    def diagnostics(self) -> list[Diagnostic]:
        """The errors, and then the warnings. Without `check`, lowering finds the errors."""
        found: list[Diagnostic] = []
        try:
            if not self.has("check"):
                self.program(found.extend)
                return found
            tree = self.tree()
            return [*self.call("check", tree), *self._warnings(tree)]
        except DragonetError as error:
            return list(error.diagnostics)

    def tokens(self) -> str:
        """The language's own listing, or else a line for each token that its `parser` finds."""
        if self.has("tokens") and not self.is_json:
            return str(self.call("tokens", self.source))
        self._require("parser", "tokens", of_text=True)
        lines = []
        for token in self.call("parser").tokens(self.source):
            place = f"{token.span.line}:{token.span.column}"
            kind = f"{token.kind} " if token.kind.isidentifier() else ""  # a literal is its text
            lines.append(f"{place:7} {kind}{token.text}\n")
        return "".join(lines)

    def formatted(self) -> str:
        """The text in its standard layout."""
        self._require("format_source", "formatter", of_text=True)
        return str(self.call("format_source", self.source))

    def listing(self, stage: str) -> str:
        """The text of `tokens`, `lir`, `lirj` or a view of the tree."""
        if stage == "tokens":
            return self.tokens()
        if stage in ("lir", "lirj"):
            return (lir.to_text if stage == "lir" else lir.to_json)(self.program())
        member, subject = _VIEWS_OF_TREE[stage]
        if stage == "ast" and not self.has(member):
            from dragonet.parser.trees.json_form import tree_to_json
            from dragonet.parser.trees.tree import Tree

            if isinstance(tree := self.tree(), Tree):
                return tree_to_json(tree) + "\n"
        self._require(member, subject)
        return str(self.call(member, self.tree()))

    def _warnings(self, tree: object) -> list[Diagnostic]:
        return list(self.call("warnings", tree)) if self.has("warnings") else []

    def _require(self, member: str, subject: str, *, of_text: bool = False) -> None:
        if not self.has(member) or (of_text and self.is_json):
            raise DragonetError(f"{self.source.name}: a .{self.form} file has no {subject}")

    def _failure(self, member: str, cause: str) -> Exception:
        message = f"`{member}` of the language {self.language.name} failed: {cause}"
        return registry.PlugInError(message)


def _unknown(path: str) -> DragonetError:
    advice = "--as names the form"
    if notation_of(path, "reader"):
        advice = "`dragonet grammar` checks a grammar"
    elif notation_of(path):
        advice = "`dragonet lex` checks token rules"
    endings = ", ".join(f".{form}" for form in registry.all_forms())
    message = f"cannot tell the language of {path}: expected one of {endings}"
    return DragonetError(message, None, advice)


def _require_within_limits(source: Source, most: int) -> None:
    """Time and memory grow with the words of a file, more than with its bytes."""
    if len(source.text) > MAX_CHARACTERS:
        raise ParseError(f"{source.name} is over the limit of {MAX_CHARACTERS:,} characters")
    if len(source.text) > most:
        for word in islice(re.finditer(r'"\w*"|\w+|\S', source.text), most, None):
            message = f"here the file goes over the limit of {most:,} words and marks"
            raise ParseError(message, Span(source, *word.span()))
