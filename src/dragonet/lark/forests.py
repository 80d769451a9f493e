"""From a ranked forest to Lark's tree: the first one, or all of them under `_ambig` nodes."""

from array import array
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, product
from typing import Any

from lark import Token, Tree

from dragonet.grammar.notations.lark.model import Rule
from dragonet.lark.building import TreeBuilder
from dragonet.parser.engines.native.extension import find_extension
from dragonet.parser.general.forest import Packing
from dragonet.parser.general.item_tables import NONE
from dragonet.parser.general.ranking import RankedForest, token_child
from dragonet.support.walk import Walk, walk

_CYCLE: Any = object()  # the value of a node whose every tree would hold a node above it


class ForestReader:
    """`source` is the text that the dynamic lexer read, or else the list of tokens.

    The value of part of a right side is a list of the ways to read it, each a list of children.
    """

    def __init__(self, forest: Any, builder: TreeBuilder, source: Any) -> None:
        self._forest, self._builder, self._source = forest, builder, source
        self._engine: Any = None if isinstance(forest, RankedForest) else find_extension()
        # Lark counts no lines in bytes.
        lines = source.split("\n")[:-1] if isinstance(source, str) else ()
        self._line_starts = array("i", [0, *accumulate(len(line) + 1 for line in lines)])
        self._packed_lines = self._line_starts.tobytes()
        self._above: set[int] = set()

    def tree(self) -> Any:
        root = self._forest.root
        return self._build_natively(root)[0] if self._engine else walk(self._node(root))

    def _build_natively(self, node: int) -> list[Any]:
        arguments = self._builder.native, self._forest, node, self._source, self._packed_lines
        values: list[Any] = self._engine.build_lark_values(*arguments)
        return values

    def _node(self, node: int) -> Walk[Any]:
        self._above.add(node)
        value = _CYCLE
        for packing in self._forest.packings(node):
            if (value := (yield from self._packing(node, packing))) is not _CYCLE:
                break
        self._above.remove(node)
        return value

    def _packing(self, node: int, packing: Packing) -> Walk[Any]:
        rule, before, last = packing
        if before in self._above:
            return _CYCLE
        ways = [[]] if before == NONE else (yield self._node(before))
        if ways is _CYCLE or last in self._above:
            return _CYCLE
        if last != NONE:
            child = (yield self._node(last)) if last >= 0 else self._token(token_child(last))
            if child is _CYCLE:
                return _CYCLE
            ways = [[*children, child] for children in ways]
        return ways if self._forest.label(node)[0] == NONE else self._reduce(rule, ways)

    def _reduce(self, rule: int, ways: list[list[Any]]) -> Any:
        return self._builder.apply(rule, ways[0])

    def _token(self, number: int) -> Any:
        if isinstance(self._source, list):
            return self._source[number]
        terminal, begin, end = self._forest.lexeme(number)
        last_line, last_column = self._place(end - 1)
        positions = begin, *self._place(begin), last_line, last_column + 1, end
        return Token(self._builder.types[terminal], self._source[begin:end], *positions)

    def _place(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1


class AmbiguityReader(ForestReader):
    """For `ambiguity="explicit"`. Each packing is built once, and its tree is shared."""

    def __init__(
        self, forest: Any, builder: TreeBuilder, source: Any, rules: Sequence[Rule], tree_class: Any
    ) -> None:
        super().__init__(forest, builder, source)
        self._rules, self._tree_class = rules, tree_class or Tree
        self._values: dict[tuple[int, Packing], Any] = {}
        self._plain: dict[int, list[Any]] = {}

    def tree(self) -> Any:
        return walk(self._node(self._forest.root))

    def _node(self, node: int) -> Walk[Any]:
        is_partial = self._forest.label(node)[0] == NONE
        if self._engine and self._forest.is_plain(node):
            if node not in self._plain:
                self._plain[node] = self._build_natively(node)
            return [self._plain[node]] if is_partial else self._plain[node][0]
        self._above.add(node)
        found: list[Any] = []
        for packing in self._forest.packings(node):
            value = self._values.get((node, packing), _CYCLE)
            if value is _CYCLE:
                value = self._values[node, packing] = yield from self._packing(node, packing)
            if value is not _CYCLE:
                found += value if is_partial else _alternatives(value)
        self._above.remove(node)
        if not found:
            return _CYCLE
        return found if is_partial else self._join(found)

    def _reduce(self, rule: int, ways: list[list[Any]]) -> Any:
        return self._join([self._lift(rule, children) for children in ways])

    def _lift(self, number: int, children: list[Any]) -> Any:
        """An ambiguous child that is inlined makes its parent ambiguous instead."""
        rule = self._rules[number]
        lifted = [
            rule.keep_all_tokens or (not symbol.is_terminal and symbol.name.startswith("_"))
            for symbol in rule.symbols
        ]
        ambiguous = [child for child in children if _is_ambiguity(child)] if any(lifted) else []
        for child in ambiguous:
            child.expand_kids_by_data("_ambig")
        if not ambiguous:
            return self._builder.apply(number, children)
        pairs = zip(children, lifted, strict=True)
        options = [_alternatives(child) if is_lifted else [child] for child, is_lifted in pairs]
        return self._join([self._builder.apply(number, list(each)) for each in product(*options)])

    def _join(self, trees: list[Any]) -> Any:
        return trees[0] if len(trees) == 1 else self._tree_class("_ambig", trees)


def _is_ambiguity(value: Any) -> bool:
    return getattr(value, "data", None) == "_ambig"


def _alternatives(value: Any) -> list[Any]:
    return value.children if _is_ambiguity(value) else [value]
