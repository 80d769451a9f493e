"""Trees as pictures: parse trees, and the derivation trees that explain a conflict."""

from collections.abc import Iterable

from dragonet.views.picture import Picture


def tree_picture(preorder: Iterable[tuple[int, str, str, bool]]) -> Picture:
    """Each node comes as its depth, its label, the label of its edge, and whether it is boxed."""
    picture = Picture(directed=False, ordering="out", ranksep="0.3")
    ancestors: list[int] = []
    for number, (depth, label, edge, is_boxed) in enumerate(preorder):
        shape = "box" if is_boxed else "plain"
        picture.node(number, label, shape=shape, height="0.25", width="0.25")
        del ancestors[depth:]
        if ancestors:
            picture.edge(ancestors[-1], number, edge)
        ancestors.append(number)
    return picture
