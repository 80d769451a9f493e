"""LR tables, item sets, automata and traces as tables and pictures. Productions count from 1."""

from collections.abc import Iterable, Sequence

from dragonet.grammar.bnf import END, END_NAME, members
from dragonet.parser.lr.tables.table import Action, LrTable
from dragonet.parser.lr.trace import WINDOW, Step
from dragonet.parser.methods import TITLES
from dragonet.text.errors import GrammarError
from dragonet.views.picture import Picture
from dragonet.views.table import Table, bounded_trace

MAX_CELLS = 2_000_000
_MAX_NOTEBOOK_STATES = 60  # a notebook draws unasked, so it must be quick

_CELLS = {"shift": "s{0}", "reduce": "r{1}", "accept": "acc"}


def columns(table: LrTable) -> list[int]:
    """The symbols of `action_goto_table`: those in use, with `$` after the other terminals."""
    bnf = table.bnf
    used = {symbol for production in bnf.productions for symbol in production.right}
    terminals = [terminal for terminal in bnf.terminals[1:] if terminal in used]
    return [*terminals, END, *(symbol for symbol in bnf.nonterminals if bnf.alternatives[symbol])]


def action_goto_table(table: LrTable) -> Table:
    symbols, rows = columns(table), []
    if len(symbols) * len(table.rows) > MAX_CELLS:
        raise GrammarError(
            f"the table has {len(table.rows):,} rows and {len(symbols):,} columns, "
            f"which is over the limit of {MAX_CELLS:,} cells",
            None,
            "`--show states` has the same actions, state by state",
        )
    for state, row in enumerate(table.rows):
        cells = {t: "/".join(map(cell, row.actions(t))) for t in members(row.terminals)}
        cells |= {symbol: str(target) for symbol, target in row.gotos.items()}
        rows.append([str(state), *(cells.get(symbol, "") for symbol in symbols)])
    names = [table.bnf.names[symbol] for symbol in symbols]
    return Table(["state", *names], rows, f"{TITLES[table.method]} ACTION and GOTO")


def cell(action: Action) -> str:
    return _CELLS[action.kind].format(action.target, action.target + 1)


def item_lines(table: LrTable, state: int, *, closure: bool = True) -> list[str]:
    """A state's items, the kernel first, with their lookaheads where the method has them."""
    items, kernel = table.items, table.rows[state].kernel
    lines = []
    for item in items.closure(kernel) if closure else kernel:
        line = items.spell(item)
        if table.method in ("lalr", "ielr", "lr1"):
            line += f"  [{' '.join(items.sets.names(table.lookahead(state, item)))}]"
        lines.append(line)
    return lines


def action_lines(table: LrTable, state: int) -> list[str]:
    """A state's part of the tables, with the terminals that have equal cells together."""
    bnf, row = table.bnf, table.rows[state]
    cells: dict[tuple[Action, ...], int] = {}
    for terminal in members(row.terminals):
        actions = tuple(row.actions(terminal))
        cells[actions] = cells.get(actions, 0) | 1 << terminal
    lines = []
    for actions, terminals in cells.items():
        names = " ".join(table.items.sets.names(terminals))
        text = " or ".join(describe_action(table, action) for action in actions)
        lines.append(f"on {names}: {text}{'  (conflict)' * (len(actions) > 1)}")
    lines += (f"after {bnf.names[symbol]}: go to {to}" for symbol, to in row.gotos.items())
    for terminal, production, outcome in row.resolutions:
        between = f"{bnf.names[terminal]} against production {production + 1}"
        lines.append(f"precedence settles {between}: {outcome}")
    return lines


def describe_action(table: LrTable, action: Action | None, goto: int | None = None) -> str:
    match action:
        case Action("shift", state):
            return f"shift {state}"
        case Action("reduce", number):
            production = table.bnf.spell_production(table.bnf.productions[number])
            return f"reduce {number + 1}: {production}" + f", go to {goto}" * (goto is not None)
    return "accept" if action else "error"


def state_text(table: LrTable, state: int, *, closure: bool = True) -> str:
    items = (f"  {line}" for line in item_lines(table, state, closure=closure))
    actions = (f"      {line}" for line in action_lines(table, state))
    return "\n".join([f"State {state}", *items, *actions])


def automaton_picture(
    table: LrTable, states: Iterable[int] | None = None, *, closure: bool = True
) -> Picture:
    """The given states or else all, and by number those that they lead to. Conflicts are red."""
    picture = Picture(rankdir="LR")
    shown = dict.fromkeys(range(len(table.rows)) if states is None else states)
    conflicting = {conflict.state for conflict in table.conflicts()}
    successors: dict[int, None] = {}
    for state in shown:
        row = table.rows[state]
        picture.node(
            state,
            "\n".join([f"State {state}", *item_lines(table, state, closure=closure)]),
            shape="box",
            style="rounded",
            color="red" if state in conflicting else "black",
            peripheries="2" if row.accepts else "1",
        )
        for symbol, target in (row.shifts | row.gotos).items():
            style = "solid" if symbol in row.shifts else "dashed"
            picture.edge(state, target, table.bnf.names[symbol], style=style)
            if target not in shown:
                successors[target] = None
    for state in successors:
        picture.node(state, str(state), shape="circle")
    return picture


def trace_table(table: LrTable, kinds: Sequence[int], steps: Iterable[Step]) -> Table:
    rows = ((str(n), *_step_cells(table, kinds, step)) for n, step in enumerate(steps, 1))
    return bounded_trace(("step", "states", "stack", "input", "action"), rows)


def _step_cells(table: LrTable, kinds: Sequence[int], step: Step) -> tuple[str, ...]:
    names, (stack, depth, position, action, goto) = table.bnf.names, step
    hidden = ["…"] * (depth > len(stack))
    symbols = [names[symbol] for symbol in map(table.accessing_symbol, stack) if symbol >= 0]
    ahead = [names[kind] for kind in kinds[position : position + WINDOW]]
    ahead.append("…" if position + WINDOW < len(kinds) else END_NAME)
    text = describe_action(table, action, goto)
    return " ".join([*hidden, *map(str, stack)]), " ".join(hidden + symbols), " ".join(ahead), text


class Automaton:
    """The states of an LR parser. `automaton[n]` is the text of one, and `str` that of all."""

    def __init__(self, table: LrTable) -> None:
        self._table = table

    def picture(self, states: Iterable[int] | None = None) -> Picture:
        """A drawing of these states or else of all, with the methods `dot()` and `svg()`."""
        chosen = None if states is None else [self._checked(state) for state in states]
        return automaton_picture(self._table, chosen)

    def __len__(self) -> int:
        return len(self._table.rows)

    def __getitem__(self, state: int) -> str:
        return state_text(self._table, self._checked(state))

    def __str__(self) -> str:
        return "\n\n".join(self[state] for state in range(len(self)))

    def __repr__(self) -> str:
        return f"<Automaton of {self._table.method}: {len(self):,} states>"

    def _repr_svg_(self) -> str | None:
        return self.picture()._repr_svg_() if len(self) <= _MAX_NOTEBOOK_STATES else None

    def _checked(self, state: int) -> int:
        if state not in range(len(self)):
            raise IndexError(f"the states are 0 to {len(self) - 1}")
        return state
