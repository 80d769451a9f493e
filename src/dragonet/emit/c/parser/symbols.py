"""The symbols and rules of a grammar with Bison's numbers: the tokens first, then the rest."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from dragonet.emit.c.parser.settings import IDENTIFIER, Settings, blocks
from dragonet.emit.c.writer import encoded
from dragonet.grammar import model
from dragonet.grammar.bnf import END, Bnf, Production
from dragonet.grammar.notations.yacc.file import YaccFile
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

ERROR, UNDEFINED = 1, 2  # the symbols after the end of input
_ERROR_CODE = 256
_MAX_CODE = 1_000_000  # A table has an entry for each number up to the largest.
_ESCAPES = dict(zip(b"\a\b\f\n\r\t\v\\", "abfnrtv\\", strict=True))


@dataclass
class Symbol:
    name: str  # in the grammar
    title: str  # in `yytname`: its alias, if it has one
    plain: str  # in detailed messages: its alias without quotes
    number: int = 0
    tag: str | None = None
    code: int | None = None  # what `yylex` returns for it
    is_users: bool = True  # so that `<*>` and `<>` apply to it
    is_translated: bool = False
    handlers: dict[str, Span] = field(default_factory=dict)  # its `%destructor` and `%printer`

    @property
    def identifier(self) -> str | None:
        return self.name if IDENTIFIER.fullmatch(self.name) else None

    @property
    def kind(self) -> str:
        """Its name in `yysymbol_kind_t`, without the prefix."""
        if self.name == "$accept":
            return "YYACCEPT"
        return self.identifier or re.sub(r"[^A-Za-z0-9]+", "_", f"{self.number}_{self.title}")


class Rule(NamedTuple):
    number: int  # from 1
    left: Symbol
    length: int
    action: model.Action | None
    production: Production
    # What `$1`, `$2`… mean: the right side, or for a mid-rule action what comes before it.
    visible: list[tuple[model.Item, Symbol]]
    is_midrule: bool


class Symbols:
    def __init__(self, file: YaccFile, bnf: Bnf, settings: Settings) -> None:
        self._file = file
        self._named: dict[str, Symbol] = {}
        self.tokens = self._tokens()
        self._number_tokens(raw=settings["api.token.raw"] == "true")
        # By their numbers in the library's grammar.
        self.of = {n: self._named[bnf.names[n]] for n in bnf.terminals[1:]} | {END: self.tokens[0]}
        self.all = [*self.tokens, Symbol("$accept", "$accept", "$accept", is_users=False)]
        self._add_nonterminals(bnf)
        for number, symbol in enumerate(self.all):
            symbol.number = number
        self.rules = self._rules(bnf)

    def _tokens(self) -> list[Symbol]:
        tokens = [
            Symbol("YYEOF", '"end of file"', "end of file", code=0, is_users=False),
            Symbol("YYerror", "error", "error", is_users=False),
            Symbol("YYUNDEF", '"invalid token"', "invalid token", is_users=False),
        ]
        self._named = {"YYEOF": tokens[0], model.ERROR: tokens[1], "YYUNDEF": tokens[2]}
        terminals = self._file.grammar.terminals
        for terminal in (terminals[name] for name in self._file.order if name in terminals):
            name, text = terminal.name, terminal.text or ""
            alias = self._file.aliases.get(name, "")
            if name in self._named and not alias:
                continue
            title, code = alias.removeprefix("_(").removesuffix(")") or name, terminal.number
            if name.startswith("'"):
                title, code = (title if alias else _character(terminal)), _character_code(terminal)
            token = Symbol(name, title, text if title[0] == '"' else title, code=code)
            token.tag, token.is_translated = self._file.tags.get(name), alias.startswith("_")
            if code == END:
                tokens[0] = self._named["YYEOF"] = token
            else:
                tokens.append(token)
            self._named[name] = token
        tokens[ERROR].tag = self._file.tags.get(model.ERROR)
        if any(token.is_translated for token in tokens):
            for token in tokens[: UNDEFINED + 1]:
                token.is_translated |= not token.is_users
        return tokens

    def _number_tokens(self, *, raw: bool) -> None:
        terminals = self._file.grammar.terminals
        owners: dict[int, Symbol] = {}
        for token in self.tokens[1:]:
            if token.code is None:
                continue
            span = terminals[token.name].span
            if raw:
                raise GrammarError(f"with api.token.raw, {token.name} cannot have a code", span)
            if token.code > _MAX_CODE:
                raise GrammarError(f"the code of {token.name} is over {_MAX_CODE:,}", span)
            if (owner := owners.setdefault(token.code, token)) is not token:
                message = f"{token.name} has the code {token.code}, and so has {owner.name}"
                raise GrammarError(message, span)
        if _ERROR_CODE not in owners and not raw:
            self.tokens[ERROR].code = _ERROR_CODE
        last = 0 if raw else max([_ERROR_CODE, *owners])
        for token in self.tokens:
            if token.code is None:
                token.code = last = last + 1

    def _add_nonterminals(self, bnf: Bnf) -> None:
        places: dict[int, int] = {}
        for production in bnf.productions:
            left, name = production.left, bnf.names[production.left]
            if left in bnf.helpers:
                places[left] = production.span.start
                name = f"$@{left - min(bnf.helpers) + 1}"
                self.of[left] = Symbol(name, name, name, is_users=False)
            elif left not in places:
                places[left] = production.rule.span.start
                self.of[left] = self._named[name] = Symbol(name, name, name)
                self.of[left].tag = self._file.tags.get(name)
        self.all += (self.of[left] for left in sorted(places, key=places.__getitem__))

    def _rules(self, bnf: Bnf) -> list[Rule]:
        users = {id(p.alternative): p for p in bnf.productions if p.left not in bnf.helpers}
        rules = []
        for number, production in enumerate(bnf.productions, 1):
            alternative, left = production.alternative, self.of[production.left]
            right = users[id(alternative)].right
            visible = [(item, self.of[s]) for item, s in zip(alternative.items, right, strict=True)]
            action, is_midrule = alternative.action, production.left in bnf.helpers
            if is_midrule:
                *visible, (item, _) = visible[: right.index(production.left) + 1]
                assert isinstance(item, model.Action)
                action, left.tag = item, item.tag
            length = len(production.right)
            rules.append(Rule(number, left, length, action, production, visible, is_midrule))
        return rules

    def assign_handlers(self) -> None:
        """Give each symbol the `%destructor` and `%printer` of its name, its type, or all."""
        declared: dict[tuple[str, str], Span] = {}
        for directive in self._file.directives:
            if directive.word in ("%destructor", "%printer"):
                tags = [f"<{a.text[1:-1].strip()}>" for a in directive.arguments if a.kind == "tag"]
                for key in (*tags, *(symbol.name for symbol in directive.symbols)):
                    if (directive.word, key) in declared:
                        raise GrammarError(f"{key} has a {directive.word} already", directive.span)
                    declared[directive.word, key] = blocks(directive)[0]
        for symbol in self.all:
            keys = [model.ERROR if symbol.number == ERROR else symbol.name, f"<{symbol.tag}>"]
            keys += ["<*>" if symbol.tag else "<>"] * symbol.is_users
            for word in ("%destructor", "%printer"):
                if found := [declared[word, key] for key in keys if (word, key) in declared]:
                    symbol.handlers[word] = found[0]


def _character_code(terminal: model.Terminal) -> int:
    """An escape stands for a byte, and any other character must be one."""
    written = terminal.span.text[1:-1]
    codes = [ord(terminal.text or "\0")] if written[0] == "\\" else list(encoded(written))
    if len(codes) > 1 or not 0 < codes[0] < 256:
        raise GrammarError("a character token is one byte, and not 0", terminal.span)
    return codes[0]


def _character(terminal: model.Terminal) -> str:
    code = _character_code(terminal)
    if code in _ESCAPES or code == ord("'"):
        return f"'\\{_ESCAPES.get(code, chr(code))}'"
    return f"'{chr(code)}'" if 32 <= code < 127 else f"'\\{code:03o}'"
