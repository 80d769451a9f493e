"""Graphs for a page: a drawing by Graphviz where one can be read, and always a node at a time."""

from collections.abc import Callable, Sequence
from typing import NamedTuple
from xml.etree import ElementTree

from dragonet.explorer.data import Data, shown
from dragonet.views.picture import Picture

MAX_NODES = 120
MAX_EDGES = 400

_SVG = "{http://www.w3.org/2000/svg}"
_STYLED_BY_THE_PAGE = ("id", "font-family", "font-size")


class Node(NamedTuple):
    name: str  # as the picture calls it
    title: str
    rows: Sequence[tuple[str, int]]  # each a text and its source line
    links: Sequence[tuple[str, int]]  # each a label and the number of a node


def edge_count(nodes: Sequence[Node]) -> int:
    return sum(len(node.links) for node in nodes)


def is_readable(nodes: Sequence[Node]) -> bool:
    return len(nodes) <= MAX_NODES and edge_count(nodes) <= MAX_EDGES


def graph_data(nodes: Sequence[Node], draw: Callable[[], Picture] | None) -> Data:
    """Without `draw` there is no drawing."""
    described = [
        node._asdict() | {"rows": [(shown(text), line) for text, line in node.rows]}
        for node in nodes
    ]
    return {"svg": drawing(draw()) if draw else None, "nodes": described}


def drawing(picture: Picture) -> str:
    """Lean SVG, in which each node and edge has its name as `data-name`."""
    root = ElementTree.fromstring(picture.svg())
    for element in root.iter():
        element.tag = "g" if element.tag == f"{_SVG}a" else element.tag.removeprefix(_SVG)
        element.tail = None
        element.attrib = {
            name: value
            for name, value in element.attrib.items()
            if name not in _STYLED_BY_THE_PAGE and not name.startswith("{")
        }
        if (title := element.find(f"{_SVG}title")) is not None:
            element.set("data-name", title.text or "")
            element.remove(title)
    root.set("xmlns", _SVG[1:-1])
    return ElementTree.tostring(root, encoding="unicode")
