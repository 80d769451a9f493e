"""A derivation tree of an ambiguous example, shortened for a message."""

from collections.abc import Iterator, Sequence

from dragonet.grammar.bnf import EMPTY, Bnf
from dragonet.parser.derivation import Subtree
from dragonet.parser.lr.conflicts.shortest_trees import ShortestTrees
from dragonet.parser.lr.conflicts.wording import typed

_MAX_CHAIN = 6  # unit rules named on one line


class ExampleTree:
    """The tree of an example. An open leaf shows the tokens that fill it."""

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
