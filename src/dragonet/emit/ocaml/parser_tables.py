"""LR tables in the layout that `Parsing.yyparse`, of OCaml's standard library, runs.

Only that function fills in what `Parsing.rhs_start` and the like read, so we supply no engine.
It starts in state 0 with the code of an entry point as its lookahead, and shifts that. A rule for
each entry point ends the parse, by an exception. States and rules here count from 1.
"""

from collections import Counter
from collections.abc import Mapping

from dragonet.grammar.bnf import END, Bnf, members
from dragonet.parser.lr.tables.packing import Comb, entries
from dragonet.parser.lr.tables.table import LrTable, Row
from dragonet.text.errors import GrammarError

_ERROR_CODE = 256
_MAX_NUMBER = 32_767


def token_code(bnf: Bnf, terminal: int) -> int:
    """A token named EOF is also the end of input, at which recovery gives up."""
    if terminal == END or bnf.names[terminal] == "EOF":
        return 0
    return _ERROR_CODE if terminal == bnf.error else _ERROR_CODE + terminal


def entry_code(start: int, bnf: Bnf) -> int:
    return _ERROR_CODE + bnf.terminal_count + start


def parse_tables(table: LrTable) -> dict[str, list[int]]:
    """The arrays, by the names of their fields in `Parsing.parse_tables`."""
    bnf, starts = table.bnf, range(len(table.bnf.starts))
    entry_rules = {
        table.rows[start].gotos[bnf.starts[start]]: len(bnf.productions) + 1 + start
        for start in starts
    }
    shifts = [{entry_code(start, bnf): start + 1 for start in starts}]
    reductions: list[dict[int, int]] = [{}]
    defaults = [0]
    gotos: list[dict[int, int]] = [{} for _ in range(len(bnf.nonterminals) + 1)]
    for state, row in enumerate(table.rows):
        reduced = _reductions(row, entry_rules.get(state))
        defaults.append(0 if row.shifts else _sole_rule(reduced, bnf.error))
        shifts.append({token_code(bnf, t): target + 1 for t, target in row.shifts.items()})
        reductions.append({} if defaults[-1] else {token_code(bnf, t): reduced[t] for t in reduced})
        for symbol, target in row.gotos.items():
            gotos[symbol - bnf.terminal_count + 1][state + 1] = target + 1
    commonest = [Counter(column.values()).most_common(1)[0][0] if column else 0 for column in gotos]
    gotos = [
        {state: target for state, target in column.items() if target != default}
        for column, default in zip(gotos, commonest, strict=True)
    ]
    comb = Comb(max(len(shifts), entry_code(len(starts), bnf)))
    bases = comb.place_all([entries(cells) for cells in (*shifts, *reductions, *gotos)])
    lefts = [production.left - bnf.terminal_count + 1 for production in bnf.productions]
    arrays = {
        "lhs": [0, *lefts, *(0 for _ in starts)],
        "len": [
            0,
            *(len(production.right) for production in bnf.productions),
            *(2 for _ in starts),
        ],
        "defred": defaults,
        "dgoto": commonest,
        "sindex": bases[: len(shifts)],
        "rindex": bases[len(shifts) : 2 * len(shifts)],
        "gindex": bases[2 * len(shifts) :],
        "table": comb.entry,
        "check": comb.check,
    }
    if max(map(max, arrays.values())) > _MAX_NUMBER:
        raise GrammarError(f"the tables are over the limit of {_MAX_NUMBER:,} that Parsing has")
    return arrays


def _reductions(row: Row, entry_rule: int | None) -> dict[int, int]:
    """For each terminal that is not shifted, the earliest rule."""
    rules = {END: entry_rule} if entry_rule else {}
    for production, lookaheads in reversed(row.reductions.items()):
        for terminal in members(lookaheads & ~row.errors):
            if terminal not in row.shifts:
                rules[terminal] = production + 1
    return dict(sorted(rules.items()))


def _sole_rule(reductions: Mapping[int, int], error: int | None) -> int:
    """The rule that a state with no shift reduces without a lookahead, or 0."""
    rules = set(reductions.values())
    return rules.pop() if len(rules) == 1 and reductions.keys() != {error} else 0
