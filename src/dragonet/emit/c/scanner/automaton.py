"""The minimal DFA over bytes for the rules of a Flex file, with a start for each condition."""

from collections.abc import Sequence
from typing import NamedTuple

from dragonet.lexer.notations.escapes import FIRST_BYTE
from dragonet.lexer.rules import TokenRule
from dragonet.lexer.tables.construction import MAX_TABLE_CELLS
from dragonet.regex.automata.dfa import REJECT, determinise
from dragonet.regex.automata.minimization import minimise
from dragonet.regex.automata.nfa import LimitError, Nfa
from dragonet.regex.automata.thompson import add_expression
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.expression import Expression
from dragonet.support.graphs import breadth_first

DEAD = 0


class Automaton(NamedTuple):
    """Rules and live states count from 1."""

    classes: list[int]  # [byte]
    rows: list[list[int]]  # [state][class]: the next state
    accepts: list[tuple[int, ...]]  # [state]: its rules, best first; more than one only for REJECT
    starts: list[int]  # [2 * condition + whether a line starts]
    heads: dict[int, int]  # for a rule `r/s` with no part of fixed length, the start for `r`

    def reachable(self) -> list[int]:
        """The live states that a token can pass through, nearest first."""
        return [state for state in breadth_first(self.rows, self.starts) if state != DEAD]


def build_automaton(
    rules: Sequence[TokenRule], conditions: Sequence[str], rejects: bool
) -> Automaton:
    nfa = Nfa()
    firsts, heads = [], {}
    for number, rule in enumerate(rules, 1):
        head, tail = rule.expression, rule.trailing
        try:
            firsts.append(add_expression(nfa, rx.Seq(head, tail) if tail else head, number))
            if tail and fixed_length(head) is None and fixed_length(tail) is None:
                heads[number] = add_expression(nfa, head, number)
        except LimitError as error:
            raise error.at(rule.span) from None
    entries = [
        [
            first
            for first, rule in zip(firsts, rules, strict=True)
            if condition in rule.modes and (at_line_start or not rule.at_line_start)
        ]
        for condition in conditions
        for at_line_start in (False, True)
    ]
    lists: dict[tuple[int, ...], int] = {}

    def accepted(found: set[int]) -> int:
        best_first = tuple(sorted(found)[: None if rejects else 1])
        return lists.setdefault(best_first, len(lists)) if found else REJECT

    dfa = determinise(nfa, [*entries, *([first] for first in heads.values())], accepted)
    for start in dfa.starts[: len(entries)]:
        dfa.accepts[start] = REJECT  # The default rule is longer than an empty match.
    dfa = minimise(dfa)

    of_byte = [dfa.alphabet.class_of(chr(b if b < 0x80 else FIRST_BYTE + b)) for b in range(256)]
    columns = list(dict.fromkeys(of_byte))
    if len(dfa) * len(columns) > MAX_TABLE_CELLS:
        limit = f"{MAX_TABLE_CELLS:,} cells"
        raise LimitError(f"the scanner's table would be over the limit of {limit}")
    rule_lists = list(lists)
    starts = [start + 1 for start in dfa.starts]
    return Automaton(
        [columns.index(c) for c in of_byte],
        [[row.get(c, -1) + 1 for c in columns] for row in [{}, *dfa.rows]],
        [() if index == REJECT else rule_lists[index] for index in [REJECT, *dfa.accepts]],
        starts[: len(entries)],
        dict(zip(heads, starts[len(entries) :], strict=True)),
    )


def fixed_length(r: Expression) -> int | None:
    """The length of every match, if there is only one."""
    lengths: dict[Expression, int | None] = {}
    for part in rx.subexpressions(r):
        inner = [n for child in rx.children(part) if (n := lengths[child]) is not None]
        if len(inner) < len(rx.children(part)) or isinstance(part, rx.Not):
            lengths[part] = None
        elif isinstance(part, rx.Repeat):
            lengths[part] = inner[0] * part.least if part.least == part.most else None
        elif isinstance(part, rx.Alt | rx.And):
            lengths[part] = inner[0] if len(set(inner)) == 1 else None
        else:
            lengths[part] = 1 if isinstance(part, rx.Chars) else sum(inner)
    return lengths[r]
