"""Railroad diagrams of rules as SVG.

Each piece of track is entered at its left and left at its right, at the height 0. Pieces are put
in a row for a sequence, in a column for a choice, and over a way back for a repetition.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from dragonet.grammar.model import Alternative, Group, Symbol
from dragonet.support.terminal import display_width, visible

_RADIUS = 10  # of a bend
_GAP = 10
_HALF_BOX = 12
_CHARACTER = 7.9  # the width of one at the size that grammar.css gives them


class _Diagram(NamedTuple):
    element: Element
    width: float
    above: float
    below: float


def railroad(alternatives: Iterable[Alternative], rules: Collection[str]) -> str:
    """`rules` are the names that are not terminals."""
    track = _row([_choice(alternatives, rules)], margin=2 * _GAP)
    _line(track.element, f"M0 -7v14M4 -7v14M{track.width:g} -7v14M{track.width - 4:g} -7v14")
    width, height = track.width + 4, track.above + track.below + 16
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", width=f"{width:g}")
    root.set("viewBox", f"-2 {-track.above - 8:g} {width:g} {height:g}")
    root.append(track.element)
    return tostring(root, encoding="unicode")


def _choice(alternatives: Iterable[Alternative], rules: Collection[str]) -> _Diagram:
    return _column([_sequence(alternative, rules) for alternative in alternatives])


def _sequence(alternative: Alternative, rules: Collection[str]) -> _Diagram:
    tracks = []
    for item in alternative.items:
        if isinstance(item, Symbol):
            tracks.append(_box(item, item.name in rules))
        elif isinstance(item, Group):
            track = _choice(item.alternatives, rules)
            track = _loop(track) if item.repeated else track
            tracks.append(_column([_row([]), track]) if item.optional else track)
    return _row(tracks)


def _box(symbol: Symbol, is_rule: bool) -> _Diagram:
    label = visible(symbol.literal or symbol.name)
    width = round(display_width(label) * _CHARACTER) + 2 * _GAP
    group = Element("g", {"data-rule": label} if is_rule else {"class": "terminal"})
    size = {"y": f"{-_HALF_BOX}", "width": f"{width}", "height": f"{2 * _HALF_BOX}"}
    SubElement(group, "rect", size, rx="3" if is_rule else f"{_HALF_BOX}")
    SubElement(group, "text", x=f"{width / 2:g}", y="4.5").text = label
    return _Diagram(group, width, _HALF_BOX, _HALF_BOX)


def _row(tracks: Sequence[_Diagram], margin: float = 0) -> _Diagram:
    group, x = Element("g"), 0.0
    for number, track in enumerate(tracks):
        lead = _GAP if number else margin
        _line(group, f"M{x:g} 0h{lead:g}")
        _place(group, track, x + lead, 0)
        x += lead + track.width
    _line(group, f"M{x:g} 0h{margin:g}")
    above = max((track.above for track in tracks), default=0)
    return _Diagram(group, x + margin, above, max((track.below for track in tracks), default=0))


def _column(tracks: Sequence[_Diagram]) -> _Diagram:
    if len(tracks) < 2:
        return _row(tracks)
    r, first = _RADIUS, tracks[0]
    inner = max(track.width for track in tracks)
    group, y, below = Element("g"), 0.0, first.below
    _line(group, f"M0 0h{2 * r}m{first.width:g} 0H{inner + 4 * r:g}")
    _place(group, first, 2 * r, 0)
    for track in tracks[1:]:
        y += max(2 * r, below + _GAP + track.above)
        below = track.below
        down = f"M0 0q{r} 0 {r} {r}V{y - r:g}q0 {r} {r} {r}"
        up = f"H{inner + 2 * r:g}q{r} 0 {r} {-r}V{r}q0 {-r} {r} {-r}"
        _line(group, f"{down}m{track.width:g} 0{up}")
        _place(group, track, 2 * r, y)
    return _Diagram(group, inner + 4 * r, first.above, y + below)


def _loop(track: _Diagram) -> _Diagram:
    r = _RADIUS
    group, width, _, _ = row = _row([track], margin=r)
    y = max(2 * r, track.below + _GAP)
    back = f"q{r} 0 {r} {r}V{y - r:g}q0 {r} {-r} {r}H{r}q{-r} 0 {-r} {-r}V{r}q0 {-r} {r} {-r}"
    _line(group, f"M{width - r:g} 0{back}M{width / 2 + 3:g} {y - 4:g}l-6 4l6 4")
    return row._replace(below=y + 4)


def _place(group: Element, track: _Diagram, x: float, y: float) -> None:
    SubElement(group, "g", transform=f"translate({x:g} {y:g})").append(track.element)


def _line(group: Element, path: str) -> None:
    SubElement(group, "path", d=path)
