"""Compressing LR tables: default actions, shared rows, and Tarjan and Yao's row displacement."""

from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

from dragonet.grammar.bnf import END, members
from dragonet.parser.lr.tables.packed import EMPTY_ROW, ERROR_ACTION, PackedTables
from dragonet.parser.lr.tables.table import LrTable, Row

_Entries: TypeAlias = tuple[tuple[int, ...], tuple[int, ...]]  # symbols, and what stands at each

_FREE = -1
# A row of n entries looks for a place among the last `_SEARCH // n` slots, since a long row rarely
# fits between others.
_SEARCH = 200_000


def pack(table: LrTable) -> PackedTables:
    """A conflict is settled as yacc does: for the shift, or else the earliest production."""
    bnf, rows = table.bnf, table.rows
    default_goto = _commonest_gotos(rows, len(bnf.names))
    defaults, actions = zip(*(_action_row(row, accept=len(rows)) for row in rows), strict=True)
    gotos = [
        entries({symbol: to for symbol, to in row.gotos.items() if to != default_goto[symbol]})
        for row in rows
    ]
    comb = Comb(len(bnf.names))
    bases = comb.place_all([*actions, *gotos])
    sets: dict[int, int] = {}
    token_set = [sets.setdefault(row.terminals, len(sets)) for row in rows]
    return PackedTables(
        terminal_count=bnf.terminal_count,
        start_state=list(range(len(bnf.starts))),
        left=[production.left for production in bnf.productions],
        length=[len(production.right) for production in bnf.productions],
        action_base=bases[: len(rows)],
        goto_base=bases[len(rows) :],
        default_action=list(defaults),
        accessing_symbol=list(map(table.accessing_symbol, range(len(rows)))),
        token_set=token_set,
        default_goto=default_goto,
        check=comb.check,
        entry=comb.entry,
        token_sets=b"".join(_flags(terminals, bnf.terminal_count) for terminals in sets),
    )


def _action_row(row: Row, accept: int) -> tuple[int, _Entries]:
    """The default action, and the others."""
    taken, won = row.shifted | row.errors, {}
    for production, lookaheads in row.reductions.items():
        if lookaheads & ~taken:
            won[~production] = lookaheads & ~taken
        taken |= lookaheads
    default = max(won, key=lambda action: won[action].bit_count(), default=ERROR_ACTION)
    cells = dict(row.shifts)
    if row.accepts:
        cells[END] = accept
    for action, terminals in (won | {ERROR_ACTION: row.errors}).items():
        if action != default:
            cells |= dict.fromkeys(members(terminals), action)
    return default, entries(cells)


def _commonest_gotos(rows: Sequence[Row], symbol_count: int) -> list[int]:
    commonest = [0] * symbol_count
    uses = Counter(transition for row in rows for transition in row.gotos.items())
    for (symbol, target), _ in reversed(uses.most_common()):
        commonest[symbol] = target
    return commonest


class Comb:
    """Rows laid over each other so that no two entries, and no two bases, coincide."""

    def __init__(self, width: int) -> None:
        self._width = width
        self.check = [_FREE] * width
        self.entry = [ERROR_ACTION] * width
        # Sets of slots, as bits, so that one operation tries every base at once.
        self._filled = 0
        self._bases = 1 << EMPTY_ROW

    def place_all(self, rows: Sequence[_Entries]) -> list[int]:
        """First fit, the longest first. Equal rows share their base."""
        distinct: dict[_Entries, int] = {}
        numbers = [distinct.setdefault(row, len(distinct)) for row in rows]
        longest_first = sorted(distinct.items(), key=lambda pair: -len(pair[0][0]))
        bases = {number: self._place(*row) for row, number in longest_first}
        return [bases[number] for number in numbers]

    def _place(self, symbols: tuple[int, ...], values: tuple[int, ...]) -> int:
        if not symbols:
            return EMPTY_ROW
        lowest = max(0, self._filled.bit_length() - _SEARCH // len(symbols))
        filled, blocked = self._filled >> lowest, self._bases >> lowest
        for symbol in symbols:
            blocked |= filled >> symbol
        base = lowest + (~blocked & (blocked + 1)).bit_length() - 1
        self._bases |= 1 << base
        self._filled |= sum(1 << symbol for symbol in symbols) << base
        growth = base + self._width - len(self.check)
        self.check += [_FREE] * growth
        self.entry += [ERROR_ACTION] * growth
        for symbol, value in zip(symbols, values, strict=True):
            self.check[base + symbol], self.entry[base + symbol] = symbol, value
        return base


def entries(cells: dict[int, int]) -> _Entries:
    return tuple(cells), tuple(cells.values())


def _flags(terminals: int, count: int) -> bytes:
    digits = f"{terminals:0{count}b}"[::-1]
    return digits.encode().translate(bytes.maketrans(b"01", b"\0\1"))
