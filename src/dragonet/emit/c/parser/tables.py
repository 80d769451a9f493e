"""The library's LR table as arrays for C, with Bison's state numbers and default reductions.

Users can observe both: the numbers in traces, and the defaults in when `yylex` is called and in
which tokens a message expects. An action is a state to shift to, a rule negated, or 0 for an error.
"""

from collections import Counter
from copy import copy

from dragonet.emit.c.parser.settings import Settings
from dragonet.emit.c.parser.symbols import Symbols
from dragonet.grammar.bnf import END, members
from dragonet.parser.lr.automata.lr0 import renumbered
from dragonet.parser.lr.precedence import contested
from dragonet.parser.lr.tables.packing import Comb, entries
from dragonet.parser.lr.tables.table import LrTable, Row
from dragonet.support.graphs import breadth_first


class Tables:
    def __init__(self, table: LrTable, symbols: Symbols, settings: Settings) -> None:
        self._numbers = {ours: symbol.number for ours, symbol in symbols.of.items()}
        self._default_reductions = settings["lr.default-reduction"]
        self._glr = settings.glr
        self.conflicts: list[int] = []  # for GLR: the actions of each conflict, and then a 0
        self.table = copy(table)
        self.table.rows = rows = self._in_bisons_order(list(table.rows))
        self.final = next(row.shifts[END] for row in rows if row.accepts)
        self.accessing_symbol = [0] * len(rows)
        columns: dict[int, dict[int, int]] = {}
        for state, row in enumerate(rows):
            for symbol, target in (row.shifts | row.gotos).items():
                self.accessing_symbol[target] = self._numbers[symbol]
            for symbol, target in row.gotos.items():
                columns.setdefault(self._numbers[symbol], {})[state] = target

        defaults, cells = map(list, zip(*map(self._actions, rows), strict=True))
        defaults[self.final], cells[self.final] = 0, {}
        self.default_action = defaults
        self.actions = Comb(len(symbols.tokens))
        self.action_base = self.actions.place_all([entries(dict(sorted(c.items()))) for c in cells])

        # No missing GOTO is ever looked up, so it needs no check, and one load finds it.
        self.only_goto = {
            symbol: targets.pop()
            for symbol, column in columns.items()
            if len(targets := set(column.values())) == 1
        }
        varied = [symbol for symbol in columns if symbol not in self.only_goto]
        self.gotos = Comb(len(rows))
        bases = self.gotos.place_all([entries(columns[symbol]) for symbol in varied])
        self.goto_base = dict(zip(varied, bases, strict=True))

    def _in_bisons_order(self, rows: list[Row]) -> list[Row]:
        """Breadth first, by symbol. The parser accepts in a state after the end of input."""
        for state, row in enumerate(rows):
            if row.accepts and END not in row.shifts:
                rows[state] = row._replace(shifts=row.shifts | {END: len(rows)})
                rows.append(Row(row.origin, (), {}, {}, {}, 0, False, 0, ()))
        moves = (row.shifts | row.gotos for row in rows)
        successors = [[m[s] for s in sorted(m, key=self._numbers.__getitem__)] for m in moves]
        return renumbered(rows, list(breadth_first(successors, [0])))

    def _actions(self, row: Row) -> tuple[int, dict[int, int]]:
        """The default action, and the others. A state with no others reads no lookahead."""
        is_consistent = len(row.reductions) == 1 and not (row.shifted or row.resolutions)
        if is_consistent and self._default_reductions != "accepting":
            return ~next(iter(row.reductions)), {}
        cells: dict[int, int] = {}
        for production, lookaheads in reversed(row.reductions.items()):
            cells |= dict.fromkeys(members(lookaheads), ~production)
        cells |= row.shifts | dict.fromkeys(members(row.errors), 0)
        default = 0
        if self._default_reductions == "most" and self.table.bnf.error not in row.shifts:
            counts = Counter(action for action in cells.values() if action < 0)
            default = max(counts, key=lambda action: (counts[action], action), default=0)
        for terminal in members(contested(row.shifted, row.reductions.values()) * self._glr):
            reduced = (~p for p, lookaheads in row.reductions.items() if lookaheads >> terminal & 1)
            chosen, cells[terminal] = cells[terminal], len(self.table.rows) + len(self.conflicts)
            self.conflicts += [chosen, *(action for action in reduced if action != chosen), 0]
        return default, {self._numbers[t]: act for t, act in cells.items() if act != default}
