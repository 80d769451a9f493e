"""The table of SSA operations: all that is known of one, apart from a target's patterns for it.

The verifier, the printer, the reader and the passes read a `Row`, or the sets at the end.
"""

import operator
from collections.abc import Callable
from enum import Enum, Flag, IntEnum, auto
from typing import Any, NamedTuple, Self

from dragonet.lir.arithmetic import (
    BITS,
    float_floor,
    float_quotient,
    float_sqrt,
    float_to_int,
    quotient,
    remainder,
    unsigned,
)


class RegisterClass(IntEnum):
    """A set of registers that can stand in for each other."""

    GENERAL = auto()
    FLOAT = auto()


class Kind(IntEnum):
    """The type of an SSA value."""

    NONE = auto()  # the operation has no result
    WORD = auto()  # an int, or a pointer to a function
    REFERENCE = auto()  # nil, a heap object or constant data
    FLOAT = auto()  # an IEEE double

    @property
    def register_class(self) -> RegisterClass:
        """Where a value of this kind is kept. `NONE` has no class."""
        return _REGISTER_CLASSES[self]


_REGISTER_CLASSES = {
    Kind.WORD: RegisterClass.GENERAL,
    Kind.REFERENCE: RegisterClass.GENERAL,
    Kind.FLOAT: RegisterClass.FLOAT,
}
SIGILS = {Kind.WORD: "%", Kind.REFERENCE: "&", Kind.FLOAT: "~"}
_OPERAND_KINDS = {sigil: {kind} for kind, sigil in SIGILS.items()} | {".": set(SIGILS)}

# What a value holds besides its operands. This decides how it prints, and `Value` gives each of
# these as a typed attribute of the same name.
Aux = Enum("Aux", "NUMBER NAME DATA MESSAGE RELATION CHECK DIVISION ACCESS ELEMENT ALLOCATION SITE")


class Trait(Flag):
    LITERAL = auto()  # lies in no block, and is shared; a target makes it where it needs it
    TERMINATOR = auto()
    PURE = auto()  # depends on its operands alone, but may rely on a check ahead of it
    SPECULATABLE = auto()  # cannot fault, whatever its operands
    COMMUTATIVE = auto()
    READS = auto()
    WRITES = auto()
    PANICS = auto()  # may do so
    ALLOCATES = auto()
    CALLS = auto()  # and so may read, write and allocate


class Row(NamedTuple):
    # Their names. One begins with the sigil of its kind, with `.` for any kind, or with nothing
    # for a word or a reference. The last may end in `?` if it is optional, or `*` if it repeats.
    operands: str
    result: Kind | None  # None if it may be of any kind but `NONE`
    traits: Trait = Trait(0)
    aux: Aux | None = None
    fold: Callable[..., Any] | None = None  # the result for constant operands, before it wraps
    successors: int = 0

    def takes(self, count: int) -> bool:
        """Whether that many operands fit."""
        named, last = len(self.operands.split()), self.operands[-1:]
        return named - (last in ("?", "*")) <= count and (count <= named or last == "*")

    def kinds(self, position: int) -> set[Kind]:
        """Those that the operand may have. The constant 0 is a reference too."""
        names = self.operands.split()
        sigil = names[min(position, len(names) - 1)][0]
        return _OPERAND_KINDS.get(sigil, {Kind.WORD, Kind.REFERENCE})


_NONE, _WORD, _REFERENCE, _FLOAT = Kind
_TOTAL = Trait.PURE | Trait.SPECULATABLE
_COMMUTES = _TOTAL | Trait.COMMUTATIVE
_CALLS = Trait.CALLS | Trait.PANICS


class Op(IntEnum):
    row: Row

    def __new__(cls, *fields: Any) -> Self:
        op = int.__new__(cls, len(cls.__members__) + 1)
        op._value_, op.row = int(op), Row(*fields)
        return op

    CONST = Row("", _WORD, Trait.LITERAL, Aux.NUMBER)  # signed; nil is 0
    FCONST = Row("", _FLOAT, Trait.LITERAL, Aux.NUMBER)  # its 64 bits, as a signed number
    FUNCTION = Row("", _WORD, Trait.LITERAL, Aux.NAME)  # the address of one of the module
    EXTERN = Row("", _WORD, Trait.LITERAL, Aux.NAME)  # the address of a C function
    DATA = Row("", _REFERENCE, Trait.LITERAL, Aux.DATA)  # equal contents are one object
    # The address of `dragonet_globals`. A global is a field of it, for LOAD and STORE.
    GLOBALS = Row("", _REFERENCE, Trait.LITERAL)

    PARAMETER = Row("", None, aux=Aux.NUMBER)  # only in `Function.parameters`
    PHI = Row(".incoming*", None)  # only in `Block.phis`; in the order of the predecessors
    COPY = Row(".a", None)

    ADD = Row("a %b", _WORD, _COMMUTES, fold=operator.add)  # to a reference only in a write barrier
    SUB = Row("%a %b", _WORD, _TOTAL, fold=operator.sub)
    MUL = Row("%a %b", _WORD, _COMMUTES, fold=operator.mul)
    DIV = Row("%a %b", _WORD, Trait.PURE, Aux.DIVISION, quotient)  # b is not 0
    REM = Row("%a %b", _WORD, Trait.PURE, Aux.DIVISION, remainder)
    MULHI = Row("%a %b", _WORD, _COMMUTES, fold=lambda a, b: a * b >> BITS)
    UMULHI = Row("%a %b", _WORD, _COMMUTES, fold=lambda a, b: unsigned(a) * unsigned(b) >> BITS)
    NEG = Row("%a", _WORD, _TOTAL, fold=operator.neg)
    AND = Row("%a %b", _WORD, _COMMUTES, fold=operator.and_)
    OR = Row("%a %b", _WORD, _COMMUTES, fold=operator.or_)
    XOR = Row("%a %b", _WORD, _COMMUTES, fold=operator.xor)
    # The count of a shift is taken modulo 64. It may be a variable, or any constant.
    SHL = Row("%a %b", _WORD, _TOTAL, fold=lambda a, b: a << b % BITS)
    SHR = Row("%a %b", _WORD, _TOTAL, fold=lambda a, b: unsigned(a) >> b % BITS)
    SAR = Row("%a %b", _WORD, _TOTAL, fold=lambda a, b: a >> b % BITS)
    # These panic with "integer overflow" if the signed result does not fit, even if it is unused.
    CHECKED_ADD = Row("%a %b", _WORD, Trait.PANICS | Trait.COMMUTATIVE, fold=operator.add)
    CHECKED_SUB = Row("%a %b", _WORD, Trait.PANICS, fold=operator.sub)
    CHECKED_MUL = Row("%a %b", _WORD, Trait.PANICS | Trait.COMMUTATIVE, fold=operator.mul)
    COMPARE = Row("a b", _WORD, _TOTAL, Aux.RELATION)  # 1 or 0
    SELECT = Row("a b .if_true .if_false", None, _TOTAL, Aux.RELATION)

    # Each rounds once, to the nearest. The sign and the payload of a NaN are not defined.
    FADD = Row("~a ~b", _FLOAT, _COMMUTES, fold=operator.add)
    FSUB = Row("~a ~b", _FLOAT, _TOTAL, fold=operator.sub)
    FMUL = Row("~a ~b", _FLOAT, _COMMUTES, fold=operator.mul)
    FDIV = Row("~a ~b", _FLOAT, _TOTAL, fold=float_quotient)
    FNEG = Row("~a", _FLOAT, _TOTAL, fold=operator.neg)
    FABS = Row("~a", _FLOAT, _TOTAL, fold=abs)
    FSQRT = Row("~a", _FLOAT, _TOTAL, fold=float_sqrt)
    FFLOOR = Row("~a", _FLOAT, _TOTAL, fold=float_floor)
    TO_FLOAT = Row("%a", _FLOAT, _TOTAL, fold=float)
    TO_INT = Row("~a", _WORD, _TOTAL, fold=float_to_int)  # truncates and saturates; NaN gives 0
    # These give 1 or 0, and 0 for a NaN. No `Relation` is ever between floats: a branch or a select
    # tests one of these with `!= 0` or `== 0`, and a target may fuse the two.
    FEQ = Row("~a ~b", _WORD, _COMMUTES, fold=operator.eq)
    FLT = Row("~a ~b", _WORD, _TOTAL, fold=operator.lt)
    FLE = Row("~a ~b", _WORD, _TOTAL, fold=operator.le)

    LOAD = Row("&object %index?", None, Trait.READS, Aux.ACCESS)
    STORE = Row(".value &object %index?", _NONE, Trait.WRITES, Aux.ACCESS)
    LENGTH = Row("&array", _WORD, Trait.PURE, Aux.ELEMENT)
    HEADER = Row("&record", _WORD, Trait.PURE)  # the word at `HEADER_OFFSET`; it is not nil
    # The pass `lowering` removes these two, so no target sees them. The first is the header, or
    # `NIL_HEADER`. The second is its operand, below a test of its header: it keeps the loads that
    # rely on the test from moving above it.
    TYPE_OF = Row("&object", _WORD, _TOTAL)
    CAST = Row("&object", _REFERENCE, Trait.PURE, Aux.NUMBER)
    CHECK = Row("a b", _NONE, Trait.PANICS, Aux.CHECK)  # panics unless the relation holds
    GET_ROOT = Row("", _REFERENCE, Trait.READS, Aux.NUMBER)  # one of `Function.fixed_roots`
    SET_ROOT = Row("&value", _NONE, Trait.WRITES, Aux.NUMBER)

    # A new record's data is unset, and is stored before the next safepoint. An array is zeroed.
    NEW = Row("", _REFERENCE, Trait.ALLOCATES, Aux.ALLOCATION)
    NEW_ARRAY = Row("%checked_length", _REFERENCE, Trait.ALLOCATES | Trait.PANICS, Aux.ELEMENT)
    # Direct if the callee is a literal. C's 32-bit ints are extended by shifts around the call.
    CALL = Row("%callee .arguments*", None, _CALLS, Aux.SITE)

    JUMP = Row("", _NONE, Trait.TERMINATOR, successors=1)
    # To the first if true. A switch is a chain of these, which a target may turn into a table.
    BRANCH = Row("a b", _NONE, Trait.TERMINATOR, Aux.RELATION, successors=2)
    RETURN = Row(".value", _NONE, Trait.TERMINATOR)  # a function with no result gives the word 0
    # At every level, and never to C. It must take no stack if `site.tail`. It has at most eight
    # arguments, and at most six that are not floats: the optimiser passes others in the globals.
    TAIL_CALL = Row("%callee .arguments*", _NONE, Trait.TERMINATOR | _CALLS, Aux.SITE)
    # With an operand, which may be nil, it calls `dragonet_panic_bytes`, and the message is "".
    PANIC = Row("&bytes?", _NONE, Trait.TERMINATOR | Trait.PANICS, Aux.MESSAGE)


def _having(trait: Trait) -> frozenset[Op]:
    return frozenset(op for op in Op if trait in op.row.traits)


LITERALS = _having(Trait.LITERAL)
TERMINATORS = _having(Trait.TERMINATOR)
PURE = _having(Trait.PURE)
SPECULATABLE = _having(Trait.SPECULATABLE)
COMMUTATIVE = _having(Trait.COMMUTATIVE)
READS = _having(Trait.READS)
WRITES = _having(Trait.WRITES)
MAY_PANIC = _having(Trait.PANICS)
ALLOCATIONS = _having(Trait.ALLOCATES)
CALLS = _having(Trait.CALLS)
SAFEPOINTS = ALLOCATIONS | CALLS  # the collector may run there, unless a `CallSite` says not
EFFECTS = WRITES | MAY_PANIC | SAFEPOINTS  # these run even if nothing uses their result
DIVISIONS = frozenset(op for op in Op if op.row.aux is Aux.DIVISION)
UNCHECKED = {Op.CHECKED_ADD: Op.ADD, Op.CHECKED_SUB: Op.SUB, Op.CHECKED_MUL: Op.MUL}
COMPARISONS = frozenset({Op.COMPARE, Op.FEQ, Op.FLT, Op.FLE})  # these give 1 or 0
FOLDS = {op: op.row.fold for op in Op if op.row.fold}
