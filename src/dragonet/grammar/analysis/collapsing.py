"""A warning for a `?rule` that loses which of its optional parts were absent.

Such a rule gives its only child in the place of a node, and the None of each absent part goes with
the node. That loses something if two forms of the rule differ in those and can give the same child.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from dragonet.grammar.bnf import ABSENT, ONLY_PRESENT, Bnf, Production
from dragonet.grammar.printing import spell_items
from dragonet.grammar.tree_construction import solve_runs
from dragonet.support.graphs import digraph
from dragonet.text.diagnostics import Diagnostic, Note

_MAX_FORMS = 64  # of a production or a run; more would only repeat the warning


class _Form(NamedTuple):
    """A way to leave at most one child that is present."""

    children: tuple[int, ...]  # symbols, and ABSENT
    drops: bool  # whether it has a symbol that leaves no child

    @property
    def present(self) -> list[int]:
        return [child for child in self.children if child != ABSENT]

    @property
    def places(self) -> tuple[bool, ...]:
        return tuple(child != ABSENT for child in self.children)


_Runs = dict[int, dict[_Form, None]]  # the forms of each symbol whose children are spliced


def collapsing_warnings(bnf: Bnf) -> Iterator[Diagnostic]:
    collapsing = [p for p in bnf.productions if p.shape.collapses == ONLY_PRESENT]
    if not collapsing:
        return
    runs = solve_runs(bnf.productions, lambda symbol: {_Form((symbol,), False): None}, _new_forms)
    forms = [(p, form) for p in collapsing for form in _forms(p, runs) if form.present]
    only_children: list[list[int]] = [[] for _ in bnf.names]
    for production, form in forms:
        only_children[production.left] += form.present
    # For each symbol, the set of the symbols whose token or node it can give.
    values = digraph(only_children, [1 << symbol for symbol in range(len(bnf.names))])
    by_places: defaultdict[int, dict[tuple[bool, ...], int]] = defaultdict(dict)
    for production, form in forms:
        known = by_places[production.left]
        known[form.places] = known.get(form.places, 0) | values[form.present[0]]
    for production, form in forms:
        # Without `drops` the child is all of the text, as the `a` of `a [ "+" b ]` is.
        if form.drops and ABSENT in form.children:
            others = by_places[production.left].items()
            if any(p != form.places and given & values[form.present[0]] for p, given in others):
                yield _warning(production)


def _forms(production: Production, runs: _Runs) -> Iterator[_Form]:
    symbols = [
        ABSENT if position == ABSENT else production.right[position]
        for position, _ in production.shape.children
    ]
    drops = len(symbols) - symbols.count(ABSENT) < len(production.right)
    choices = [runs.get(symbol, [_Form((symbol,), False)]) for symbol in symbols]
    for parts in islice(product(*choices), _MAX_FORMS):
        children = tuple(child for part in parts for child in part.children)
        form = _Form(children, drops or any(part.drops for part in parts))
        if len(form.present) <= 1 and len(children) <= _MAX_FORMS:
            yield form


def _new_forms(production: Production, runs: _Runs) -> dict[_Form, None]:
    known = runs[production.left]
    forms = _forms(production, runs) if len(known) < _MAX_FORMS else ()
    return dict.fromkeys(form for form in forms if form not in known)


def _warning(production: Production) -> Diagnostic:
    name, alternative = production.rule.name, production.alternative
    message = f"?{name} drops the places of absent parts, so different texts give the same tree"
    remedy = Note(f"a label keeps the node; write {spell_items(alternative.items)} -> {name}")
    return Diagnostic(message, alternative.span, (remedy,), "warning")
