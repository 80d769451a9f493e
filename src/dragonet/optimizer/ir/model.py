"""SSA form: what the passes rewrite, and the targets translate.

A value is the result of one operation, and names its operands directly. No value points inside an
object: a load or a store takes the object, an index and an offset. So the collector may move any
object at a safepoint, provided that it finds every live value of kind `REFERENCE`.
"""

from __future__ import annotations

from enum import IntEnum, auto
from functools import cache
from typing import Any, Literal, NamedTuple, TypeAlias

from dragonet.optimizer.ir.layout import Layout
from dragonet.optimizer.ir.operations import Kind as Kind
from dragonet.text.source import Span


class Op(IntEnum):
    """The operations, each with its `aux` in brackets and its `args` in parentheses."""

    # These four lie in no block, and are shared. A target makes them where it needs them.
    CONST = auto()  # [int, signed] always of kind WORD; nil is 0
    FUNCTION = auto()  # [name] the address of a function of the module
    EXTERN = auto()  # [symbol] the address of a C function
    DATA = auto()  # [bytes] a reference to constant data; equal contents are one object

    PARAMETER = auto()  # [number] only in `Function.parameters`
    PHI = auto()  # (one value for each predecessor, in their order) only in `Block.phis`
    COPY = auto()  # (a)

    ADD = auto()  # (a, b) all arithmetic wraps
    SUB = auto()  # (a, b)
    MUL = auto()  # (a, b)
    DIV = auto()  # [Division or None] (a, b) truncating; b is not 0; MIN_INT / -1 is MIN_INT
    REM = auto()  # [Division or None] (a, b) a - a / b * b
    MULHI = auto()  # (a, b) the high word of the signed product
    UMULHI = auto()  # (a, b) the high word of the unsigned product
    NEG = auto()  # (a)
    AND = auto()  # (a, b)
    OR = auto()  # (a, b)
    XOR = auto()  # (a, b)
    SHL = auto()  # (a, b) in the three shifts b is a constant from 1 to 63
    SHR = auto()  # (a, b) shifts in zeros
    SAR = auto()  # (a, b) shifts in the sign
    COMPARE = auto()  # [Relation] (a, b) 1 or 0
    SELECT = auto()  # [Relation] (a, b, if_true, if_false)

    LOAD = auto()  # [Access] (object) or (object, index)
    STORE = auto()  # [Access] (value, object) or (value, object, index)
    LENGTH = auto()  # [Element] (array)
    CHECK = auto()  # [Check] (a, b) panics unless the relation holds
    GET_ROOT = auto()  # [number] read one of the function's `fixed_roots`
    SET_ROOT = auto()  # [number] (value)

    # Safepoints: NEW, NEW_ARRAY, and a CALL that `collects`.
    NEW = auto()  # [Allocation] its data is unset, and is stored before the next safepoint
    NEW_ARRAY = auto()  # [Element] (length) zeroed; the length has been checked
    CALL = auto()  # [CallSite] (callee, arguments...) direct if the callee is FUNCTION or EXTERN

    # Terminators. `Block.successors` says where they lead.
    JUMP = auto()
    BRANCH = auto()  # [Relation] (a, b) to the first successor if it holds, else to the second
    RETURN = auto()  # (value)
    TAIL_CALL = auto()  # [CallSite] as CALL, then return; at most six arguments, and never to C
    PANIC = auto()  # [message]


LITERALS = frozenset({Op.CONST, Op.FUNCTION, Op.EXTERN, Op.DATA})
TERMINATORS = frozenset({Op.JUMP, Op.BRANCH, Op.RETURN, Op.TAIL_CALL, Op.PANIC})
# These depend on their arguments alone. DIV, REM and LENGTH also rely on a check ahead of them.
PURE = frozenset({
    Op.ADD, Op.SUB, Op.MUL, Op.DIV, Op.REM, Op.MULHI, Op.UMULHI, Op.NEG, Op.AND, Op.OR,
    Op.XOR, Op.SHL, Op.SHR, Op.SAR, Op.COMPARE, Op.SELECT, Op.LENGTH,
})  # fmt: skip
COMMUTATIVE = frozenset({Op.ADD, Op.MUL, Op.MULHI, Op.UMULHI, Op.AND, Op.OR, Op.XOR})
# These run even if nothing uses their result.
EFFECTS = frozenset({Op.STORE, Op.CHECK, Op.SET_ROOT, Op.NEW, Op.NEW_ARRAY, Op.CALL})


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


class Value:
    __slots__ = ("args", "aux", "kind", "op", "span")

    def __init__(
        self, op: Op, kind: Kind, args: list[Value], aux: Any = None, span: Span | None = None
    ) -> None:
        self.op = op
        self.kind = kind
        self.args = args
        self.aux = aux
        self.span = span

    def become(self, other: Value) -> None:
        """Turn into a copy of `other`. Values do not know their users, so a sweep finishes this."""
        self.op, self.args, self.aux = Op.COPY, [other], None

    def clone(self) -> Value:
        return Value(self.op, self.kind, self.args.copy(), self.aux, self.span)


@cache
def constant(number: int) -> Value:
    return Value(Op.CONST, Kind.WORD, [], number)


@cache
def literal(op: Op, name: str | bytes) -> Value:
    """The one value that stands for a FUNCTION, an EXTERN or some DATA."""
    return Value(op, Kind.REFERENCE if op is Op.DATA else Kind.WORD, [], name)


ZERO = constant(0)
ONE = constant(1)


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
        self.never_nil: set[Value] = set()  # references that need no check wherever they are used
        self.analyses: dict[object, Any] = {}  # see `cfg.analysis`


class Module:
    def __init__(self) -> None:
        self.functions: dict[str, Function] = {}
        self.layouts: list[Layout] = []
        # Whether C can get hold of an object or a function. If not, it sees only ints.
        self.is_open = False
