"""Graphs as DOT, and as SVG laid out by Graphviz. Labels stay text, whatever they hold."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from dragonet.support.extras import MissingExtraError

_STDERR = 2


class Picture:
    """A graph to draw. Keyword arguments are Graphviz's attributes.

    A label of several lines is set flush left.
    """

    def __init__(self, *, directed: bool = True, **attributes: str) -> None:
        self._directed = directed
        self._lines = [
            f"graph {_attributes(attributes)}",
            'node [fontname="monospace", fontsize="11"]',
            'edge [fontname="monospace", fontsize="11"]',
        ]

    def node(self, name: int | str, label: str, **attributes: str) -> None:
        self._lines.append(f"{_quote(str(name))} {_attributes({'label': label, **attributes})}")

    def edge(self, tail: int | str, head: int | str, label: str = "", **attributes: str) -> None:
        arrow = "->" if self._directed else "--"
        ends = f"{_quote(str(tail))} {arrow} {_quote(str(head))}"
        self._lines.append(f"{ends} {_attributes({'label': label, **attributes})}")

    def dot(self) -> str:
        """The graph in Graphviz's language."""
        body = "".join(f"  {line};\n" for line in self._lines)
        return f"{'digraph' if self._directed else 'graph'} {{\n{body}}}\n"

    def svg(self, layout: str = "dot") -> str:
        """The graph, laid out by that program of Graphviz. Needs the extra `viz`."""
        document: str = _graphviz().AGraph(string=self.dot()).draw(None, "svg", layout).decode()
        return document[document.index("<svg") :]

    def _repr_svg_(self) -> str | None:
        try:
            return self.svg()
        except MissingExtraError:
            return None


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


@cache
def _graphviz() -> Any:
    try:
        import pygraphviz
    except ImportError:
        raise MissingExtraError("drawing SVG", "pygraphviz", "viz") from None
    # The wheel's own fontconfig warns, once, of settings that only the system's newer one knows.
    with _silenced_stderr():
        pygraphviz.AGraph(string="graph { a }").draw(None, "svg", "dot")
    return pygraphviz


@contextmanager
def _silenced_stderr() -> Iterator[None]:
    saved = os.dup(_STDERR)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STDERR)
        yield
    finally:
        os.dup2(saved, _STDERR)
        os.close(saved)


def _attributes(attributes: Mapping[str, str]) -> str:
    return "[" + ", ".join(f"{name}={_quote(value)}" for name, value in attributes.items()) + "]"


def _quote(text: str) -> str:
    lines = []
    for line in text.split("\n"):
        shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
        # Graphviz reads both backslash escapes and HTML entities in a label.
        lines.append(shown.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;"))
    return '"' + "\\l".join(lines) + ("\\l" if len(lines) > 1 else "") + '"'
