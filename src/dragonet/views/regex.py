"""Automata, their runs and derivatives as a reader sees them: named states, tables and pictures."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from dragonet.regex.automata.dfa import Dfa
from dragonet.regex.automata.nfa import LimitError, Nfa
from dragonet.regex.derivatives.brzozowski import derivative_dfa
from dragonet.regex.derivatives.derivative import derivative
from dragonet.regex.derivatives.simplification import SimplificationMemo, simplify
from dragonet.regex.syntax.anchors import context_at
from dragonet.regex.syntax.charset_printer import show_set
from dragonet.regex.syntax.expression import Anchor, Expression, show
from dragonet.support.wording import plural
from dragonet.views.picture import Picture
from dragonet.views.table import Table

MAX_DRAWN_STATES = 300
MAX_DRAWN_EDGES = 1000
_MAX_COLUMNS = 12

Moves = list[tuple[str, int]]  # each a label and a target


class State(NamedTuple):
    name: str
    members: str  # the states that it was made from
    starts: str  # "" if it is no start; "start", or the names of a scanner's modes
    accepts: str  # "" if it does not accept; "accept", or the name of a scanner's rule


class View:
    """A finite automaton. In Jupyter it shows as a picture, or as a table without Graphviz."""

    def __init__(self, title: str, states: Sequence[State], members_heading: str = "") -> None:
        self.title = title
        self.states = states
        self._members_heading = members_heading

    def edges(self, state: int) -> Moves:
        raise NotImplementedError

    def cells(self, state: int) -> Moves:
        """The same moves, with labels that can head the columns of a table."""
        return self.edges(state)

    def run(self, text: str) -> list[tuple[int, ...]]:
        """The active states at the start and after each character, up to when there are none."""
        raise NotImplementedError

    def matches(self, text: str) -> bool:
        """Whether it accepts all of `text`."""
        return any(self.states[state].accepts for state in self.run(text)[-1])

    def table(self) -> Table:
        """The transition table."""
        cells = [self._by_label(self.cells(state)) for state in range(len(self.states))]
        labels = sorted({label for row in cells for label in row}, key=lambda s: (s == "ε", s))
        if len(labels) > _MAX_COLUMNS:
            labels = ["moves"]
            edges = (self._by_label(self.edges(state)) for state in range(len(self.states)))
            cells = [{"moves": "\n".join(map(" → ".join, row.items()))} for row in edges]
        heading = [self._members_heading] if self._members_heading else []
        rows = []
        for (name, members, starts, accepts), row in zip(self.states, cells, strict=True):
            role = ", ".join(filter(None, (starts, accepts)))
            moves = (row.get(label, "") for label in labels)
            rows.append([role, name, *(members for _ in heading), *moves])
        return Table(["", "state", *heading, *labels], rows, self.caption)

    def trace(self, text: str) -> Table:
        """A run, step by step."""
        rows = [
            [str(step), repr(text[step - 1]) if step else "", self._names(active) or "none"]
            for step, active in enumerate(self.run(text))
        ]
        verdict = "accepts" if self.matches(text) else "rejects"
        return Table(["step", "reads", "in"], rows, f"The {self.title} {verdict} {text!r}")

    def picture(self) -> Picture:
        """The transition diagram."""
        picture = Picture(rankdir="LR", nodesep="0.3", ranksep="0.35")
        for number, state in enumerate(self.states):
            label = state.name + f": {state.accepts}" * (state.accepts not in ("", "accept"))
            picture.node(
                number,
                label,
                shape="circle" if len(label) < 4 else "ellipse",
                peripheries="2" if state.accepts else "1",
                tooltip=state.members or state.name,
                width="0.4",
            )
            if state.starts:
                picture.node(f"start{number}", state.starts, shape="plaintext")
                picture.edge(f"start{number}", number)
            for label, target in self.edges(number):
                picture.edge(number, target, label)
        return picture

    def dot(self) -> str:
        """The diagram in Graphviz's language."""
        return self.picture().dot()

    def svg(self) -> str:
        """The diagram, laid out. Raises `GrammarError` if it is too large."""
        if not self.drawable():
            limit = f"{MAX_DRAWN_STATES} states and {MAX_DRAWN_EDGES:,} edges"
            message = f"the {self.title} is over the limit of {limit} for a picture"
            raise LimitError(message, None, "ask for its table, or for DOT")
        return self.picture().svg()

    def drawable(self) -> bool:
        edges = (len(self.edges(state)) for state in range(len(self.states)))
        return len(self.states) <= MAX_DRAWN_STATES and sum(edges) <= MAX_DRAWN_EDGES

    def _repr_svg_(self) -> str | None:
        return self.picture()._repr_svg_() if self.drawable() else None

    def _repr_html_(self) -> str:
        return self._repr_svg_() or self.table()._repr_html_()

    def __len__(self) -> int:
        return len(self.states)

    def __repr__(self) -> str:
        return f"<{self.caption}>"

    @property
    def caption(self) -> str:
        return f"{self.title}, {plural(len(self), 'state')}"

    def _by_label(self, moves: Moves) -> dict[str, str]:
        targets = defaultdict(list)
        for label, target in moves:
            targets[label].append(target)
        return {label: self._names(states) for label, states in targets.items()}

    def _names(self, states: Sequence[int]) -> str:
        return ", ".join(self.states[state].name for state in states)


class NfaView(View):
    def __init__(self, nfa: Nfa) -> None:
        self.nfa = nfa
        states = [
            State(str(state), "", "start" * (state == 0), "accept" * (state in nfa.accepts))
            for state in range(len(nfa))
        ]
        super().__init__("NFA", states)

    def edges(self, state: int) -> Moves:
        moves = [(show_set(chars), target) for chars, target in self.nfa.moves[state]]
        if state in self.nfa.anchor_moves:
            contexts, target = self.nfa.anchor_moves[state]
            moves.append((show(Anchor(contexts)), target))
        return moves + [("ε", target) for target in self.nfa.empty_moves[state]]

    def run(self, text: str) -> list[tuple[int, ...]]:
        run = [tuple(sorted(self.nfa.closure([0], context_at(text, 0))))]
        for position, c in enumerate(text, 1):
            moved = self.nfa.move(run[-1], c)
            run.append(tuple(sorted(self.nfa.closure(moved, context_at(text, position)))))
            if not moved:
                break
        return run


class DfaView(View):
    def __init__(
        self, dfa: Dfa, title: str, states: Sequence[State], members_heading: str = ""
    ) -> None:
        self.dfa = dfa
        self._class_labels = [show_set(chars) for chars in dfa.alphabet.classes]
        super().__init__(title, states, members_heading)

    def edges(self, state: int) -> Moves:
        return [(show_set(chars), target) for chars, target in self.dfa.edges(state)]

    def cells(self, state: int) -> Moves:
        return [(self._class_labels[c], target) for c, target in self.dfa.rows[state].items()]

    def run(self, text: str) -> list[tuple[int, ...]]:
        run: list[tuple[int, ...]] = [(state,) for state in self.dfa.run(text)]
        return run if len(run) > len(text) else [*run, ()]


def subset_view(dfa: Dfa) -> DfaView:
    """States have letters, and each shows its set of NFA states."""
    sets = {_letters(n): _set(map(str, members)) for n, members in enumerate(dfa.members)}
    return _labelled(dfa, "DFA", sets, "NFA states")


def minimal_view(dfa: Dfa) -> DfaView:
    """Each state is named after the first of the DFA states that it merges."""
    sets = {_letters(members[0]): _set(map(_letters, members)) for members in dfa.members}
    return _labelled(dfa, "minimal DFA", sets, "DFA states")


def _labelled(dfa: Dfa, title: str, members: Mapping[str, str], heading: str) -> DfaView:
    states = [
        State(name, each, "start" * (n == 0), "accept" * dfa.is_final(n))
        for n, (name, each) in enumerate(members.items())
    ]
    return DfaView(dfa, title, states, heading)


def _set(names: Iterable[str]) -> str:
    return f"{{{', '.join(names)}}}"


def _letters(number: int) -> str:
    """A to Z, then A1 to Z1, and so on."""
    return chr(ord("A") + number % 26) + str(number // 26 or "")


def derivative_view(r: Expression) -> DfaView:
    dfa, derivatives = derivative_dfa(r)
    spelt = {str(n): show(each) for n, each in enumerate(derivatives)}
    return _labelled(dfa, "DFA of derivatives", spelt, "derivative")


def derivative_table(r: Expression, text: str) -> Table:
    """The simplified derivative after each character."""
    known = SimplificationMemo()
    rows = []
    for step in range(len(text) + 1):
        if step:
            derived = derivative(r, text[step - 1], context_at(text, step - 1))
            r = simplify(derived, known).expression
        nullable = "yes" if r.nullable & context_at(text, step) else "no"
        rows.append([str(step), repr(text[step - 1]) if step else "", nullable, show(r)])
    return Table(["step", "reads", "nullable", "derivative"], rows)
