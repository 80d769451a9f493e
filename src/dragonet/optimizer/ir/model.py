"""SSA form: what the passes rewrite, and the targets translate.

A value is the result of one operation, and names its operands directly. No value points inside an
object: a load or a store takes the object, an index and an offset. So the collector may move any
object at a safepoint, provided that it finds every live value of kind `REFERENCE`.
"""

from __future__ import annotations

import struct
from functools import cache
from typing import Any, Literal, NamedTuple, TypeAlias

from dragonet.optimizer.ir.layout import Element, Layout
from dragonet.optimizer.ir.operations import Aux
from dragonet.optimizer.ir.operations import Kind as Kind
from dragonet.optimizer.ir.operations import Op as Op
from dragonet.text.source import Span

# Those that begin with "u" compare without sign.
Relation: TypeAlias = Literal["eq", "ne", "lt", "le", "gt", "ge", "ult", "ule", "ugt", "uge"]

NEGATED: dict[Relation, Relation] = {
    "eq": "ne", "ne": "eq", "lt": "ge", "le": "gt", "gt": "le", "ge": "lt",
    "ult": "uge", "ule": "ugt", "ugt": "ule", "uge": "ult",
}  # fmt: skip
SWAPPED: dict[Relation, Relation] = {
    "eq": "eq", "ne": "ne", "lt": "gt", "le": "ge", "gt": "lt", "ge": "le",
    "ult": "ugt", "ule": "uge", "ugt": "ult", "uge": "ule",
}  # fmt: skip


class Access(NamedTuple):
    """The `width` bytes at object + index * width + offset. A byte is loaded without sign."""

    offset: int
    width: Literal[1, 8]
    region: str  # accesses to different regions never overlap
    references: bool = False  # whether the region holds them


class Check(NamedTuple):
    relation: Relation
    message: str


class Division(NamedTuple):
    """Each operand is known to lie in [0, 2^bits), unless its bits are 64."""

    dividend_bits: int
    divisor_bits: int


class Allocation(NamedTuple):
    header: int
    words: int  # with the header


class CallSite(NamedTuple):
    collects: bool = True
    foreign: bool = False  # may run C other than the runtime's; if it `collects`, C may call back
    signature: object = None  # a call through a pointer reaches only functions that have the same
    tail: bool = False  # a guaranteed tail call, which only a return follows


AuxValue: TypeAlias = (
    int | str | bytes | Access | Check | Division | Element | Allocation | CallSite | None
)


class Value:
    """An operation, its operands, and the `aux` that its row in `operations.py` asks for."""

    __slots__ = ("args", "aux", "kind", "op", "span")

    # Each reads `aux`, at the type that it has for the operations of that `Aux`.
    number: int
    name: str
    data: bytes
    message: str
    relation: Relation
    check: Check
    division: Division | None
    access: Access
    element: Element
    allocation: Allocation
    site: CallSite

    def __init__(
        self, op: Op, kind: Kind, args: list[Value], aux: AuxValue = None, span: Span | None = None
    ) -> None:
        self.op = op
        self.kind = kind
        self.args = args
        self.aux = aux
        self.span = span

    def replace_with(self, other: Value) -> None:
        """Turn into a copy of `other`. Values do not know their users, so a sweep finishes this."""
        self.op, self.args, self.aux = Op.COPY, [other], None

    def clone(self) -> Value:
        return Value(self.op, self.kind, self.args.copy(), self.aux, self.span)


for _aux in Aux:  # further names for one slot cost nothing, where a property would cost a call
    setattr(Value, _aux.name.lower(), vars(Value)["aux"])


@cache
def constant(number: int) -> Value:
    return Value(Op.CONST, Kind.WORD, [], number)


@cache
def literal(op: Op, name: str | bytes) -> Value:
    """The one value that stands for a FUNCTION, an EXTERN or some DATA."""
    return Value(op, op.row.result or Kind.WORD, [], name)


ZERO = constant(0)
ONE = constant(1)
GLOBALS = Value(Op.GLOBALS, Kind.REFERENCE, [])


def float_constant(number: float) -> Value:
    """Shared by its bits, as 0.0 equals -0.0 and a NaN equals nothing."""
    return _float_with(*struct.unpack("q", struct.pack("d", number)))


@cache
def _float_with(bits: int) -> Value:
    return Value(Op.FCONST, Kind.FLOAT, [], bits)


def float_of(value: Value) -> float:
    """The number that an FCONST stands for."""
    number: float = struct.unpack("d", struct.pack("q", value.number))[0]
    return number


def zero_of(kind: Kind) -> Value:
    """What a variable or a field starts as."""
    return _float_with(0) if kind is Kind.FLOAT else ZERO


class Block:
    """Phis, then values in the order that they run, then one terminator.

    Every block is reachable, the entry has no predecessor, and the two successors of a branch
    differ. Critical edges may remain.
    """

    __slots__ = ("cold", "phis", "predecessors", "successors", "terminator", "values")
    terminator: Value

    def __init__(self, cold: bool = False) -> None:
        self.cold = cold  # expected never to run
        self.phis: list[Value] = []
        self.values: list[Value] = []
        self.predecessors: list[Block] = []
        self.successors: list[Block] = []

    def contents(self) -> list[Value]:
        return [*self.phis, *self.values, self.terminator]


class Function:
    def __init__(self, name: str, parameters: list[Value], span: Span | None = None) -> None:
        self.name = name
        self.parameters = parameters
        self.span = span
        self.blocks: list[Block] = []  # the entry first
        # At -O0 the reference variables stay in this many frame slots, which start as nil. They
        # are the frame's roots, in order, and no other reference lives across a safepoint.
        self.fixed_roots = 0
        self.signature: object = None
        self.result = Kind.WORD
        self.exported = False  # if so, C calls it by C's convention, at any time, with anything
        self.never_nil: set[Value] = set()  # references that need no check wherever they are used
        self.analyses: dict[object, Any] = {}  # see `cfg.analysis`

    def contents(self) -> list[Value]:
        return [value for block in self.blocks for value in block.contents()]


class Module:
    def __init__(self) -> None:
        self.functions: dict[str, Function] = {}
        self.layouts: list[Layout] = []
        # The words of `dragonet_globals`, which start as 0. The first of them hold references.
        self.global_words = self.global_references = 0
        # Whether C can get hold of an object or a function. If not, it sees only numbers.
        self.is_open = False

    @property
    def survives_panics(self) -> bool:
        """Whether memory may be read after a panic, by the next call of an exported function."""
        return any(function.exported for function in self.functions.values())
