"""Makes a tree, or the value of the actions, from the steps of a bottom-up parse.

Every method of parsing delivers its result as such steps. The builder keeps the stack of values,
and applies the shape of each production (see `grammar.bnf.Shape`) by a function made for it.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from dragonet.lexer.token import Token
from dragonet.parser.grammar_data import ABSENT, ONLY_CHILD, GrammarData, ProductionData
from dragonet.parser.trees.actions import ALL_CHILDREN, find_action, find_converters
from dragonet.parser.trees.tree import NO_PLACES, Places, make_tree
from dragonet.text.source import Source

# A token to shift, as its terminal, start and end; or the number of a production to reduce by.
Step: TypeAlias = tuple[int, int, int] | int

# From the stack of values, and the start and end of the rule, to the value of the rule.
_Reducer: TypeAlias = Callable[[list[Any], int, int], Any]
_NodeMaker: TypeAlias = Callable[[list[Any], Places, int, int], Any]

_NOT_BEGUN = -1  # the start of a symbol that has no tokens, until the next token gives it one
MISSING = object()  # an absent child; an action may well return None


class Run(list[Any]):
    """Children on their way to a node. Runs nest, so that none is copied more than once."""

    __slots__ = ()


class Named(tuple[str, Any]):
    """In a run: a name, and the child or the run that has it."""

    __slots__ = ()


class Builder:
    def __init__(self, grammar: GrammarData, source: Source, actions: object = None) -> None:
        self._grammar = grammar
        self._source = source
        self._reducers = _Reducers(grammar, source, actions)
        self._converters = find_converters(actions, grammar.kinds)
        self._values: list[Any] = [None]  # the None at the bottom serves for absent children
        self._starts = [0]
        self.end = 0  # of the last token shifted

    def replay(self, steps: Iterable[Step]) -> None:
        values, starts, end = self._values, self._starts, self.end
        reducers, converters = self._reducers, self._converters
        kinds, kept = self._grammar.kinds, self._grammar.kept
        source, text, new = self._source, self._source.text, object.__new__
        for step in steps:
            if type(step) is tuple:
                terminal, start, end = step
                if starts[-1] == _NOT_BEGUN:
                    self._begin_at(start)
                starts.append(start)
                convert = converters[terminal]
                if not (kept[terminal] or convert):
                    values.append(None)
                    continue
                # `make_token` written out, to save a call for each token.
                token = new(Token)
                token.kind = kinds[terminal]
                token.text = text[start:end]
                token._source = source
                token._start = start
                token._end = end
                values.append(convert(token) if convert else token)
                continue
            length, reduce = reducers[step]  # type: ignore[index]
            if reduce is None:
                continue
            if length == 0:
                values.append(reduce(values, end, end))
                starts.append(_NOT_BEGUN)
                continue
            start = starts[-length]
            value = reduce(values, end if start == _NOT_BEGUN else start, end)
            if length > 1:
                del values[1 - length :], starts[1 - length :]
            values[-1] = value
        self.end = end

    def shift(self, terminal: int, token: Token) -> None:
        """Shift a token that a hook or the recovery has made."""
        self._begin_at(token._start)
        self._starts.append(token._start)
        self.end = token._end
        convert = self._converters[terminal]
        self._values.append(convert(token) if convert else token)

    def discard(self, count: int) -> int | None:
        """Pop `count` values, and return where the text of the first began, if it had any."""
        first = len(self._values) - count
        start = self._starts[first] if count else _NOT_BEGUN
        del self._values[first:], self._starts[first:]
        return None if start == _NOT_BEGUN else start

    def result(self) -> Any:
        return self._values[-1]

    def node(self, rule: str, run: Run, start: int, end: int, collapses: int = 0) -> Any:
        """The value of a node whose children a top-down parser has gathered."""
        return self._reducers.splice(rule, run, start, end, collapses)

    def _begin_at(self, start: int) -> None:
        index = -1
        while self._starts[index] == _NOT_BEGUN:
            self._starts[index] = start
            index -= 1


class _Reducers(dict[int, tuple[int, _Reducer | None]]):
    """By production, its length and its reducer; None leaves the one value as it is."""

    def __init__(self, grammar: GrammarData, source: Source, actions: object) -> None:
        self._grammar = grammar
        self._source = source
        self._actions = actions
        self._node_makers: dict[str, _NodeMaker] = {}

    def __missing__(self, number: int) -> tuple[int, _Reducer | None]:
        production = self._grammar.productions[number]
        entry = self[number] = len(production.right), self._reducer(production)
        return entry

    def _reducer(self, production: ProductionData) -> _Reducer | None:
        if production.node is None:
            return _gatherer(production)
        rule, collapses = production.node, production.collapses
        if production.splices:
            gather, splice = _gatherer(production), self.splice
            return lambda values, start, end: splice(
                rule, gather(values, start, end), start, end, collapses
            )
        counted = [i for i in _stack_indexes(production) if i or collapses == ONLY_CHILD]
        if collapses and len(counted) == 1:
            only = counted[0] or 0
            is_whole = only and len(production.right) == 1
            return None if is_whole else lambda values, start, end: values[only]
        return _picker(production, self._grammar.fields.get(rule, {}), self._node_maker(rule))

    def splice(self, rule: str, run: Run, start: int, end: int, collapses: int) -> Any:
        children, names = _flatten(run)
        if collapses:
            counted = [c for c in children if c is not MISSING or collapses == ONLY_CHILD]
            if len(counted) == 1:
                return None if counted[0] is MISSING else counted[0]
        if rule not in self._node_makers:
            self._node_makers[rule] = self._node_maker(rule)
        places = _locate(children, names, self._grammar.fields.get(rule, {}))
        return self._node_makers[rule](children, places, start, end)

    def _node_maker(self, rule: str) -> _NodeMaker:
        source = self._source
        action = find_action(self._actions, rule, self._grammar.fields.get(rule, ()))
        if action is None:
            return lambda kids, places, start, end: make_tree(
                rule, kids, places, source, start, end
            )
        if action.plan is ALL_CHILDREN:
            function = action.function
            return lambda kids, places, start, end: function(*kids)
        return lambda kids, places, start, end: action.call(kids, places, source, start, end)


def _stack_indexes(production: ProductionData) -> list[int | None]:
    """Where each child stands, counted from the top of the stack; None if it is absent."""
    return [None if p == ABSENT else p - len(production.right) for p in production.positions]


def _picker(
    production: ProductionData, fields: Mapping[str, bool], make_node: _NodeMaker
) -> _Reducer:
    """For a node whose children have fixed places."""
    indexes = [index or 0 for index in _stack_indexes(production)]
    stand_ins = [MISSING if position == ABSENT else None for position in production.positions]
    places = _locate(stand_ins, production.names, fields)
    if len(indexes) > 1:
        pick = itemgetter(*indexes)
        return lambda values, start, end: make_node([*pick(values)], places, start, end)
    if indexes:
        only = indexes[0]
        return lambda values, start, end: make_node([values[only]], places, start, end)
    return lambda values, start, end: make_node([], places, start, end)


def _gatherer(production: ProductionData) -> _Reducer:
    """For a production that makes a run."""
    parts = list(zip(_stack_indexes(production), production.names, strict=True))

    def gather(values: list[Any], start: int, end: int) -> Run:
        run = None
        for index, name in parts:
            child = MISSING if index is None else values[index]
            if name:
                child = Named((name, child))
            if run is None:
                # A left-recursive list grows in place.
                run = child if type(child) is Run else Run((child,))
            else:
                run.append(child)
        return Run() if run is None else run

    return gather


def _flatten(run: Run) -> tuple[list[Any], list[str | None]]:
    """The children in `run`, and the innermost name that each has."""
    children: list[Any] = []
    names: list[str | None] = []
    pending: list[tuple[Iterator[Any], str | None]] = [(iter(run), None)]
    while pending:
        items, outer_name = pending[-1]
        for item in items:
            name = outer_name
            if type(item) is Named:
                name, item = item
            if type(item) is Run:
                pending.append((iter(item), name))
                break
            children.append(item)
            names.append(name)
        else:
            pending.pop()
    return children, names


def _locate(children: list[Any], names: Sequence[str | None], fields: Mapping[str, bool]) -> Places:
    """The places of the named children. Puts None for each child that is missing."""
    places: dict[str, Any] = {name: [] if many else None for name, many in fields.items()}
    for index, child in enumerate(children):
        name = names[index]
        if child is MISSING:
            children[index] = None
        if name is None or name not in fields:
            continue
        if fields[name]:
            places[name].append(~index if child is MISSING else index)
        elif child is not MISSING or places[name] is None:
            places[name] = index
    return places or NO_PLACES
