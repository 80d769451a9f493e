"""The table of SSA operations: all that is known of one, apart from a target's patterns for it.

The verifier, the printer, the reader and the passes read a `Row`, or the sets at the end.
"""

import operator
from collections.abc import Callable
from enum import Enum, Flag, IntEnum, auto
from typing import Any, NamedTuple, Self

from dragonet.lir.arithmetic import BITS, quotient, remainder, unsigned


class RegisterClass(IntEnum):
    """A set of registers that can stand in for each other."""

    GENERAL = auto()


class Kind(IntEnum):
    """The type of an SSA value."""

    NONE = auto()  # the operation has no result
    WORD = auto()  # an int, or a pointer to a function
    REFERENCE = auto()  # nil, a heap object or constant data

    @property
    def register_class(self) -> RegisterClass:
        """Where a value of this kind is kept. `NONE` has no class."""
        return _REGISTER_CLASSES[self]


_REGISTER_CLASSES = {Kind.WORD: RegisterClass.GENERAL, Kind.REFERENCE: RegisterClass.GENERAL}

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
    operands: str  # their names; the last may end in `?` if it is optional, or `*` if it repeats
    result: Kind | None  # None if it may be of any kind but `NONE`
    traits: Trait = Trait(0)
    aux: Aux | None = None
    fold: Callable[..., int] | None = None  # the result for constant operands, before it wraps
    successors: int = 0

    def takes(self, count: int) -> bool:
        """Whether that many operands fit."""
        named, last = len(self.operands.split()), self.operands[-1:]
        return named - (last in ("?", "*")) <= count and (count <= named or last == "*")


_NONE, _WORD, _REFERENCE = Kind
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
    FUNCTION = Row("", _WORD, Trait.LITERAL, Aux.NAME)  # the address of one of the module
    EXTERN = Row("", _WORD, Trait.LITERAL, Aux.NAME)  # the address of a C function
    DATA = Row("", _REFERENCE, Trait.LITERAL, Aux.DATA)  # equal contents are one object

    PARAMETER = Row("", None, aux=Aux.NUMBER)  # only in `Function.parameters`
    PHI = Row("incoming*", None)  # only in `Block.phis`; in the order of the predecessors
    COPY = Row("a", None)

    ADD = Row("a b", _WORD, _COMMUTES, fold=operator.add)
    SUB = Row("a b", _WORD, _TOTAL, fold=operator.sub)
    MUL = Row("a b", _WORD, _COMMUTES, fold=operator.mul)
    DIV = Row("a b", _WORD, Trait.PURE, Aux.DIVISION, quotient)  # b is not 0
    REM = Row("a b", _WORD, Trait.PURE, Aux.DIVISION, remainder)
    MULHI = Row("a b", _WORD, _COMMUTES, fold=lambda a, b: a * b >> BITS)
    UMULHI = Row("a b", _WORD, _COMMUTES, fold=lambda a, b: unsigned(a) * unsigned(b) >> BITS)
    NEG = Row("a", _WORD, _TOTAL, fold=operator.neg)
    AND = Row("a b", _WORD, _COMMUTES, fold=operator.and_)
    OR = Row("a b", _WORD, _COMMUTES, fold=operator.or_)
    XOR = Row("a b", _WORD, _COMMUTES, fold=operator.xor)
    SHL = Row("a b", _WORD, _TOTAL, fold=operator.lshift)  # in shifts, b is a constant in 1..63
    SHR = Row("a b", _WORD, _TOTAL, fold=lambda a, b: unsigned(a) >> b)
    SAR = Row("a b", _WORD, _TOTAL, fold=operator.rshift)
    COMPARE = Row("a b", _WORD, _TOTAL, Aux.RELATION)  # 1 or 0
    SELECT = Row("a b if_true if_false", None, _TOTAL, Aux.RELATION)

    LOAD = Row("object index?", None, Trait.READS, Aux.ACCESS)
    STORE = Row("value object index?", _NONE, Trait.WRITES, Aux.ACCESS)
    LENGTH = Row("array", _WORD, Trait.PURE, Aux.ELEMENT)
    CHECK = Row("a b", _NONE, Trait.PANICS, Aux.CHECK)  # panics unless the relation holds
    GET_ROOT = Row("", _REFERENCE, Trait.READS, Aux.NUMBER)  # one of `Function.fixed_roots`
    SET_ROOT = Row("value", _NONE, Trait.WRITES, Aux.NUMBER)

    # A new record's data is unset, and is stored before the next safepoint. An array is zeroed.
    NEW = Row("", _REFERENCE, Trait.ALLOCATES, Aux.ALLOCATION)
    NEW_ARRAY = Row("checked_length", _REFERENCE, Trait.ALLOCATES | Trait.PANICS, Aux.ELEMENT)
    CALL = Row("callee arguments*", None, _CALLS, Aux.SITE)  # direct if the callee is a literal

    JUMP = Row("", _NONE, Trait.TERMINATOR, successors=1)
    BRANCH = Row("a b", _NONE, Trait.TERMINATOR, Aux.RELATION, successors=2)  # the first if true
    RETURN = Row("value", _NONE, Trait.TERMINATOR)
    # With at most six arguments, and never to C.
    TAIL_CALL = Row("callee arguments*", _NONE, Trait.TERMINATOR | _CALLS, Aux.SITE)
    PANIC = Row("", _NONE, Trait.TERMINATOR | Trait.PANICS, Aux.MESSAGE)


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
FOLDS = {op: op.row.fold for op in Op if op.row.fold}
