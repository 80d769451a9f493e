"""A lexer as a reader sees it: its rules, what is not followed in its actions, and its DFA."""

from collections.abc import Iterable
from itertools import groupby

from dragonet.lexer.rules import RuleSet, TokenRule
from dragonet.lexer.tables.specification import ScannerSpec
from dragonet.regex.automata.dfa import Dfa
from dragonet.support.wording import shortened
from dragonet.views.regex import DfaView, State
from dragonet.views.table import Table

_WIDTH = 35


def rule_table(rules: RuleSet) -> Table:
    """A row for each rule as it is written; modes show only if there are several."""
    modes = rules.modes
    rows = []
    for _, group in groupby(rules.rules, lambda rule: (rule.span, rule.written)):
        first, *others = group
        line = str(first.span.line) if first.span else ""
        token = _cell(map(_outcome, (first, *others)))
        where = "all" if len(first.modes) == len(modes) else _modes_cell(first.modes)
        rows.append([line, token, _cell(first.written.split("\n")), where, str(first.change or "")])
    columns = ["line", "token", "pattern"] + ["modes", "then"] * (len(modes) > 1)
    return Table(columns, [row[: len(columns)] for row in rows])


def unfollowed_table(rules: RuleSet) -> Table:
    rows = [
        [str(note.span.line), _cell(note.span.text.split("\n")), note.message]
        for note in rules.unfollowed
        if note.span
    ]
    return Table(["line", "pattern", "action"], rows, "Not followed")


def automaton_view(spec: ScannerSpec, dfa: Dfa) -> DfaView:
    """Starts are labelled with their modes, and accepting states with their tokens."""
    labels = [*spec.modes, *(f"^{mode}" for mode in spec.modes)][: spec.mode_entries]
    starts: dict[int, list[str]] = {}
    for state, label in zip(dfa.starts, labels, strict=False):
        starts.setdefault(state, []).append(label)
    states = []
    for state in range(len(dfa)):
        accepts = _outcome(spec.rules[dfa.accepts[state]]) if dfa.is_final(state) else ""
        states.append(State(str(state), "", " ".join(starts.get(state, ())), accepts))
    return DfaView(dfa, "minimal DFA", states)


def _outcome(rule: TokenRule) -> str:
    return "(skip)" if rule.skip else "(error)" if rule.error else rule.kind


def _modes_cell(modes: tuple[str, ...]) -> str:
    return " ".join(modes) if len(modes) <= 2 else f"{modes[0]} and {len(modes) - 1} more"


def _cell(parts: Iterable[str]) -> str:
    return shortened(" ".join(dict.fromkeys(part.strip() for part in parts)), _WIDTH)
