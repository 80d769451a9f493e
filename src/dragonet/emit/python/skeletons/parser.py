"""The `main` of a generated parser."""

from collections.abc import Sequence

from dragonet.emit.python.skeletons.script import run_script
from dragonet.parser.interface import BaseParser
from dragonet.parser.trees.tree import Tree, caption
from dragonet.support.terminal import visible
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError
from dragonet.text.source import Source


def main(parser: BaseParser, arguments: list[str]) -> int:
    """Print the tree of the file that is named, or of standard input, or else all its errors."""

    def show(source: Source) -> Sequence[Diagnostic]:
        try:
            tree = parser.parse(source)
        except ParseError:
            return parser.parse(source, recover=True).errors
        text = tree.pretty() if isinstance(tree, Tree) else caption(tree)
        print("\n".join(map(visible, text.split("\n"))))
        return []

    return run_script(show, arguments)
