"""Loop idiom recognition: a loop that fills or copies words hands a long range to the runtime.

The runtime does all but the last element, and the loop then makes its last trip. So whatever
follows finds the counter as it expects, and a short range runs in the loop alone.

The loop has no check left, so every element of the range is in bounds. Where the two ranges of a
copy overlap, the runtime gives the result that the loop would.
"""

from typing import NamedTuple

from dragonet.optimizer.analysis.addresses import address_operands
from dragonet.optimizer.analysis.induction import Counter, counter_tested_last
from dragonet.optimizer.analysis.loops import Loop, add_preheaders, loop_nest
from dragonet.optimizer.ir.cfg import add_edge, branch, jump
from dragonet.optimizer.ir.folding import Emitter
from dragonet.optimizer.ir.model import (
    Block,
    CallSite,
    Function,
    Kind,
    Op,
    Value,
    constant,
    literal,
)

SHORTEST = 32

_FILL = literal(Op.EXTERN, "dragonet_fill_words")
_COPY = literal(Op.EXTERN, "dragonet_copy_words")


class _Move(NamedTuple):
    counter: Counter
    store: Value
    load: Value | None  # None for a fill


def run(function: Function) -> None:
    if any(map(_as_move, loop_nest(function).loops)):
        for loop in add_preheaders(function).loops:
            if move := _as_move(loop):
                _call_runtime(function, loop, move)


def _as_move(loop: Loop) -> _Move | None:
    body = loop.header
    if body.cold or len(body.phis) != 1 or loop.latches != [body] or len(body.predecessors) > 2:
        return None
    own = set(body.contents())
    counter = counter_tested_last(loop, own.__contains__)
    accesses = [value for value in body.values if value.op is not Op.ADD]
    if (
        not counter
        or counter.direction < 0
        or not all(_has_unit_stride(a, counter, own) for a in accesses)
    ):
        return None
    match accesses:
        case [store] if store.op is Op.STORE and store.args[0] not in own:
            is_word = store.args[0].kind is not Kind.FLOAT or store.args[0].op is Op.FCONST
            return _Move(counter, store, None) if is_word else None
        case [load, store] if store.op is Op.STORE and store.args[0] is load:
            return _Move(counter, store, load)
    return None


def _has_unit_stride(access: Value, counter: Counter, own: set[Value]) -> bool:
    """Whether this is a word of one array, at the counter plus at most one invariant."""
    if access.op not in (Op.LOAD, Op.STORE) or len(address_operands(access)) < 2:
        return False
    array, index = address_operands(access)
    terms = index.args if index.op is Op.ADD and index in own else [index]
    is_word = access.access.width > 1 and not access.access.references
    return is_word and array not in own and [t for t in terms if t in own] == [counter.phi]


def _call_runtime(function: Function, loop: Loop, move: _Move) -> None:
    counter, span = move.counter, move.store.span
    preheader, bulk = loop.preheader, Block()
    emit = Emitter(preheader.values, span)
    last = emit(Op.ADD, counter.bound, counter.offset)
    distance = emit(Op.SUB, last, counter.first)  # this may wrap if the range is empty
    count = emit(Op.SELECT, counter.first, counter.bound, distance, 0, aux="lt")
    preheader.terminator = branch("lt", count, constant(SHORTEST), span)

    emit = Emitter(bulk.values, span)

    def start(access: Value) -> list[Value]:
        array, index = address_operands(access)
        terms = [counter.first if term is counter.phi else term for term in index.args]
        return [array, counter.first if index is counter.phi else emit(Op.ADD, *terms)]

    stored = move.store.args[0]
    filler = constant(stored.number) if stored.op is Op.FCONST else stored
    source = start(move.load) if move.load else [filler]
    routine = _COPY if move.load else _FILL
    emit(Op.CALL, routine, *start(move.store), *source, count, aux=CallSite(collects=False))
    bulk.terminator = jump(span)
    add_edge(preheader, bulk)
    add_edge(bulk, loop.header)
    counter.phi.args.append(last)
    function.blocks.append(bulk)
