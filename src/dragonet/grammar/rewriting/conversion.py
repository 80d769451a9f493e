"""From a grammar as it is written to a `MutableGrammar` in plain BNF, and back."""

from functools import cached_property
from itertools import chain

from dragonet.grammar.bnf import END, Shape
from dragonet.grammar.expansion import expand, expand_for_ll
from dragonet.grammar.model import DROPPED, Alternative, Grammar, Rule, Symbol, walk_symbols
from dragonet.grammar.rewriting.mutable_grammar import Body, MutableGrammar, Symbols
from dragonet.support.graphs import postorder

_ROLES = {"{action": "action", "{": "list", "[": "opt"}  # by the first word of a helper's text


class Conversion:
    """Holds `mutable`, in which each bracket has become a rule with a name."""

    def __init__(self, grammar: Grammar, *, bottom_up: bool) -> None:
        self._grammar = grammar
        self._is_ebnf = grammar.notation == "ebnf"
        self.mutable = MutableGrammar(expand(grammar) if bottom_up else expand_for_ll(grammar))
        if self._is_ebnf and not bottom_up:
            self._share_helpers()
        self._name_helpers()
        self._original = {symbol: self.mutable.right_sides(symbol) for symbol in self.mutable.rules}
        symbols = [s for rule in grammar.rules for s in walk_symbols(rule.alternatives)]
        self._literals = {symbol.name: symbol.literal for symbol in reversed(symbols)}

    def _share_helpers(self) -> None:
        """Make one rule of brackets that are written alike, so that they can be factored out."""
        mutable = self.mutable
        firsts: dict[object, int] = {}
        same: dict[int, int] = {}
        for helper in sorted(mutable.bnf.helpers):  # A bracket is numbered after those inside it.
            same[helper] = -1
            form = [
                (tuple(same.get(symbol, symbol) for symbol in right), origin and origin.shape)
                for right, origin in mutable.rules[helper]
            ]
            same[helper] = firsts.setdefault((mutable.owners[helper].name, *form), helper)
        for bodies in mutable.rules.values():
            bodies[:] = [Body(tuple(same.get(s, s) for s in right), p) for right, p in bodies]
        mutable.keep({symbol for symbol in mutable.rules if same.get(symbol, symbol) == symbol})

    def _name_helpers(self) -> None:
        mutable = self.mutable
        for helper in sorted(mutable.bnf.helpers & mutable.rules.keys()):
            text, owner = mutable.names[helper], mutable.owners[helper]
            role = _ROLES.get(text.split()[0], "list" if text.endswith("+") else "group")
            # In .ebnf the underscore keeps the new rule out of the tree.
            stem = "_" + owner.name.lstrip("_") if self._is_ebnf else owner.name
            mutable.names[helper] = mutable.fresh_name(stem, role)

    def grammar(self, *, keep_brackets: bool) -> Grammar:
        """The result. With `keep_brackets`, an unchanged rule is as it was written."""
        mutable, grammar = self.mutable, self._grammar
        written = self._unchanged() if keep_brackets and self._is_ebnf else set()
        plain = [s for s in mutable.rules if s not in written and s not in mutable.bnf.helpers]
        needed = self._with_helpers(plain)
        position = {rule.name: index for index, rule in reversed(list(enumerate(grammar.rules)))}
        order = sorted(
            needed | written,
            key=lambda s: (s != mutable.starts[0], position[mutable.owners[s].name], s),
        )
        return grammar._replace(
            end_marker=grammar.end_marker and not mutable.is_used(mutable.starts[0]),
            rules=tuple(mutable.owners[s] if s in written else self._rule(s) for s in order),
            starts=tuple(mutable.names[start] for start in mutable.starts),
            levels=tuple(mutable.levels),
        )

    def _with_helpers(self, symbols: list[int]) -> set[int]:
        helpers, right_sides = self.mutable.bnf.helpers, self.mutable.right_sides
        return set(postorder(symbols, lambda s: helpers.intersection(chain(*right_sides(s)))))

    def _unchanged(self) -> set[int]:
        """The user's rules that are still as they were, and their helpers too."""
        mutable = self.mutable
        changed = {s for s in mutable.rules if mutable.right_sides(s) != self._original.get(s)}
        own = mutable.rules.keys() - mutable.bnf.helpers - changed
        return {symbol for symbol in own if changed.isdisjoint(self._with_helpers([symbol]))}

    def _rule(self, symbol: int) -> Rule:
        mutable = self.mutable
        owner, name = mutable.owners[symbol], mutable.names[symbol]
        alternatives = tuple(self._alternative(body, owner) for body in mutable.rules[symbol])
        inline = "always" if symbol in mutable.bnf.helpers else owner.inline
        return Rule(name, alternatives, owner.span, inline if self._is_ebnf else "never")

    def _alternative(self, body: Body, owner: Rule) -> Alternative:
        symbols, origin = self._symbols(body.symbols, owner), body.origin
        if origin is None:
            return Alternative(tuple(symbols), owner.span)
        if self._is_ebnf:
            symbols = _with_fields(symbols, origin.shape)
        written = origin.alternative
        label = None if origin.left in self.mutable.bnf.helpers else written.label
        rank = origin.precedence.name if origin.precedence else None
        stays = written.precedence and written.precedence.name == rank and rank in self._ranked
        precedence = written.precedence if stays else None
        return Alternative(tuple(symbols), origin.span, label, precedence)

    @cached_property
    def _ranked(self) -> set[str]:
        return {symbol.name for level in self.mutable.levels for symbol in level.symbols}

    def _symbols(self, right: Symbols, owner: Rule) -> list[Symbol]:
        terminals = self._grammar.terminals.values()
        ends = (terminal.name for terminal in terminals if terminal.number == END)
        end = next(ends) if END in right else ""
        names = [end if symbol == END else self.mutable.names[symbol] for symbol in right]
        return [Symbol(name, owner.span, literal=self._literals.get(name)) for name in names]


def _with_fields(symbols: list[Symbol], shape: Shape) -> list[Symbol]:
    """Name the symbols so that they leave the children that they left inside their brackets."""
    fields = {child.position: child.field for child in shape.children}
    named = []
    for position, symbol in enumerate(symbols):
        is_literal = symbol.literal is not None and len(symbols) > 1
        if position in fields:
            field = fields[position] or ("op" if is_literal else None)
        else:
            field = None if is_literal or symbol.name.startswith("_") else DROPPED
        named.append(symbol._replace(field=field))
    return named
