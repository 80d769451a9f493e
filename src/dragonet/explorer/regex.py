"""The page of a regular expression: its four automata, in a form that a script can run."""

from collections.abc import Callable
from functools import partial

from dragonet.explorer.data import Data, diagnostic_data, or_refusal, shown, table_data
from dragonet.explorer.graphs import Node, graph_data, is_readable
from dragonet.explorer.page import render_page
from dragonet.regex.api import Regex
from dragonet.regex.automata.nfa import LimitError
from dragonet.regex.syntax.charset import CharSet
from dragonet.regex.syntax.unicode import escape_class
from dragonet.support.wording import shortened
from dragonet.text.diagnostics import Diagnostic
from dragonet.views.regex import DfaView, NfaView, View

MAX_STATES = 5_000

_MAX_TEXT = 400  # characters of a label, or of what a state was made from


def regex_page(regex: Regex) -> str:
    sets: dict[CharSet, int] = {}
    automata = {
        "nfa": regex.nfa,
        "dfa": regex.dfa,
        "minimal": regex.minimal_dfa,
        "derivatives": regex.derivative_dfa,
    }
    data: Data = {
        name: or_refusal(partial(_automaton_data, build, sets)) for name, build in automata.items()
    }
    has_anchors = bool(data["nfa"].get("anchors"))
    if has_anchors:
        reason = "derivatives make no automaton here, as those of an anchor depend on the text"
        data["derivatives"] = {"refusal": [diagnostic_data(Diagnostic(reason, severity="note"))]}
    data["sets"] = [each.ranges for each in sets]
    data["word"] = escape_class("w").ranges if has_anchors else []
    data["example"] = "" if "refusal" in data["dfa"] else regex.example() or ""
    subtitle = "regular expression" + ", ignoring case" * regex.ignore_case
    return render_page("regex", regex.pattern, subtitle, data)


def _automaton_data(build: Callable[[], View], sets: dict[CharSet, int]) -> Data:
    """A move is the number of a set of characters, and a target."""
    view = build()
    if len(view) > MAX_STATES:
        message = f"the {view.title} has {len(view):,} states; a page takes up to {MAX_STATES:,}"
        raise LimitError(message, None, "`dragonet regex --show` prints its table")
    states = range(len(view))
    nodes = [_node(view, state) for state in states]
    data = {
        "caption": view.caption,
        "graph": graph_data(nodes, view.picture if is_readable(nodes) else None),
        "table": table_data(view.table()),
        "names": [state.name for state in view.states],
        "members": [_shortened(state.members) for state in view.states],
        "accepting": [state for state in states if view.states[state].accepts],
    }
    if isinstance(view, NfaView):
        moves = view.nfa.moves
        data |= {"empty": view.nfa.empty_moves, "anchors": view.nfa.anchor_moves}
    else:
        assert isinstance(view, DfaView)
        moves = [view.dfa.edges(state) for state in states]
    data["moves"] = [[(sets.setdefault(c, len(sets)), to) for c, to in row] for row in moves]
    return data


def _node(view: View, number: int) -> Node:
    name, members, starts, accepts = view.states[number]
    rows = [(_shortened(text), 0) for text in (members, starts, accepts) if text]
    links = [(_shortened(label), target) for label, target in view.edges(number)]
    return Node(str(number), f"State {name}", rows, links)


def _shortened(text: str) -> str:
    return shown(shortened(text, _MAX_TEXT))
