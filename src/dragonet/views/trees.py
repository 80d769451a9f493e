"""Parse trees as pictures."""

from itertools import islice

from dragonet.parser.trees.tree import Tree, caption, outline
from dragonet.views.picture import Picture

_MAX_NOTEBOOK_NODES = 500  # a notebook draws unasked, so it must be quick


def draw_tree(tree: Tree) -> Picture:
    picture = Picture(directed=False, ordering="out", ranksep="0.3")
    ancestors: list[int] = []
    for number, (depth, name, item) in enumerate(outline(tree)):
        shape = "plain" if isinstance(item, Tree) else "box"
        picture.node(number, caption(item), shape=shape, height="0.25", width="0.25")
        del ancestors[depth:]
        if ancestors:
            picture.edge(ancestors[-1], number, name or "")
        ancestors.append(number)
    return picture


def notebook_svg(tree: Tree) -> str | None:
    is_large = any(islice(outline(tree), _MAX_NOTEBOOK_NODES, None))
    return None if is_large else draw_tree(tree)._repr_svg_()
