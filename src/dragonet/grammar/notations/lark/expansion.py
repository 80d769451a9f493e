"""Lark's EBNF to plain BNF.

Choices and optional parts are multiplied out in place. A repetition is a left-recursive helper,
shared by all who write the same thing. Each use of a template with new arguments is a new rule.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, product
from math import prod
from typing import NamedTuple, TypeAlias

from dragonet.grammar.notations.lark.definitions import Definitions, check_arguments
from dragonet.grammar.notations.lark.model import Rule, Symbol
from dragonet.grammar.notations.lark.patterns import check_bounds
from dragonet.grammar.notations.lark.syntax import Definition, Name, Node
from dragonet.grammar.notations.lark.terminals import Terminals
from dragonet.text.diagnostics import Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

MAX_WORK = 5_000_000  # symbols written while multiplying out, and characters of templates' names
_LONG_REPEAT = 50  # From this count on, `~` is built from helpers.
_MAX_FACTOR = 5

# One way through a part, with each choice made. None is the placeholder of an absent `[x]`.
_Variant: TypeAlias = tuple[Name | None, ...]


class _Part(NamedTuple):
    key: Hashable  # equal for parts that are written alike
    variants: Sequence[_Variant]
    children: int  # the most that it gives to a tree


class _Instance(NamedTuple):
    """A rule, or a template with its arguments."""

    name: str
    definition: Definition
    arguments: dict[str, Name]


class _Production(NamedTuple):
    rule: Rule  # with no symbols yet
    variant: _Variant


def expand_rules(definitions: Definitions, terminals: Terminals, keep_all: bool) -> list[Rule]:
    """The productions of all the rules, and then those of the helpers."""
    productions = _Expansion(definitions, terminals, keep_all).productions()
    for rule, variant in productions:
        if rule.keep_all_tokens:
            # Another template that was handed the same argument then keeps it too, as in Lark.
            for name in filter(None, variant):
                name.filter_out = False
    rules: dict[tuple[str, _Variant], Rule] = {}
    for rule, variant in productions:
        names = tuple(filter(None, variant))
        if first := rules.get((rule.origin, names)):
            if names:
                raise _defined_twice(first, rule)
            continue
        symbols = tuple([Symbol(str(name), name.is_terminal, name.filter_out) for name in names])
        empty = tuple(name is None for name in variant) if len(names) < len(variant) else ()
        rules[rule.origin, names] = rule._replace(symbols=symbols, empty_indices=empty)
    return list(rules.values())


def _defined_twice(first: Rule, second: Rule) -> GrammarError:
    right = " ".join(symbol.name for symbol in first.symbols)
    note = Note("this is the other one", first.span)
    if first.span == second.span:
        note = Note("its optional parts give that in two ways; write x? in place of [x]")
    return GrammarError(f"the rule `{first.origin}: {right}` is defined twice", second.span, note)


class _Expansion:
    _instance: _Instance  # the one being expanded
    _keeps_all: bool
    _span: Span  # of the node being expanded

    def __init__(self, definitions: Definitions, terminals: Terminals, keep_all: bool) -> None:
        self._definitions = definitions.by_name
        self._terminals = terminals
        self._always_keeps_all = keep_all
        self._pending = [
            _Instance(str(name), definition, {})
            for name, definition in self._definitions.items()
            if not (definition.name.is_terminal or definition.parameters)
        ]
        self._instantiated: set[str] = set()
        self._keys: dict[Hashable, int] = {}
        self._helpers: dict[Hashable, _Part] = {}
        self._helper_productions: list[_Production] = []
        self._work = 0

    def productions(self) -> list[_Production]:
        productions: list[_Production] = []
        for instance in self._pending:  # It grows as templates are used.
            self._instance = instance
            productions += self._rule()
        return productions + self._helper_productions

    def _rule(self) -> Iterator[_Production]:
        name, definition, _ = self._instance
        if definition.body is None:
            message = f"the rule {name} is declared, and never defined"
            raise GrammarError(message, definition.name.span, "%declare is for terminals")
        self._keeps_all = self._always_keeps_all or "!" in definition.modifiers
        parts = self._parts(definition.body)
        template = definition.name.span.text if definition.parameters else None
        options = self._keeps_all, "?" in definition.modifiers, definition.priority, template
        seen: set[tuple[_Variant, str | None]] = set()
        for node in _alternatives(definition.body):
            alias = str(node.name) if node.kind == "alias" else None
            if alias and name.startswith("_"):
                message = f"{name} is always inlined, so it cannot have an alias"
                raise GrammarError(message, node.name.span)
            for variant in parts[node.children[0] if alias else node].variants:
                if (variant, alias) not in seen:
                    rule = Rule(name, (), len(seen), alias, *options, (), node.span)
                    yield _Production(rule, variant)
                    seen.add((variant, alias))

    def _parts(self, body: Node) -> dict[Node, _Part]:
        """Literals are named first, then templates, and then helpers, each from the bottom up."""
        nodes = body.bottom_up()
        ends = {end for node in nodes if node.kind == "range" for end in node.children}
        names: dict[Node, Name] = {}
        for node in nodes:
            if node.kind == "symbol":
                names[node] = self._instance.arguments.get(node.name, node.name)
            elif node.kind in ("literal", "range") and node not in ends:
                names[node] = self._terminals.use(node, self._keeps_all)
        for node in nodes:
            if node.kind == "template":
                names[node] = self._instantiate(node, [names[child] for child in node.children])
        parts: dict[Node, _Part] = {}
        outermost = {body, *body.children}
        for node in nodes:
            self._span = node.span
            if name := names.get(node):
                parts[node] = self._symbol(name)
            elif node.kind == "choice":
                if node not in outermost:
                    parts[node] = self._bracket(node, parts)
            elif node.kind != "alias" and node not in ends:
                parts[node] = self._operator(node, [parts[child] for child in node.children])
        return parts

    def _bracket(self, choice: Node, parts: dict[Node, _Part]) -> _Part:
        for node in choice.children:
            if node.kind == "alias":
                raise GrammarError("an alias cannot stand inside brackets", node.name.span)
        return self._choice([parts[node] for node in choice.children])

    def _instantiate(self, use: Node, arguments: list[Name]) -> Name:
        template = self._instance.arguments.get(use.name, use.name)
        name = f"{template}{{{','.join(arguments)}}}"
        self._span = use.span
        self._spend(len(name))
        if name not in self._instantiated:
            self._instantiated.add(name)
            definition = self._definitions.get(template)
            if definition is None:
                raise GrammarError(f"{template} is not a template", use.span)
            if errors := check_arguments(definition, use):
                raise GrammarError(errors)
            bound = dict(zip(map(str, definition.parameters), arguments, strict=True))
            self._pending.append(_Instance(name, definition, bound))
        return Name.of(name, use.span)

    def _operator(self, node: Node, parts: list[_Part]) -> _Part:
        if node.kind == "sequence":
            return self._sequence(parts)
        [part] = parts
        if node.kind == "~":
            check_bounds(node)
            return self._counted(part, node.bounds[0], node.bounds[-1])
        if node.kind == "+":
            return self._repetition("plus", part)
        if node.kind == "*":
            part = self._repetition("star", part)
        placeholders = [_Part(None, [(None,)], 0)] * (part.children if node.kind == "maybe" else 0)
        return self._choice([part, self._sequence(placeholders)])

    def _symbol(self, name: Name) -> _Part:
        kept = (self._keeps_all or not name.filter_out) if name.is_terminal else name[0] != "_"
        return _Part(name, [(name,)], kept)

    def _sequence(self, parts: Sequence[_Part]) -> _Part:
        key = self._key("sequence", parts)
        if len(parts) == 1:
            return _Part(key, parts[0].variants, parts[0].children)
        choices = [part.variants for part in parts]
        longest = sum([max(map(len, variants)) for variants in choices])
        self._spend(prod(map(len, choices)) * (1 + longest))
        variants = dict.fromkeys([tuple(chain(*chosen)) for chosen in product(*choices)])
        return _Part(key, list(variants), sum([part.children for part in parts]))

    def _choice(self, parts: Sequence[_Part]) -> _Part:
        variants = dict.fromkeys([variant for part in parts for variant in part.variants])
        self._spend(len(variants))
        children = max([part.children for part in parts])
        return _Part(self._key("choice", parts), list(variants), children)

    def _key(self, kind: str, parts: Sequence[_Part]) -> int:
        """A number stands for the structure (hash consing), so that no comparison recurses."""
        return self._keys.setdefault((kind, *[part.key for part in parts]), len(self._keys))

    def _repetition(self, label: str, part: _Part) -> _Part:
        if part.key not in self._helpers:
            helper = self._new_helper(part.key, label)
            self._define(helper, [[part], [helper, part]])
        return self._helpers[part.key]

    def _counted(self, part: _Part, low: int, high: int) -> _Part:
        """`part ~ low..high`. A long one takes a number of helpers that is logarithmic."""
        if high < _LONG_REPEAT:
            return self._choice([self._sequence([part] * n) for n in range(low, high + 1)])
        required = part
        for a, b in _factors(low):
            required = self._exactly(a, b, required, part)
        if low == high:
            return required
        # For a growing n, `block` is n parts and `fewer` is from 0 to n - 1 of them.
        block, fewer = part, self._sequence([])
        factors = _factors(high - low + 1)
        for step, (a, b) in enumerate(factors, 1):
            fewer = self._fewer_than(a, b, block, fewer, part)
            if step < len(factors):
                block = self._exactly(a, b, block, part)
        return self._choice([self._sequence([required, fewer])])

    def _exactly(self, a: int, b: int, block: _Part, part: _Part) -> _Part:
        key = ("exactly", a, b, block.key, part.key)
        if key not in self._helpers:
            self._define(self._new_helper(key, f"repeat_a{a}_b{b}"), [[block] * a + [part] * b])
        return self._helpers[key]

    def _fewer_than(self, a: int, b: int, block: _Part, fewer: _Part, part: _Part) -> _Part:
        key = ("fewer", a, b, block.key, part.key)
        if key not in self._helpers:
            alternatives = [[block] * n + [fewer] for n in range(a)]
            alternatives += ([block] * a + [part] * n for n in range(b))
            self._define(self._new_helper(key, f"repeat_a{a}_b{b}_opt"), alternatives)
        return self._helpers[key]

    def _new_helper(self, key: Hashable, label: str) -> _Part:
        name = f"__{self._instance.name}_{label}_{len(self._helpers)}"
        self._helpers[key] = self._symbol(Name.of(name, self._span))
        return self._helpers[key]

    def _define(self, helper: _Part, alternatives: list[list[_Part]]) -> None:
        body = self._choice([self._sequence(parts) for parts in alternatives])
        for order, variant in enumerate(body.variants):
            rule = Rule(str(helper.key), (), order, None, self._keeps_all, span=self._span)
            self._helper_productions.append(_Production(rule, variant))

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            message = f"the expanded grammar is over the limit of {MAX_WORK:,} symbols"
            advice = "each optional part doubles its rule, and a template may use itself forever"
            raise GrammarError(message, self._span, advice)


def _alternatives(body: Node) -> list[Node]:
    """Those of a rule, with the ones that `%extend` has added."""
    nested = (node.children if node.kind == "choice" else [node] for node in body.children)
    return list(chain.from_iterable(nested))


def _factors(count: int) -> list[tuple[int, int]]:
    """Small pairs (a, b) such that the steps n → a·n + b lead from 1 to `count`."""
    steps = []
    while count > _MAX_FACTOR:
        a = next(a for a in range(_MAX_FACTOR, 1, -1) if a + count % a <= _MAX_FACTOR)
        count, b = divmod(count, a)
        steps.append((a, b))
    return [(count, 0), *reversed(steps)]
