"""From token rules to scanner tables: one NFA for all rules, its subset DFA, the minimal DFA."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from dragonet.lexer.rules import RuleSet
from dragonet.lexer.tables.model import DEAD, NO_RULE, ScannerTables
from dragonet.lexer.tables.specification import ScannerSpec
from dragonet.regex.automata.dfa import REJECT, Dfa, determinise
from dragonet.regex.automata.minimization import minimise
from dragonet.regex.automata.nfa import LimitError, Nfa
from dragonet.regex.automata.thompson import add_expression

MAX_TABLE_CELLS = 20_000_000


def build_tables(
    rules: RuleSet, kinds: Sequence[str] | None = None, contexts: Iterable[Collection[int]] = ()
) -> ScannerTables:
    """`kinds` numbers the kinds, and any that it lacks come after. `contexts` count from 1."""
    if rules.is_ordered:
        from dragonet.lexer.tables.ordered import build_ordered_tables

        return build_ordered_tables(rules, kinds or (), contexts)
    spec = ScannerSpec(rules, kinds, contexts)
    return pack(spec, build_dfa(spec))


def build_dfa(spec: ScannerSpec) -> Dfa:
    """The minimal DFA, with a start for each entry of the spec."""
    nfa = Nfa()
    firsts = []
    for number, expression in spec.patterns:
        try:
            firsts.append(add_expression(nfa, expression, number))
        except LimitError as error:
            raise error.at(spec.rules[number].span) from None
    try:
        dfa = determinise(nfa, ([firsts[i] for i in entry] for entry in spec.entries))
    except LimitError as error:
        # Blame the rule that has the most of the NFA states in which the construction gave up.
        counts = Counter(spec.patterns[bisect_right(firsts, s) - 1][0] for s in error.states)
        largest = max(counts, key=counts.__getitem__, default=0)
        raise error.at(spec.rules[largest].span) from None
    # No move leads back to a start, so this only rules out empty tokens.
    for start in dfa.starts[: spec.mode_entries]:
        dfa.accepts[start] = REJECT
    return minimise(dfa)


def pack(spec: ScannerSpec, dfa: Dfa) -> ScannerTables:
    """Lay the DFA out flat, with DEAD before its states, and with equal columns merged."""
    moves: list[list[tuple[int, int]]] = [[] for _ in range(len(dfa.alphabet))]
    for state, row in enumerate(dfa.rows, 1):
        for c, target in row.items():
            moves[c].append((state, target + 1))
    columns: dict[tuple[tuple[int, int], ...], int] = {}
    merged = [columns.setdefault(tuple(column), len(columns)) for column in moves]

    cells = (len(dfa) + 1) * len(columns)
    if cells > MAX_TABLE_CELLS:
        limit = f"{MAX_TABLE_CELLS:,} cells"
        raise LimitError(f"the scanner's table would be over the limit of {limit}")
    transitions = [DEAD] * cells
    for column, number in columns.items():
        for state, target in column:
            transitions[state * len(columns) + number] = target

    bounds: list[int] = []
    classes: list[int] = []
    for bound, c in zip(dfa.alphabet.bounds, dfa.alphabet.class_at, strict=True):
        if classes[-1:] != [merged[c]]:
            bounds.append(bound)
            classes.append(merged[c])
    return spec.tables([start + 1 for start in dfa.starts])._replace(
        bounds=bounds,
        classes=classes,
        class_count=len(columns),
        transitions=transitions,
        accepts=[NO_RULE, *dfa.accepts],
        viable_rules=[NO_RULE, *_viable_rules(dfa)],
    )


def _viable_rules(dfa: Dfa) -> list[int]:
    """For each state the lowest rule that it can reach, by searching back from each in turn."""
    sources: list[list[int]] = [[] for _ in dfa.rows]
    for state, row in enumerate(dfa.rows):
        for target in set(row.values()):
            sources[target].append(state)
    viable_rules = [NO_RULE] * len(dfa)
    for final in sorted(filter(dfa.is_final, range(len(dfa))), key=dfa.accepts.__getitem__):
        pending = [final]
        for state in pending:
            if viable_rules[state] == NO_RULE:
                viable_rules[state] = dfa.accepts[final]
                pending += sources[state]
    return viable_rules
