"""Symbols, examples, trees and actions in the words of the grammar's author."""

from collections.abc import Iterable, Iterator, Sequence

from dragonet.grammar.bnf import EMPTY, Bnf, Production
from dragonet.parser.derivation import Subtree
from dragonet.parser.lr.automata.items import DOT, GOAL, Items
from dragonet.parser.lr.conflicts.shortest_trees import ShortestTrees
from dragonet.parser.lr.conflicts.simulation import Example
from dragonet.support.wording import abridged, plural

_MAX_TOKENS = 40  # shown on each side of the dot
_MAX_CHAIN = 6  # unit rules named on one line


def count_conflicts(shift_reduce: int, reduce_reduce: int) -> str:
    counts = {"shift/reduce": shift_reduce, "reduce/reduce": reduce_reduce}
    parts = [plural(count, f"{kind} conflict") for kind, count in counts.items() if count]
    return " and ".join(parts) or "no conflicts"


def typed(bnf: Bnf, terminals: Iterable[int]) -> list[str]:
    """Terminals as input: a literal without its quotes, where it is still one word then."""
    words = []
    for name in map(bnf.names.__getitem__, terminals):
        terminal = bnf.grammar.terminals.get(name)
        text = terminal.text if terminal and name[0] in "\"'" else None
        words.append(text if text and text.isprintable() and " " not in text else name)
    return words


def spell_example(bnf: Bnf, example: Example, *, dot: bool = True) -> str:
    before = abridged(typed(bnf, example.before)[::-1], _MAX_TOKENS)[::-1]
    after = abridged(typed(bnf, example.after), _MAX_TOKENS)
    return " ".join([*before, *[DOT] * dot, *after]) or "the empty input"


def production_of(items: Items, item: int) -> Production | None:
    """None for an added production."""
    return None if items.left[item] == GOAL else items.bnf.productions[items.production[item]]


def is_repetition(bnf: Bnf, symbol: int) -> bool:
    rights = (bnf.productions[number].right for number in bnf.alternatives[symbol])
    return symbol in bnf.helpers and any(right[:1] == (symbol,) for right in rights)


def describe(items: Items, item: int) -> str:
    """What the parser does for an item. A helper rule is called by the text that it stands for."""
    bnf, production = items.bnf, production_of(items, item)
    if production is None:
        return "accept the input"
    rest = items.rest(item)
    if production.left not in bnf.helpers:
        if rest:
            return f"shift, to go on with {items.spell(item)}"
        return f"reduce by {bnf.spell_production(production)}"
    part = f"{bnf.names[production.left]} in {production.rule.name}"
    if rest:
        at_front = items.before(item) in ((), (production.left,))
        return f"shift, to {'begin a round of' if at_front else 'go on with'} {part}"
    if not production.right and bnf.grammar.notation != "lark":  # Lark has no actions.
        return f"reduce, to run the action {part}"
    return f"reduce, to end {'a round of ' * is_repetition(bnf, production.left)}{part}"


class ExampleTree:
    """The tree of an ambiguous example, shortened. An open leaf shows the tokens that fill it."""

    def __init__(self, bnf: Bnf, shortest: ShortestTrees, tree: Subtree) -> None:
        self._bnf = bnf
        self._shortest = shortest
        self._tree = tree

    def text(self) -> str:
        """The outline, with lines from each node to its children."""
        lines: list[str] = []
        rails: list[str] = []
        for depth, label, is_last in self.outline():
            del rails[max(0, depth - 1) :]
            lines.append("".join(rails) + ("└─ " if is_last else "├─ ") * (depth > 0) + label)
            rails += ["   " if is_last else "│  "] * (depth > 0)
        return "\n".join(lines)

    def outline(self) -> Iterator[tuple[int, str, bool]]:
        """The depth and the label of each node in preorder, and whether it is a last child."""
        stack = [(0, self._tree, True)]
        while stack:
            depth, branch, is_last = stack.pop()
            chain = [branch]  # Unit rules stand on one line.
            while len(children := self._children(chain[-1])) == 1:
                chain.append(children[0])
            yield depth, self._label(chain), is_last
            stack += ((depth + 1, child, child is children[-1]) for child in reversed(children))

    def _children(self, branch: Subtree) -> list[Subtree]:
        """The rounds of a repetition stand side by side."""
        children = list(branch.children)
        if branch.symbol in self._bnf.helpers:
            while children and children[0].symbol == branch.symbol:
                children[:1] = self._shortest.expanded(children[0]).children
        return children

    def _label(self, chain: Sequence[Subtree]) -> str:
        bnf, last = self._bnf, chain[-1]
        names = [bnf.names[branch.symbol] for branch in chain]
        if len(names) > _MAX_CHAIN:
            names[2:-2] = ["…"]
        if not bnf.is_terminal(last.symbol) and not last.children:
            filling = typed(bnf, self._shortest.sentence(last))
            names.append(" ".join(filling) or EMPTY)
        return " → ".join(names)
