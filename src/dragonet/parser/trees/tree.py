"""Parse trees and their tokens. Nothing here recurses, however deep the tree."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, zip_longest
from typing import TYPE_CHECKING, Any, TypeAlias

from dragonet.lexer.token import Token
from dragonet.text.source import NOWHERE, Source, Span

if TYPE_CHECKING:
    from dragonet.views.picture import Picture

# Where each named child of a node stands: at one index, at a list of them, or nowhere. In a list,
# `~index` is the None of an absent part, which has the name but is no item.
Places: TypeAlias = Mapping[str, int | list[int] | None]

NO_PLACES: Places = {}

_MAX_NOTEBOOK_NODES = 500  # a notebook draws unasked, so it must be quick
_MAX_INDENT = 50  # deeper lines give their depth as a number, so that the text stays linear


class Tree:
    """A node of a parse tree. A named child is `tree.name`, or `tree["name"]`.

    `rule` is the name of its rule, or the label of its alternative.
    Two trees are equal if their rules and their children are, wherever they stand in a text.
    """

    # While `_children` is None, the native engine has them at `_index` in `_arena`.
    __slots__ = ("_arena", "_children", "_end", "_index", "_places", "_source", "_start", "rule")
    __match_args__ = ("rule", "children")

    def __init__(self, rule: str, children: Iterable[Any] = (), span: Span = NOWHERE) -> None:
        self.rule = rule
        self._children = list(children)
        self._places = NO_PLACES
        self._source, self._start, self._end = span

    @property
    def children(self) -> list[Any]:
        """Trees, tokens, None for an absent part, and whatever actions have returned."""
        return self._children

    @children.setter
    def children(self, children: Iterable[Any]) -> None:
        """The new children have no names."""
        self._children = list(children)
        self._places = NO_PLACES

    @property
    def span(self) -> Span:
        """From the first token of the rule to its last, dropped ones included."""
        return tuple.__new__(Span, (self._source, self._start, self._end))

    @property
    def named(self) -> dict[str, Any]:
        """The named children."""
        children = self.children
        return {name: select(children, place) for name, place in self._places.items()}

    def walk(self) -> Iterator[Tree | Token]:
        """Every node and token in the order of the text, each node before its children."""
        return (item for item in _preorder(self) if isinstance(item, (Tree, Token)))

    def find(self, *rules: str) -> Iterator[Tree]:
        """The nodes of these rules, in the order of `walk`."""
        return (item for item in _preorder(self) if isinstance(item, Tree) and item.rule in rules)

    def tokens(self) -> Iterator[Token]:
        """The tokens that the tree keeps, in the order of the text."""
        return (item for item in _preorder(self) if isinstance(item, Token))

    def pretty(self) -> str:
        """An outline, with a line for each node and token."""
        lines = []
        for depth, name, item in outline(self):
            indent = "  " * depth if depth <= _MAX_INDENT else f"{'  ' * _MAX_INDENT}[{depth}] "
            lines.append(f"{indent}{name + ': ' if name else ''}{caption(item)}")
        return "\n".join(lines)

    def picture(self) -> Picture:
        """A drawing, with the methods `dot()` and `svg()`."""
        from dragonet.views.picture import tree_picture

        return tree_picture(
            (depth, caption(item), name or "", not isinstance(item, Tree))
            for depth, name, item in outline(self)
        )

    def _repr_svg_(self) -> str | None:
        is_large = any(islice(outline(self), _MAX_NOTEBOOK_NODES, None))
        return None if is_large else self.picture()._repr_svg_()

    def __getitem__(self, key: str | int | slice) -> Any:
        children = self.children
        return select(children, self._places[key]) if isinstance(key, str) else children[key]

    def __getattr__(self, name: str) -> Any:
        if name in Tree.__slots__ or name.startswith("__"):
            raise AttributeError(name)
        try:
            return self[name]
        except KeyError:
            known = f"; it has {', '.join(self._places)}" if self._places else ""
            raise AttributeError(f"{self.rule!r} has no child named {name!r}{known}") from None

    def __iter__(self) -> Iterator[Any]:
        return iter(self.children)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        return all(a == b for a, b in zip_longest(_polish(self), _polish(other)))

    def __hash__(self) -> int:
        return hash(tuple(_polish(self)))

    def __str__(self) -> str:
        return self.pretty()

    def __repr__(self) -> str:
        pieces = []
        open_nodes, is_first = 0, True
        for depth, _, item in outline(self):
            pieces.append("])" * (open_nodes - depth))
            if not is_first or open_nodes > depth:
                pieces.append(", ")
            is_first = isinstance(item, Tree)
            open_nodes = depth + is_first
            pieces.append(f"Tree({item.rule!r}, [" if is_first else repr(item))
        return "".join(pieces) + "])" * open_nodes

    def __copy__(self) -> Tree:
        return make_tree(self.rule, self.children.copy(), self._places, *self.span)

    def __reduce__(self) -> tuple[Any, ...]:
        records = [
            (item.rule, len(item.children), item._places, item.span)
            if isinstance(item, Tree)
            else (item,)
            for item in _preorder(self)
        ]
        return _from_records, (records,)


def make_token(kind: str, source: Source, start: int, end: int) -> Token:
    """The constructor for scanners: it needs no `Span`."""
    token = object.__new__(Token)
    token.kind = kind
    token.text = source.text[start:end]
    token._source = source
    token._start = start
    token._end = end
    return token


def make_tree(
    rule: str, children: list[Any], places: Places, source: Source, start: int, end: int
) -> Tree:
    """The constructor for parsers: it takes over `children`, and needs no `Span`."""
    tree = object.__new__(Tree)
    tree.rule = rule
    tree._children = children
    tree._places = places
    tree._source = source
    tree._start = start
    tree._end = end
    return tree


def select(children: list[Any], place: int | list[int] | None) -> Any:
    if isinstance(place, list):
        return [children[index] for index in place if index >= 0]
    return None if place is None else children[place]


def indexes(place: int | list[int] | None) -> list[int]:
    """Those of all the children that have a name, absent ones too."""
    if isinstance(place, list):
        return [max(index, ~index) for index in place]
    return [] if place is None else [place]


def outline(tree: Tree) -> Iterator[tuple[int, str | None, Any]]:
    """The depth, the name in its parent, and the value of everything in `tree`, in preorder."""
    pending: list[tuple[int, str | None, Any]] = [(0, None, tree)]
    while pending:
        depth, _, item = entry = pending.pop()
        yield entry
        if isinstance(item, Tree):
            children = item.children
            names = {i: name for name, place in item._places.items() for i in indexes(place)}
            pending += ((depth + 1, names.get(i), children[i]) for i in range(len(children))[::-1])


def caption(item: object) -> str:
    """One line for a node, a token or any other child."""
    if isinstance(item, Tree):
        return item.rule
    if not isinstance(item, Token):
        return repr(item)
    is_literal = item.text in (item.kind, item.kind[1:-1])
    words = item.kind if is_literal else f"{item.kind} {item.text!r}"
    return f"{words} (inserted)" if item.inserted else words


def _preorder(tree: Tree) -> Iterator[Any]:
    pending: list[Any] = [tree]
    while pending:
        item = pending.pop()
        yield item
        if isinstance(item, Tree):
            pending += item.children[::-1]


def _polish(tree: Tree) -> Iterator[tuple[Any, ...]]:
    """The tree in Polish notation, which is flat and yet determines it."""
    for item in _preorder(tree):
        yield (item.rule, len(item.children)) if isinstance(item, Tree) else (item,)


def _from_records(records: list[tuple[Any, ...]]) -> Any:
    values: list[Any] = []
    for record in reversed(records):
        if len(record) == 1:
            values.append(record[0])
        else:
            rule, count, places, span = record
            values.append(make_tree(rule, [values.pop() for _ in range(count)], places, *span))
    return values.pop()
