"""LALR(1) tables as Lark makes them: a priority settles two reductions, and then a shift wins."""

from collections.abc import Iterator, Sequence

from lark import GrammarError

from dragonet.grammar import model
from dragonet.grammar.bnf import END, Bnf, Production, Shape, members
from dragonet.grammar.notations.lark.model import Rule
from dragonet.lark.records import rule_record
from dragonet.lark.tables import LalrTables
from dragonet.parser.lr.automata.items import GOAL, NOTHING, Items
from dragonet.parser.lr.automata.lalr import LalrLookaheads
from dragonet.parser.lr.automata.lr0 import Automaton, lr0_states
from dragonet.parser.lr.tables.packing import pack
from dragonet.parser.lr.tables.table import Conflict, LrTable, Row
from dragonet.text.diagnostics import Diagnostic, DragonetError, Note
from dragonet.text.source import NOWHERE


def build_tables(rules: Sequence[Rule], types: Sequence[str], starts: Sequence[str]) -> LalrTables:
    """`types` are the names of the terminals. The productions have the numbers of the rules."""
    starts = list(dict.fromkeys(starts))
    items = Items(bnf := _bnf(rules, types, starts))
    try:
        states = lr0_states(items)
    except DragonetError as error:
        raise GrammarError(str(error)) from None
    table = LrTable(Automaton(items, states, _LarkLookaheads(items, states)), "lalr")
    if table.reduce_reduce:
        raise _collision(next(c for c in table.conflicts() if len(c.reductions) > 1), rules, types)
    table.rows = list(map(_without_accepting, table.rows))
    overruled = dict.fromkeys(pair for row in table.rows for pair in _overruled(row))
    ends = {name: (k, states[k].gotos[bnf.starts[k]]) for k, name in enumerate(starts)}
    gotos = [tuple(state.gotos) for state in states]
    return LalrTables(pack(table), bnf.names, ends, gotos, list(overruled))


def _bnf(rules: Sequence[Rule], types: Sequence[str], starts: Sequence[str]) -> Bnf:
    """Only what the automaton reads. The shapes of trees are in `building.py`."""
    names = [*types, *dict.fromkeys(rule.origin for rule in rules)]
    numbers = {name: number for number, name in enumerate(names)}
    span = rules[0].span or NOWHERE
    shape, alternative = Shape(None, ()), model.Alternative((), span)
    productions = []
    for rule in rules:
        right = tuple([numbers[symbol.name] for symbol in rule.symbols])
        ranked = model.Rule(rule.origin, (), span, priority=rule.priority or 0)
        productions.append(
            Production(numbers[rule.origin], right, shape, None, ranked, alternative, span)
        )
    grammar = model.Grammar(span.source, "lark", (productions[0].rule,), {}, tuple(starts))
    return Bnf(grammar, names, len(types), productions, frozenset(), {}, {})


class _LarkLookaheads(LalrLookaheads):
    """Lark's lookaheads can be more than those of LALR(1), which shows in its lexer and its errors.

    From a state r with a transition on B, it walks the rest of each item of B in the kernel too,
    as if that item had begun in r.
    """

    def _includes(self) -> list[list[int]]:
        includes, items, transition = super()._includes(), self._items, self._transition
        for number, state in enumerate(self._states):
            for item in state.kernel:
                if (left := items.left[item]) == GOAL or left not in state.gotos:
                    continue
                reached = number
                while (symbol := items.next[item]) != NOTHING:
                    _, shifts, gotos, *_ = self._states[reached]
                    if symbol in gotos and items.nullable_after[item]:
                        includes[transition[symbol][reached]].append(transition[left][number])
                    reached = (gotos if symbol in gotos else shifts)[symbol]
                    item += 1
        return includes


def _without_accepting(row: Row) -> Row:
    """Lark stops on reaching the end state, so the end of input is never expected there."""
    return row._replace(accepts=False, shifted=row.shifted & ~(1 << END)) if row.accepts else row


def _collision(conflict: Conflict, rules: Sequence[Rule], types: Sequence[str]) -> GrammarError:
    notes = [Note(f"one is {rule_record(rules[p])}", rules[p].span) for p in conflict.reductions]
    notes.append(Note('give one of them a higher priority, or use parser="earley"'))
    message = f"Reduce/Reduce collision on {types[conflict.terminal]} between some rules"
    return GrammarError(str(Diagnostic(message, None, tuple(notes))))


def _overruled(row: Row) -> Iterator[tuple[int, int]]:
    for production, lookaheads in row.reductions.items():
        for terminal in members(lookaheads & row.shifted):
            yield terminal, production
