"""The syntax of a Menhir file: its declarations, and rules in the old form and the `let` form.

As in Menhir's manual, an *actual* is a symbol with its arguments. `x?`, `x+` and `x*` become
actuals of the standard library, and an anonymous rule becomes an inline rule with a new name.
"""

from __future__ import annotations

from typing import NamedTuple

from dragonet.grammar.model import MAX_NESTING, Action, Associativity, Level, Symbol, Terminal
from dragonet.grammar.notations.common import did_you_mean
from dragonet.grammar.notations.menhir.scanner import scan
from dragonet.lexer.notations.escapes import OCAML_ESCAPE, meaning
from dragonet.text.cursor import Lexeme, LexemeCursor
from dragonet.text.diagnostics import Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span

_MODIFIERS = {"?": "option", "+": "nonempty_list", "*": "list"}
_ASSOCIATIVITIES: dict[str, Associativity] = {
    "%left": "left",
    "%right": "right",
    "%nonassoc": "nonassoc",
}
# These shape the OCaml that Menhir would write, and say nothing about the language.
_FOREIGN = ("%type", "%parameter", "%attribute", "%on_error_reduce")
_DECLARATIONS = ("%token", "%start", *_ASSOCIATIVITIES, *_FOREIGN)
_SYMBOLS = ("name", "string")


class Actual(NamedTuple):
    name: str  # of a token, a rule or a parameter; an alias keeps its quotes
    span: Span
    arguments: tuple[Actual, ...] = ()
    field: str | None = None  # `x` in `x = exp`


class Branch(NamedTuple):
    actuals: tuple[Actual, ...]
    span: Span
    precedence: Symbol | None
    action: Action | None


class Definition(NamedTuple):
    span: Span  # of the name
    parameters: tuple[str, ...]
    branches: tuple[Branch, ...]
    inline: bool
    public: bool = False


class Specification(LexemeCursor):
    """A file, read when this is made. Raises `GrammarError`."""

    def __init__(self, source: Source) -> None:
        super().__init__(scan(source))
        self.source = source
        self.terminals: dict[str, Terminal] = {}
        self.aliases: dict[str, str] = {}
        self.levels: list[Level] = []
        self.starts: list[Symbol] = []
        self.definitions: dict[str, Definition] = {}
        self._parameters: tuple[str, ...] = ()  # of the rule that is being read
        self._in_let = False
        self._anonymous = 0
        while not self.accept("%%"):
            if not self.accept("prologue", ";"):
                self._declaration()
        while not self.at("end"):
            if not self.accept(";"):
                self._rule()

    def _declaration(self) -> None:
        if not self.at(*_DECLARATIONS):
            notes = did_you_mean(self.current.text, _DECLARATIONS)
            raise self.unexpected("a declaration or '%%'", *notes)
        directive = self.take()
        self.accept("type")
        if directive.kind in _FOREIGN:
            while self.accept(*_SYMBOLS, *_MODIFIERS, "(", ",", ")"):
                pass
            return
        symbols = []
        while self.at(*_SYMBOLS):
            symbols.append(self._token() if directive.kind == "%token" else self._symbol())
            self.accept(",")
        if directive.kind == "%start":
            self.starts += symbols
        elif directive.kind in _ASSOCIATIVITIES:
            associativity = _ASSOCIATIVITIES[directive.kind]
            self.levels.append(Level(associativity, tuple(symbols), directive.span))

    def _token(self) -> Symbol:
        _, name, span = self.expect("name", wanted="the name of a token")
        text = None
        if alias := self.accept("string"):
            if (owner := self.aliases.setdefault(alias.text, name)) != name:
                raise GrammarError(f"{alias.text} is an alias of {owner} already", alias.span)
            text = OCAML_ESCAPE.sub(meaning, alias.text[1:-1]) or None
        self.terminals.setdefault(name, Terminal(name, span, text))
        return Symbol(name, span)

    def _symbol(self) -> Symbol:
        _, name, span = self.expect(*_SYMBOLS, wanted="a symbol")
        return Symbol(name, span)

    def _rule(self) -> None:
        flags = set()
        while flag := self.accept("%public", "%inline"):
            flags.add(flag.kind)
        self._in_let = bool(self.accept("let"))
        name = self.expect("name", wanted="a rule")
        parameters: list[str] = []
        if self.accept("("):
            while not parameters or self.accept(","):
                parameters.append(self.expect("name", wanted="a parameter").text)
            self.expect(")", wanted="',' or ')'")
        self._parameters = tuple(parameters)
        if self._in_let:
            flags.add(self.expect(":=", "==", wanted="':=' or '=='").kind)
        else:
            self.expect(":", wanted=f"':' after {name.text}")
        inline, public = bool(flags & {"%inline", "=="}), "%public" in flags
        self._define(name, Definition(name.span, (*parameters,), self._branches(0), inline, public))

    def _define(self, name: Lexeme, new: Definition) -> None:
        if old := self.definitions.get(name.text):
            alike = (old.parameters, old.inline) == (new.parameters, new.inline)
            if not (old.public and new.public and alike):
                first = Note("only a %public rule can be split, into parts that match", old.span)
                raise GrammarError(f"{name.text} is defined twice", name.span, first)
            new = old._replace(branches=old.branches + new.branches)
        self.definitions[name.text] = new

    def _branches(self, depth: int) -> tuple[Branch, ...]:
        self.accept("|")
        branches = [self._branch(depth)]
        while self.accept("|"):
            branches.append(self._branch(depth))
        last = branches[-1]
        is_argument = depth and len(branches) == len(last.actuals) == 1
        if not (last.action or is_argument or (self._in_let and last.actuals)):
            raise self.unexpected("a symbol, '|' or an action")
        if not self._in_let:  # In `a | b { … }`, the two share the action and a %prec after it.
            for index in reversed(range(len(branches) - 1)):
                branch, after = branches[index : index + 2]
                if not branch.action and after.action:
                    late = after.precedence
                    late = late if late and late.span.start > after.action.span.start else None
                    precedence = branch.precedence or late
                    branches[index] = branch._replace(action=after.action, precedence=precedence)
        return tuple(branches)

    def _branch(self, depth: int) -> Branch:
        first, actuals = self.current, []
        while self.at(*_SYMBOLS, "~", "("):
            field = self._pattern()
            actuals.append(self._actual(depth)._replace(field=field))
            if not self.accept(";") and self._in_let:
                break
        precedence = self._symbol() if self.accept("%prec") else None
        span, action = self.since(first), None
        if code := self.accept("code", "type"):  # `<Constructor>` is an action too.
            action = Action(code.text[1:-1], code.span)
            if not precedence and self.accept("%prec"):
                precedence = self._symbol()
        return Branch(tuple(actuals), span, precedence, action)

    def _pattern(self) -> str | None:
        """Pass over `pattern =`, if that is next, and give the name if it is just one."""
        if not self.at("~", "(") and self.peek(1).kind != "=":
            return None
        first = self.take()
        while first.kind == "(" and self.accept("name", "~", "(", ",", ")"):
            pass
        self.expect("=", wanted="'=' after a pattern")
        return first.text if first.kind == "name" and first.text != "_" else None

    def _actual(self, depth: int) -> Actual:
        first, symbol = self.current, self._symbol()
        arguments: list[Actual] = []
        if self.accept("("):
            self._require_shallow(depth)
            while not arguments or self.accept(","):
                arguments.append(self._argument(depth + 1))
            self.expect(")", wanted="',' or ')'")
        actual = Actual(symbol.name, self.since(first), tuple(arguments))
        while modifier := self.accept(*_MODIFIERS):
            self._require_shallow(depth := depth + 1)
            actual = Actual(_MODIFIERS[modifier.kind], self.since(first), (actual,))
        return actual

    def _require_shallow(self, depth: int) -> None:
        if depth >= MAX_NESTING:
            message = f"arguments are nested over the limit of {MAX_NESTING} levels"
            raise GrammarError(message, self.previous.span)

    def _argument(self, depth: int) -> Actual:
        first, branches = self.current, self._branches(depth)
        if len(branches) == len(branches[0].actuals) == 1 and not branches[0].action:
            return branches[0].actuals[0]
        name, span = f"__anonymous_{self._anonymous}", self.since(first)
        self._anonymous += 1
        self.definitions[name] = Definition(span, self._parameters, branches, inline=True)
        return Actual(name, span, tuple(Actual(each, span) for each in self._parameters))
