"""A grammar as its author wrote it, in whichever notation. `grammar.expansion` makes it plain."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Literal, NamedTuple, TypeAlias

from dragonet.lexer.rules import TokenRule
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Source, Span

Associativity: TypeAlias = Literal["left", "right", "nonassoc", "precedence"]

ERROR = "error"  # the terminal at which a parser recovers
DROPPED = "_"  # the name of a child that the tree leaves out

# Readers refuse brackets that are nested more deeply, so that code may recurse over a rule.
MAX_NESTING = 50


class Symbol(NamedTuple):
    """A use of a rule or of a terminal."""

    name: str
    span: Span
    field: str | None = None  # `left` in `left:exp`
    literal: str | None = None  # the quoted spelling, if one was used: `"+"` for PLUS
    filtered: bool = False  # Lark's notation leaves this token out of the tree


class Group(NamedTuple):
    """Alternatives in brackets. `[ ]` is optional, `( )+` is repeated, and `{ }` is both."""

    alternatives: tuple[Alternative, ...]
    span: Span
    optional: bool = False
    repeated: bool = False
    field: str | None = None


class Action(NamedTuple):
    """Code in another language, without its braces. Only a generated parser runs it."""

    code: str
    span: Span
    field: str | None = None  # Bison's `{ … }[name]`
    tag: str | None = None  # Bison's `<type>{ … }`


Item: TypeAlias = Symbol | Group | Action


class Alternative(NamedTuple):
    items: tuple[Item, ...]  # an Action among them is a mid-rule action
    span: Span
    label: str | None = None
    precedence: Symbol | None = None  # what `%prec` names
    action: Action | None = None
    absent: tuple[int, ...] = ()  # where Lark's placeholders stand, among them and the items
    dprec: int = 0  # Bison's `%dprec`
    merge: str | None = None  # the function that Bison's `%merge` names


class Rule(NamedTuple):
    name: str
    alternatives: tuple[Alternative, ...]
    span: Span  # of the name
    # `rule`, `?rule`, Lark's `?rule` or `_rule`
    inline: Literal["never", "single", "only", "always"] = "never"

    # Only Lark's notation has these.
    node: str | None = None  # the name of its trees, if that is not its own
    priority: int = 0  # the higher wins a reduce/reduce conflict
    owner: str | None = None  # of a helper, the rule that it is made for; helpers come last

    field: str | None = None  # Bison's `rule[name]:`

    def map_symbols(self, change: Callable[[Symbol], Symbol]) -> Rule:
        return self._replace(alternatives=_map_symbols(self.alternatives, change))


class Terminal(NamedTuple):
    """A kind of token. One with no name of its own is named by its spelling: `"+"`, or `'+'`."""

    name: str
    span: Span  # where it is defined, or else first used
    text: str | None = None  # what it stands for, if that is fixed or it has an alias
    number: int | None = None  # yacc's code for it; 0 makes it the end of input
    kind: str = ""  # of its tokens, if that is not its name


class Level(NamedTuple):
    """One line of precedence. Its symbols are terminals, or names that only `%prec` uses."""

    associativity: Associativity
    symbols: tuple[Symbol, ...]
    span: Span


class Expectation(NamedTuple):
    """The conflicts that `%expect` and `%expect-rr` declare."""

    shift_reduce: int
    reduce_reduce: int
    span: Span


class Grammar(NamedTuple):
    source: Source
    notation: str  # its name in `text.notations`
    rules: tuple[Rule, ...]  # in the order written; outside .ebnf, a name may have several
    terminals: Mapping[str, Terminal]
    starts: tuple[str, ...]
    levels: tuple[Level, ...] = ()  # loosest first
    expectation: Expectation | None = None
    token_rules: tuple[TokenRule, ...] = ()  # outside .ebnf, for terminals apart by spaces
    fragments: tuple[tuple[str, str], ...] = ()  # the name and the pattern of each, as written
    contextual: bool = False  # only the tokens that the parser can take compete
    default_precedence: bool = True  # an alternative has the precedence of its last terminal
    end_marker: bool = False  # the start rule of a .bnf ended in `$`, which was dropped
    glr: bool = False  # Bison's `%glr-parser`
    token_prefix: str = ""  # Bison's `api.token.prefix`, which the lexer writes before each name
    lr_type: str = "lalr"  # the method that Bison's `%define lr.type` asks for
    unfollowed: tuple[Diagnostic, ...] = ()  # directives that matter to Bison's parser, not to ours
    imports: tuple[Source, ...] = ()  # the other files that it was read from

    def expecting(self, directive: str, count: int, span: Span) -> Grammar:
        """The same grammar, after `%expect` or `%expect-rr`."""
        old = self.expectation or Expectation(0, 0, span)
        new = (count, old.reduce_reduce) if directive == "%expect" else (old.shift_reduce, count)
        return self._replace(expectation=Expectation(*new, old.span))


def walk_items(alternatives: Iterable[Alternative]) -> Iterator[Item]:
    """Every item, in the order written, with each group before what it holds."""
    for alternative in alternatives:
        for item in alternative.items:
            yield item
            if isinstance(item, Group):
                yield from walk_items(item.alternatives)


def walk_symbols(alternatives: Iterable[Alternative]) -> Iterator[Symbol]:
    return (item for item in walk_items(alternatives) if isinstance(item, Symbol))


def _map_symbols(
    alternatives: Iterable[Alternative], change: Callable[[Symbol], Symbol]
) -> tuple[Alternative, ...]:
    """The alternatives with each symbol changed, that of a `%prec` too."""

    def changed(item: Item) -> Item:
        if isinstance(item, Group):
            return item._replace(alternatives=_map_symbols(item.alternatives, change))
        return change(item) if isinstance(item, Symbol) else item

    return tuple(
        alternative._replace(
            items=tuple(map(changed, alternative.items)),
            precedence=alternative.precedence and change(alternative.precedence),
        )
        for alternative in alternatives
    )
