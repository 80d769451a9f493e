"""A shared packed parse forest as a picture."""

from dragonet.grammar.bnf import EMPTY
from dragonet.parser.general.forest import PARTIAL, Forest
from dragonet.support.graphs import breadth_first
from dragonet.views.picture import Picture


def forest_picture(forest: Forest) -> Picture:
    """Each node once. Where it has several packings, a dot stands for each."""
    picture = Picture(ordering="out")
    empty = forest.root - 1
    (_, _, top), *others = forest.packings[forest.root]
    for node in breadth_first(forest.children(), [forest.root if others else top]):
        if node == empty:
            continue
        symbol, begin, end = forest.nodes[node]
        name = "…" if symbol == PARTIAL else forest.bnf.names[symbol]
        several = len(forest.packings[node]) > 1
        shape = "plaintext" if node < empty else "box"
        picture.node(node, f"{name} {begin}–{end}", shape=shape, color="red" if several else "")
        for index, (_, *children) in enumerate(forest.packings[node]):
            parent = f"{node}.{index}" if several else node
            if several:
                picture.node(parent, "", shape="point")
                picture.edge(node, parent, arrowhead="none")
            if children == [empty, empty]:
                picture.node(f"{node}.{index}.empty", EMPTY, shape="plaintext")
                picture.edge(parent, f"{node}.{index}.empty")
            for child in children:
                if child != empty:
                    picture.edge(parent, child)
    return picture
