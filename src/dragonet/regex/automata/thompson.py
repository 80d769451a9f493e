"""Thompson's construction, from an expression to an NFA.

As in the Dragon book, the parts of a sequence share a state, and states are numbered from left to
right. A complement or an intersection has no such construction: it is made as a DFA, and copied in.
"""

from dragonet.regex.automata.boolean import combine
from dragonet.regex.automata.nfa import Nfa
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.expression import Expression
from dragonet.support.walk import Walk, walk


def thompson(r: Expression) -> Nfa:
    """The automaton of one expression. It starts in state 0."""
    nfa = Nfa()
    add_expression(nfa, r)
    return nfa


def add_expression(nfa: Nfa, r: Expression, rule: int = 0) -> int:
    """Add states that accept `r` as `rule`, and return the first."""
    start = nfa.new_state()
    nfa.accepts[walk(_build(nfa, r, start))] = rule
    return start


def _build(nfa: Nfa, r: Expression, start: int) -> Walk[int]:
    """Lead `r` from `start` to a new state. No move enters the one, or leaves the other."""
    match r:
        case rx.Chars(members):
            nfa.moves[start].append((members, end := nfa.new_state()))
        case rx.Anchor(contexts):
            nfa.anchor_moves[start] = contexts, (end := nfa.new_state())
        case rx.Seq(first, second):
            end = yield _build(nfa, second, (yield _build(nfa, first, start)))
        case rx.Alt(items):
            ends = []
            for item in items:
                ends.append((yield _build(nfa, item, nfa.new_state(start))))
            end = nfa.new_state(*ends)
        case rx.Repeat():
            end = yield _repeat(nfa, r, start)
        case rx.Record(item):
            end = yield _build(nfa, item, start)
        case rx.Not() | rx.And():
            end = yield _boolean(nfa, r, start)
        case _:
            end = nfa.new_state(start) if isinstance(r, rx.One) else nfa.new_state()
    return end


def _repeat(nfa: Nfa, r: rx.Repeat, start: int) -> Walk[int]:
    state = start
    for _ in range(r.least if r.most is not None else r.least - 1):
        state = yield _build(nfa, r.item, state)
    if r.most is None:
        entry = nfa.new_state(state)
        last = yield _build(nfa, r.item, entry)
        nfa.empty_moves[last].append(entry)
        return nfa.new_state(last) if r.least else nfa.new_state(last, state)
    exits = []
    for _ in range(r.most - r.least):
        exits.append(state)
        state = yield _build(nfa, r.item, nfa.new_state(state))
    return nfa.new_state(state, *exits)


def _boolean(nfa: Nfa, r: rx.Not | rx.And, start: int) -> Walk[int]:
    operands = Nfa()
    starts = []
    for rule, operand in enumerate((r.item,) if isinstance(r, rx.Not) else (r.left, r.right)):
        starts.append(operands.new_state())
        operands.accepts[(yield _build(operands, operand, starts[-1]))] = rule
    wanted = set() if isinstance(r, rx.Not) else {0, 1}
    dfa = combine(operands, starts, lambda rules: rules == wanted)

    copies = [nfa.new_state() for _ in range(len(dfa))]
    nfa.empty_moves[start].append(copies[dfa.starts[0]])
    for state, copy in enumerate(copies):
        nfa.moves[copy] = [(chars, copies[target]) for chars, target in dfa.edges(state)]
    return nfa.new_state(*(copy for state, copy in enumerate(copies) if dfa.is_final(state)))
