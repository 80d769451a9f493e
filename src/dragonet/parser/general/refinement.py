"""A grammar with lookahead sets, on which Earley's parser does no more work than an LR parser.

An item is kept only if the next token can come after its dot, so right recursion is completed once,
at its end. Where precedence has settled conflicts, a nonterminal is split by the LR state in which
it begins, and keeps only the shifts and reductions that the table allows there.
"""

from dragonet.grammar.bnf import END
from dragonet.parser.general.item_tables import NONE, FlatProduction, ItemTables, Ranking
from dragonet.parser.lr.automata.items import Items
from dragonet.parser.lr.tables.table import LrTable


class RefinedGrammar:
    """The input ends with END. The `order` of a production is its number in the grammar."""

    def __init__(self, items: Items, table: LrTable | None) -> None:
        """`table` is None if precedence has nothing to say."""
        bnf = items.bnf
        self._items, self._table = items, table
        self._numbers: dict[tuple[int, int], int] = {}
        self._pending: list[tuple[int, int, int]] = []  # a new symbol, its original and its state
        self.originals = list(range(bnf.terminal_count))  # by symbol; NONE for a goal
        self.goals: dict[int, int] = {}  # by start symbol
        productions = []
        for state, start in enumerate(bnf.starts):
            symbol = self._symbol(start, state)
            goal = self.goals[start] = len(self.originals)
            self.originals.append(NONE)
            everything = (1 << bnf.terminal_count) - 1
            for right in (symbol, END), (symbol,):  # A grammar may name the end of input itself.
                lookaheads = [everything] + [1 << END] * len(right)
                productions.append(FlatProduction(goal, right, NONE, 0, lookaheads))
        for left, original, state in self._pending:
            productions += (self._production(left, p, state) for p in bnf.alternatives[original])
        self.tables = ItemTables(
            productions, [0] * bnf.terminal_count, len(self.originals), Ranking.BY_LONGEST_LAST
        )

    def _symbol(self, original: int, state: int) -> int:
        if self._items.bnf.is_terminal(original):
            return original
        key = original, state if self._table else 0
        if key not in self._numbers:
            self._numbers[key] = len(self.originals)
            self._pending.append((len(self.originals), *key))
            self.originals.append(original)
        return self._numbers[key]

    def _production(self, left: int, number: int, state: int) -> FlatProduction:
        items, table, sets = self._items, self._table, self._items.sets
        production = items.bnf.productions[number]
        follow = sets.follow[production.left]
        right: list[int] = []
        lookaheads: list[int] = []
        for item, symbol in enumerate(production.right, items.initial[number]):
            path = table.path(state, [symbol]) if table else [0, 0]
            if not path:  # What comes before a forbidden shift still decides where an error is.
                return FlatProduction(left, [*right, END], number, 0, [*lookaheads, 0, 0])
            rest = items.first_after[item] | (follow if items.nullable_after[item] else 0)
            lookaheads.append(sets.first[symbol] | (rest if sets.nullable[symbol] else 0))
            right.append(self._symbol(symbol, state))
            state = path[1]
        if table:
            follow = table.rows[state].reductions.get(number, 0) & ~table.rows[state].errors
        return FlatProduction(left, right, number, 0, [*lookaheads, follow])
