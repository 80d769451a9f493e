"""Makes the value of a rule from those of its symbols: Lark's trees, or what a transformer gives.

`parser/engines/native/lark/building.c` does the same, from the same shapes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from lark import Token, Transformer, Tree, visitors
from lark.exceptions import ConfigurationError
from lark.lark import LarkOptions
from lark.tree import Meta

from dragonet.grammar.notations.lark.model import Rule
from dragonet.parser.engines.native.extension import find_extension

PLACEHOLDER = -1
_START = "line", "column", "start_pos"
_END = "end_line", "end_column", "end_pos"


class Shape(NamedTuple):
    """The children are gathered by `steps`, and become a tree or go to the callback."""

    name: str
    length: int  # of the right side
    # `2 * k` takes the value of symbol k, `2 * k + 1` takes its children, PLACEHOLDER gives None.
    steps: tuple[int, ...]
    collapses: bool  # An only child is itself the value.
    callback: Callable[..., Any] | None
    spreads: bool  # The callback takes each child as an argument, not their list.
    is_inlined: bool  # Every parent takes the children, so the tree need not be made.


class _SpareMeta:
    """C code may fill in one of these, and then move its attributes to a `Meta`."""


class TreeBuilder:
    """`apply(rule, children)` takes the number of a rule, and a value for each of its symbols.

    `types` are the names of the terminals, by the numbers that C code gives them. `native` is the
    builder for C code, or None without the extension.
    """

    def __init__(self, rules: Sequence[Rule], types: Sequence[str], options: LarkOptions) -> None:
        positions: Any = options.propagate_positions
        if not (callable(positions) or isinstance(positions, bool)):
            raise ConfigurationError(f"Invalid option for propagate_positions: {positions!r}")
        self.types = tuple(types)
        self.shapes = tuple(_shape(rule, options) for rule in rules)
        self._has_positions = bool(positions)
        self._filter = positions if callable(positions) else None
        # Where the trees of an ambiguity have a part in common, its list must not be extended.
        self._shares = options.parser != "lalr" and options.ambiguity == "explicit"
        settings = self._has_positions, self._filter, self._shares
        engine = find_extension()
        self.native = engine and engine.LarkBuilder(
            Token, Tree, Meta, _SpareMeta, self.types, self.shapes, *settings
        )
        self.apply: Callable[[int, list[Any]], Any] = (
            self.native.apply if self.native else self._apply
        )

    def _apply(self, rule: int, values: list[Any]) -> Any:
        shape = self.shapes[rule]
        keeps_all = shape.steps == tuple(range(0, 2 * shape.length, 2))
        children = values if keeps_all else self._gather(shape, values)
        if shape.collapses and len(children) == 1:
            result = children[0]
        elif shape.callback is None:
            result = Tree(shape.name, children)
        else:
            result = shape.callback(*children) if shape.spreads else shape.callback(children)
        if self._has_positions and isinstance(result, Tree):
            _widen(result.meta, _START, self._first_placed(values))
            _widen(result.meta, _END, self._first_placed(reversed(values)))
        return result

    def _gather(self, shape: Shape, values: list[Any]) -> list[Any]:
        children: list[Any] = []
        for step in shape.steps:
            if step == PLACEHOLDER:
                children.append(None)
            elif step % 2 == 0:
                children.append(values[step // 2])
            elif children or self._shares:
                children += values[step // 2].children
            else:  # Extended in place, so that left recursion takes linear time.
                children = values[step // 2].children
        return children

    def _first_placed(self, values: Iterable[Any]) -> Any:
        """The token or the meta of the first value that has positions."""
        for value in filter(self._filter, values) if self._filter else values:
            if isinstance(value, Token):
                return value
            if isinstance(value, Tree):
                if not value.meta.empty:
                    return value.meta
            elif hasattr(value, "__lark_meta__"):
                return value.__lark_meta__()
        return None


def _widen(meta: Meta, edge: tuple[str, ...], child: Any) -> None:
    """A tree keeps the positions that it has. Its container takes those of the rule."""
    if child is None:
        return
    place = {name: getattr(child, f"container_{name}", getattr(child, name)) for name in edge}
    if not hasattr(meta, edge[0]):
        vars(meta).update(place, empty=False)
    vars(meta).update({f"container_{name}": number for name, number in place.items()})


def rule_name(name: str) -> str:
    """Lark leaves a name as the token that it read, unless it is made up or has a prefix."""
    return name if "__" in name else Token("RULE", name)


def _shape(rule: Rule, options: LarkOptions) -> Shape:
    name = rule.alias or rule_name(rule.template_source or rule.origin)
    callback, spreads = _callback(name, options)
    collapses = rule.expand1 and not rule.alias
    steps = _steps(rule, options.maybe_placeholders)
    is_inlined = rule.origin.startswith("_")
    return Shape(name, len(rule.symbols), steps, collapses, callback, spreads, is_inlined)


def _steps(rule: Rule, has_placeholders: bool) -> tuple[int, ...]:
    steps = []
    symbols = enumerate(rule.symbols)
    for is_absent in (has_placeholders and rule.empty_indices) or [False] * len(rule.symbols):
        if is_absent:
            steps.append(PLACEHOLDER)
            continue
        position, symbol = next(symbols)
        if not symbol.is_terminal:
            steps.append(2 * position + symbol.name.startswith("_"))
        elif rule.keep_all_tokens or not symbol.filter_out:
            steps.append(2 * position)
    return tuple(steps)


def _callback(name: str, options: LarkOptions) -> tuple[Callable[..., Any] | None, bool]:
    """The user's function for a rule, if a plain tree will not do, and whether it spreads."""
    transformer = options.transformer
    if transformer is None or not hasattr(transformer, name):
        return _default_callback(name, options), False
    method = getattr(transformer, name)
    wrapper = getattr(method, "visit_wrapper", None)
    if wrapper in (visitors._vargs_meta, visitors._vargs_meta_inline):
        raise NotImplementedError(
            f"the method {name} asks for meta, which the option transformer cannot give; "
            "use YourTransformer().transform(parser.parse(text)) instead"
        )
    if wrapper is visitors._vargs_inline:
        return method.base_func if type(method) is visitors._VArgsWrapper else method, True
    if wrapper is not None:
        return lambda children: wrapper(method, name, children, None), False
    if isinstance(transformer, visitors.Transformer_InPlace):
        return lambda children: method(Tree(method.__name__, children)), False
    return method, False


def _default_callback(name: str, options: LarkOptions) -> Callable[..., Any] | None:
    default = getattr(options.transformer, "__default__", None)
    if getattr(default, "__func__", None) is Transformer.__default__:
        return None
    if default:
        return lambda children: default(name, children, None)
    tree_class = options.tree_class or Tree
    return None if tree_class is Tree else partial(tree_class, name)
