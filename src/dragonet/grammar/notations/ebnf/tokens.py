"""The tokens of an `.ebnf` file: its terminals, and the rules by which the lexer finds them."""

import re
from typing import Literal, NamedTuple, cast

from dragonet.grammar.model import ERROR, Symbol, Terminal
from dragonet.grammar.notations.common import unquote
from dragonet.grammar.notations.ebnf.names import NameIndex
from dragonet.grammar.notations.ebnf.syntax import TokenDefinition, is_token_name, symbol_of
from dragonet.lexer.rules import MAIN_MODE, ModeChange, TokenRule
from dragonet.regex.syntax.expression import ZERO, Expression, literal
from dragonet.regex.syntax.reader import parse_token
from dragonet.text.cursor import Lexeme
from dragonet.text.diagnostics import Note
from dragonet.text.source import Span

_FRAGMENT_USE = re.compile(r"\\[pPNxu]\{[^}]*\}|\\.|\{(\w+)\}")


class _Entry(NamedTuple):
    """One spelling of a token, or of what is skipped."""

    kind: str | None
    spelling: Lexeme
    modes: tuple[str, ...]
    change: ModeChange | None = None


class Vocabulary:
    def __init__(self, names: NameIndex) -> None:
        self.terminals: dict[str, Terminal] = {}
        self._names = names
        self._modes: tuple[str, ...] = (MAIN_MODE,)
        self._entries: list[_Entry] = []
        self.fragments: dict[str, Lexeme] = {}
        self._targets: list[Lexeme] = []
        self._definitions: dict[tuple[str, str], Span] = {}  # by token and mode
        self._spellings: dict[str, set[str]] = {}  # of each token
        self._spellers: dict[str, list[str]] = {}  # the tokens that have each spelling

    def enter(self, modes: tuple[Lexeme, ...]) -> None:
        self._modes = tuple(dict.fromkeys(mode.text for mode in modes))
        for mode in modes:
            self._names.define("mode", mode.text, mode.span)

    def declare(self, names: tuple[Lexeme, ...]) -> None:
        for name in names:
            if not is_token_name(name.text):
                message = f"the name of a token is in capitals: {name.text.upper()}"
                self._names.report(message, name.span)
            self._names.define("token", name.text, name.span)
            self.terminals.setdefault(name.text, Terminal(name.text, name.span))

    def define(self, definition: TokenDefinition) -> None:
        head = definition.head
        if definition.is_fragment:
            self._names.define("fragment", head.text, head.span, once=True)
            self.fragments.update((head.text, spelling) for spelling in definition.spellings)
            return
        kind = head.text if head.kind == "name" else None
        if kind is not None:
            self._define_token(head, definition.spellings)
        change, target = None, definition.target
        if definition.change is not None:
            operation = cast(Literal["push", "pop", "switch"], definition.change.text)
            change = ModeChange(operation, target.text if target else "")
        if target is not None and target.text != MAIN_MODE:
            self._targets.append(target)
        self._entries += (_Entry(kind, s, self._modes, change) for s in definition.spellings)

    def _define_token(self, name: Lexeme, spellings: tuple[Lexeme, ...]) -> None:
        self.declare((name,))
        firsts = [self._definitions.setdefault((name.text, m), name.span) for m in self._modes]
        if earlier := [first for first in firsts if first != name.span]:
            self._names.defined_twice("token", name.span, earlier[0])
        known = self._spellings.setdefault(name.text, set())
        for spelling in spellings:
            if (spelt := symbol_of(spelling).name) not in known:
                known.add(spelt)
                self._spellers.setdefault(spelt, []).append(name.text)
            text = unquote(spelling) if spelling.kind == "literal" and len(known) == 1 else None
            self.terminals[name.text] = self.terminals[name.text]._replace(text=text)

    def resolve(self, symbol: Symbol) -> Symbol:
        """A literal or a pattern stands for the token, if any, that is nothing but that."""
        tokens = [t for t in self._spellers.get(symbol.name, ()) if len(self._spellings[t]) == 1]
        if len(tokens) > 1:
            message = f"{symbol.name} could be {' or '.join(tokens)}; write the token's name"
            self._names.report(message, symbol.span)
        return symbol._replace(name=tokens[0]) if tokens else symbol

    def use_unnamed(self, symbol: Symbol) -> None:
        """Make a terminal of `error`, or of a literal or a pattern in a rule."""
        if symbol.name in self.terminals:
            return
        spelling = Lexeme("literal" if symbol.literal else "pattern", symbol.span.text, symbol.span)
        text = unquote(spelling) if symbol.literal else None
        self.terminals[symbol.name] = Terminal(symbol.name, symbol.span, text)
        if symbol.name != ERROR:
            self._entries.append(_Entry(symbol.name, spelling, (MAIN_MODE,)))
        for token in self._spellers.get(symbol.name, ()):
            if (token, MAIN_MODE) in self._definitions:
                message = f"{symbol.name} is also a spelling of {token}"
                remedy = f"write {token}, or take {symbol.name} out of it"
                self._names.report(message, symbol.span, Note(remedy, self.terminals[token].span))

    def token_rules(self) -> tuple[TokenRule, ...]:
        for target in self._targets:
            self._names.use("mode", target.text, target.span)
        fragments: dict[str, Expression] = {}
        for name, spelling in self.fragments.items():
            fragments[name] = self._expression(spelling, fragments)
        return tuple(
            TokenRule(
                kind or "%skip",
                self._expression(spelling, fragments),
                spelling.text,
                literal=spelling.kind == "literal",
                skip=kind is None,
                modes=modes,
                change=change,
                span=spelling.span,
            )
            for kind, spelling, modes, change in sorted(self._entries, key=_priority)
        )

    def _expression(self, spelling: Lexeme, fragments: dict[str, Expression]) -> Expression:
        ignore_case = spelling.text.endswith("i")
        with self._names.collecting():
            if spelling.kind == "literal":
                symbol_of(spelling)  # It refuses an empty one.
                return literal(unquote(spelling), ignore_case=ignore_case)
            source, start, end = spelling.span
            inside = Span(source, start + 1, end - 1 - ignore_case)
            for use in _FRAGMENT_USE.finditer(source.text, inside.start, inside.end):
                if use[1] in fragments:
                    self._names.use("fragment", use[1], Span(source, *use.span(1)))
            return parse_token(inside, ignore_case=ignore_case, fragments=fragments)
        return ZERO


def _priority(entry: _Entry) -> tuple[bool, int]:
    """The order of the file, but that `"If"` comes before `"if"i`, which would hide it."""
    spelling = entry.spelling
    return spelling.kind == "literal" and spelling.text.endswith("i"), spelling.span.start
