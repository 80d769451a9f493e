"""The write barrier of reference counting: each store of a reference calls the runtime.

Globals are roots, like variables, and so are not counted.
"""

from dragonet.optimizer.ir.layout import WORD
from dragonet.optimizer.ir.model import (
    GLOBALS,
    AuxValue,
    CallSite,
    Function,
    Kind,
    Op,
    Value,
    constant,
    literal,
)

_STORE_REFERENCE = literal(Op.EXTERN, "dragonet_store_reference")


def run(function: Function) -> None:
    for block in function.blocks:
        values: list[Value] = []
        for value in block.values:
            if value.op is Op.STORE and value.access.references and value.args[1] is not GLOBALS:
                _call_runtime(value, values)
            else:
                values.append(value)
        block.values = values


def _call_runtime(store: Value, values: list[Value]) -> None:
    def emit(op: Op, *args: Value, aux: AuxValue = None) -> Value:
        values.append(Value(op, Kind.WORD, list(args), aux, store.span))
        return values[-1]

    # The one address inside an object that is ever a value. No safepoint sees it.
    stored, place, *index = store.args
    if index:
        place = emit(Op.ADD, place, emit(Op.MUL, index[0], constant(WORD)))
    if store.access.offset:
        place = emit(Op.ADD, place, constant(store.access.offset))
    emit(Op.CALL, _STORE_REFERENCE, place, stored, aux=CallSite(collects=False))
