"""A check that the parser never reduces for ever without reading a token.

That can happen only where a conflict has been settled for a rule that is cyclic, or for an empty
one that hides a left recursion.
"""

from dragonet.grammar.analysis.hygiene import unit_steps
from dragonet.grammar.bnf import Bnf
from dragonet.parser.lr.tables.packed import PackedTables
from dragonet.parser.lr.tables.packing import pack
from dragonet.parser.lr.tables.table import LrTable
from dragonet.support.graphs import cycles
from dragonet.text.errors import GrammarError


def require_termination(table: LrTable) -> None:
    is_settled = table.has_conflicts or table.resolved or any(row.outranked for row in table.rows)
    if not is_settled or not _has_loop_without_input(table):
        return
    bnf, packed = table.bnf, pack(table)
    for terminal in bnf.terminals:
        for state, row in enumerate(table.rows):
            for target in row.gotos.values():
                if (production := _endless(packed, [state, target], terminal)) is not None:
                    rule = bnf.productions[production]
                    raise GrammarError(
                        f"before {bnf.names[terminal]}, the parser could reduce by "
                        f"{bnf.spell_production(rule)} for ever",
                        rule.span,
                        "a conflict is settled in favour of this rule, which reads no input; "
                        f"remove the cycle{or_glr(bnf)}",
                    )


def or_glr(bnf: Bnf) -> str:
    """The end of a remedy. GLR takes any rules, but not a scanner that depends on the state."""
    if bnf.grammar.notation == "lark":
        return "; or use the method earley"
    return "" if bnf.grammar.contextual else "; or use the method glr"


def _has_loop_without_input(table: LrTable) -> bool:
    nullable = table.items.sets.nullable
    empty_steps = [[to for on, to in row.gotos.items() if nullable[on]] for row in table.rows]
    return any(cycles(empty_steps)) or any(cycles(unit_steps(table.bnf)))


def _endless(packed: PackedTables, stack: list[int], terminal: int) -> int | None:
    """A production that is reduced without end, while the bottom of the stack stays."""
    # For each place on the stack, the states that have stood there since the one below came.
    history = [set(), {stack[1]}]
    while (action := packed.action(stack[-1], terminal) or packed.default_action[stack[-1]]) < 0:
        height = len(stack) - packed.length[~action]
        if height < 1:
            break
        state = packed.goto(stack[height - 1], packed.left[~action])
        stack[height:] = [state]
        history[height:] = history[height : height + 1] or [set()]
        if state in history[height] or height > packed.accept:
            return ~action
        history[height].add(state)
    return None
