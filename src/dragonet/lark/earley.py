"""`parser="earley"` and `parser="cyk"`: Scott's parser, with Lark's lexers, choices and errors."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator
from collections.abc import Set as AbstractSet
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from lark import exceptions
from lark.grammar import Rule, Symbol, Terminal
from lark.lark import LarkOptions

from dragonet.grammar.notations.lark.model import CompiledGrammar
from dragonet.lark.building import TreeBuilder
from dragonet.lark.forests import AmbiguityReader, ForestReader
from dragonet.lark.records import rule_record
from dragonet.parser.engines.native.extension import find_extension
from dragonet.parser.general.item_tables import NONE, FlatProduction, ItemTables, Ranking
from dragonet.parser.general.scott import Scott

if TYPE_CHECKING:
    from dragonet.lark.lexing import Lexer

_MAX_NATIVE_PRIORITY = 2**31 - 1


class Item(NamedTuple):
    """What an error lists as considered. The fields have Lark's names."""

    rule: Rule
    ptr: int  # how many symbols are before the dot
    start: int

    @property
    def expect(self) -> Symbol:
        symbol: Symbol = self.rule.expansion[self.ptr]
        return symbol

    def __repr__(self) -> str:
        names = [symbol.name for symbol in self.rule.expansion]
        before, after = " ".join(names[: self.ptr]), " ".join(names[self.ptr :])
        return f"{self.rule.origin.name} ::= {before}* {after} ({self.start})"


class _LazySet(AbstractSet[Terminal]):
    """Few lexers look at the parser's state, so it is found only when one does."""

    def __init__(self, find: Callable[[], set[Terminal]]) -> None:
        self._find = find

    def __contains__(self, terminal: object) -> bool:
        return terminal in self._find()

    def __iter__(self) -> Iterator[Terminal]:
        return iter(self._find())

    def __len__(self) -> int:
        return len(self._find())

    def __reduce__(self) -> tuple[Any, ...]:
        return set, (self._find(),)


class EarleyParser:
    def __init__(
        self, grammar: CompiledGrammar, options: LarkOptions, builder: TreeBuilder, lexer: Lexer
    ) -> None:
        if options.ambiguity == "forest":
            raise exceptions.ConfigurationError(
                'ambiguity="forest" is not supported; ambiguity="explicit" gives every tree'
            )
        if options.parser == "cyk" and not all(rule.symbols for rule in grammar.rules):
            raise exceptions.ParseError("CYK doesn't support empty rules")
        self._rules, self._options, self._builder = grammar.rules, options, builder
        self._lexer = lexer
        used = (s.name for rule in grammar.rules for s in rule.symbols if s.is_terminal)
        self._terminals = _numbered([*builder.types, *used], 0)
        self._nonterminals = _numbered((r.origin for r in grammar.rules), len(self._terminals))
        patterns = _numbered((terminal.name for terminal in grammar.terminals), 0)
        self._contexts = [patterns.get(name, NONE) for name in self._terminals]
        self._ignored = [patterns[name] for name in grammar.ignore]
        self._tables = tables = self._item_tables(grammar)
        priorities = *tables.terminal_priority, *(p.priority for p in tables.productions)
        fits = max(map(abs, priorities)) <= _MAX_NATIVE_PRIORITY
        engine = fits and builder.native and find_extension()
        self._parser = engine.Earley(tables.arrays(), tables.ranking) if engine else Scott(tables)

    def parse(self, text: Any, start: str) -> Any:
        if start not in self._nonterminals:
            raise exceptions.GrammarError(f"Using an undefined rule: NonTerminal({start!r})")
        if self._options.parser == "cyk":
            return self._parse_as_cyk(text, self._nonterminals[start])
        is_dynamic = self._options.lexer in ("dynamic", "dynamic_complete")
        parse = self._parse_text if is_dynamic else self._parse_tokens
        forest, source = parse(text, self._nonterminals[start])
        if self._options.ambiguity != "explicit":
            return ForestReader(forest, self._builder, source).tree()
        tree_class = self._options.tree_class
        return AmbiguityReader(forest, self._builder, source, self._rules, tree_class).tree()

    def _item_tables(self, grammar: CompiledGrammar) -> ItemTables:
        options, terminals = self._options, self._terminals
        sign = -1 if options.parser == "cyk" else 1  # CYK takes a priority for a cost.
        productions = [
            FlatProduction(
                self._nonterminals[rule.origin],
                [
                    (terminals if s.is_terminal else self._nonterminals)[s.name]
                    for s in rule.symbols
                ],
                rule.order,
                sign * (rule.priority or 0),
            )
            for rule in grammar.rules
        ]
        priorities = [0] * len(terminals)
        if options.lexer != "basic":
            for terminal in grammar.terminals:
                priorities[terminals[terminal.name]] = terminal.priority
        is_ranked = any(priorities) or any(rule.priority is not None for rule in grammar.rules)
        ranking = Ranking.BY_PRIORITY if is_ranked else Ranking.BY_ORDER
        return ItemTables(
            productions, priorities, len(terminals) + len(self._nonterminals), ranking
        )

    def _kinds(self, tokens: Iterable[Any], seen: list[Any]) -> Iterator[int]:
        number_of, unknown = self._terminals.get, len(self._terminals)
        for token in tokens:
            seen.append(token)
            yield number_of(token.type, unknown)

    def _parse_tokens(self, text: Any, start: int) -> tuple[Any, list[Any]]:
        tokens: list[Any] = []
        state = _LazySet(partial(self._terminals_after, tokens, start))
        kinds = self._kinds(self._lexer.thread(text).lex(state), tokens)
        result = self._parser.parse_tokens(start, kinds)
        if not isinstance(result, tuple):
            return result, tokens
        position, items = result[0], self._items(result[1])
        if position == len(tokens):
            raise _unexpected_end(items)
        expected = {item.expect.name for item in items}
        raise exceptions.UnexpectedToken(tokens[position], expected, set(items), _state(items))

    def _terminals_after(self, tokens: list[Any], start: int) -> set[Terminal]:
        """The state that a lexer is given: what stands right after the last token in some rule."""
        unknown = len(self._terminals)
        kinds = [*self._kinds(tokens[:-1], []), unknown]
        items = self._items(self._parser.parse_tokens(start, kinds)[1])  # type: ignore[index]
        if tokens:
            items = [i._replace(ptr=i.ptr + 1) for i in items if i.expect.name == tokens[-1].type]
        symbols = (item.expect for item in items if item.ptr < len(item.rule.expansion))
        return {Terminal(symbol.name) for symbol in symbols if symbol.is_term}

    def _parse_as_cyk(self, text: Any, start: int) -> Any:
        tokens: list[Any] = []
        kinds = list(self._kinds(self._lexer.thread(text).lex(None), tokens))
        forest = self._parser.parse_tokens(start, kinds)
        if isinstance(forest, tuple):
            raise exceptions.ParseError("Parsing failed.")
        if forest.ambiguous():
            from dragonet.parser.engines.general import AmbiguityWarning

            message = "the text has several trees; among those of least priority, "
            warnings.warn(message + "Lark's CYK may choose another", AmbiguityWarning, stacklevel=4)
        return ForestReader(forest, self._builder, tokens).tree()

    def _parse_text(self, text: Any, start: int) -> tuple[Any, str | bytes]:
        text = getattr(text, "text", text)  # of a TextSlice
        is_complete = self._options.lexer == "dynamic_complete"
        shorter_ends = partial(self._shorter_ends, text) if is_complete else None
        lexing = self._lexer.matcher, self._contexts, self._ignored, shorter_ends
        result = self._parser.parse_text(start, text, *lexing)
        if not isinstance(result, tuple):
            return result, text
        position = self._error_position(text, result[0])
        items = self._items(result[1] if position == result[0] else [])
        if position == len(text):
            raise _unexpected_end(items)
        before = text[:position] if isinstance(text, str) else " " * position  # Bytes are one line.
        raise exceptions.UnexpectedCharacters(
            text,
            position,
            before.count("\n") + 1,
            position - before.rfind("\n"),
            {item.expect.name for item in items},
            set(items),
            _state(items),
            considered_rules=sorted(items, key=lambda item: item.rule.origin.name),
        )

    def _shorter_ends(self, text: Any, terminal: int, begin: int, end: int) -> list[int]:
        """The ends of the matches in each beginning of a match, which is taken as a whole text."""
        match, context, whole = self._lexer.matcher.match, self._contexts[terminal], text[begin:end]
        matches = (match(context, whole, 0, size) for size in range(len(whole) - 1, 0, -1))
        return list(dict.fromkeys(begin + found[1] for found in matches if found and found[1]))

    def _error_position(self, text: str | bytes, stuck: int) -> int:
        """Lark gives up only when no ignored text is under way, even one that began in a token."""
        match, size, furthest = self._lexer.matcher.match, len(text), 0
        for position in range(size if stuck < size else 0):
            for context in self._ignored:
                if found := match(context, text, position, size):
                    furthest = max(furthest, found[1])
            if position >= stuck and furthest <= position + 1:
                return position
        return size

    def _items(self, entries: list[tuple[int, int]]) -> list[Item]:
        rule_of, initial = self._tables.production, self._tables.initial
        return [
            Item(rule_record(self._rules[rule_of[i]]), i - initial[rule_of[i]], at)
            for i, at in entries
        ]


def _numbered(names: Iterable[str], first: int) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names), first)}


def _state(items: list[Item]) -> frozenset[tuple[Rule, int]]:
    return frozenset((item.rule, item.ptr) for item in items)


def _unexpected_end(items: list[Item]) -> exceptions.UnexpectedEOF:
    return exceptions.UnexpectedEOF([item.expect.name for item in items], _state(items))
