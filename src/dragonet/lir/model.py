"""A LIR program: functions of basic blocks of three-address instructions over typed variables.

An operand is a name: a parameter or a local, else a function (whose value points to it), else an
extern, or `NULL`. Locals start at 0 or nil, and may be assigned many times. A function starts at
its block `ENTRY`, and a program at its function `main`. An instruction's span is the place that
its panic reports.

`Gfp` and `Gep` give inner pointers. One may be copied, compared, loaded from and stored through,
but not stored, passed, returned, used as an `$any`, or kept across an allocation or a call.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from dragonet.lir.types import Signature, Type, is_reference
from dragonet.support.graphs import postorder
from dragonet.text.source import Span

NULL = "__NULL"
INNER = "_inner"  # begins the name of a local that is declared for inner pointers alone
ENTRY = "entry"
MAIN = "main"

MIN_INT = -(1 << 63)
MAX_INT = (1 << 63) - 1

Operator: TypeAlias = Literal[
    "add", "sub", "mul", "div", "rem", "and", "or", "xor", "shl", "shr", "sar",
    "checked_add", "checked_sub", "checked_mul",
]  # fmt: skip
Relation: TypeAlias = Literal["eq", "ne", "lt", "lte", "gt", "gte", "ult", "ulte", "ugt", "ugte"]
UnaryOperator: TypeAlias = Literal["neg", "abs", "sqrt", "floor", "to_float", "to_int"]

# By their usual signs. The first of each pair of tables is what floats have too.
FLOAT_OPERATORS: dict[str, Operator] = {"+": "add", "-": "sub", "*": "mul", "/": "div"}
OPERATORS: dict[str, Operator] = {
    **FLOAT_OPERATORS,
    "%": "rem", "&": "and", "|": "or", "^": "xor", "<<": "shl", ">>": "sar", ">>>": "shr",
}  # fmt: skip
FLOAT_RELATIONS: dict[str, Relation] = {
    "==": "eq", "!=": "ne", "<": "lt", "<=": "lte", ">": "gt", ">=": "gte",
}  # fmt: skip
RELATIONS: dict[str, Relation] = {
    **FLOAT_RELATIONS, "<u": "ult", "<=u": "ulte", ">u": "ugt", ">=u": "ugte",
}  # fmt: skip
CHECKED_OPERATORS: dict[str, Operator] = {
    "+": "checked_add", "-": "checked_sub", "*": "checked_mul",
}  # fmt: skip
UNARY_OPERATORS: dict[str, UnaryOperator] = {
    "-": "neg", "abs": "abs", "sqrt": "sqrt", "floor": "floor",
    "float": "to_float", "int": "to_int",
}  # fmt: skip


class Const(NamedTuple):
    target: str
    value: int
    span: Span | None = None


class FloatConst(NamedTuple):
    """The sign and the payload of a NaN are not defined, here or in any result."""

    target: str
    value: float
    span: Span | None = None


class Data(NamedTuple):
    """A `[$byte]` that exists for the whole run. Equal contents are one object."""

    target: str
    content: bytes
    span: Span | None = None


class Copy(NamedTuple):
    target: str
    source: str
    span: Span | None = None


class Arith(NamedTuple):
    """Of two ints, or for `FLOAT_OPERATORS` of two floats, which never panic.

    Ints wrap, but the `CHECKED_OPERATORS` panic instead. `div` and `rem` truncate, and panic on 0.
    A shift takes its count modulo 64; `sar` keeps the sign, and `shr` does not.
    """

    target: str
    operator: Operator
    left: str
    right: str
    span: Span | None = None


class Unary(NamedTuple):
    """From a float to a float, but for the two conversions. None panics.

    `to_float` rounds an int to the nearest. `to_int` truncates and saturates, and NaN gives 0.
    """

    target: str
    operator: UnaryOperator
    operand: str
    span: Span | None = None


class Cmp(NamedTuple):
    """1 or 0. The relations that start with `u` are unsigned. With a NaN, only `ne` holds."""

    target: str
    relation: Relation
    left: str
    right: str
    span: Span | None = None


class Load(NamedTuple):
    """Read through `pointer`, and panic if it is nil."""

    target: str
    pointer: str
    span: Span | None = None


class Store(NamedTuple):
    """Write through `pointer`, and panic if it is nil."""

    pointer: str
    value: str
    span: Span | None = None


class Gfp(NamedTuple):
    """Get a field's pointer. Panics if `pointer` is nil."""

    target: str
    pointer: str
    struct: str
    field: str
    span: Span | None = None


class Gep(NamedTuple):
    """Get an element's pointer. If `checked`, panics on nil and then out of bounds."""

    target: str
    array: str
    subscript: str
    checked: bool = True
    span: Span | None = None


class Length(NamedTuple):
    """The number of elements. Panics if `array` is nil."""

    target: str
    array: str
    span: Span | None = None


class AllocSingle(NamedTuple):
    target: str
    type: Type
    span: Span | None = None


class AllocArray(NamedTuple):
    """Panics on a length of 2^61 and above, or below 1; below 0 if it `may_be_empty`."""

    target: str
    length: str
    element: Type
    may_be_empty: bool = False
    span: Span | None = None


class IsType(NamedTuple):
    """1 if the `$any` `source` points to an object, and `type` is the pointer to its type."""

    target: str
    source: str
    type: Type
    span: Span | None = None


class Cast(NamedTuple):
    """The `$any` `source` as the pointer `type`. Panics where `IsType` gives 0, so on nil too."""

    target: str
    source: str
    type: Type
    span: Span | None = None


class GetGlobal(NamedTuple):
    target: str
    name: str
    span: Span | None = None


class SetGlobal(NamedTuple):
    name: str
    value: str
    span: Span | None = None


class Call(NamedTuple):
    target: str | None
    callee: str
    arguments: tuple[str, ...]
    span: Span | None = None


class Jump(NamedTuple):
    label: str
    span: Span | None = None


class Branch(NamedTuple):
    guard: str
    if_true: str
    if_false: str
    span: Span | None = None


class Switch(NamedTuple):
    """Go to the label of the int `value` among `cases`, whose numbers differ, or to `default`."""

    value: str
    cases: tuple[tuple[int, str], ...]
    default: str
    span: Span | None = None


class TailCall(NamedTuple):
    """Return what `callee` returns, with no growth of the stack. Panics if `callee` is nil.

    An extern may be called in the plain way, and must be if it has an `$int32`.
    """

    callee: str
    arguments: tuple[str, ...]
    span: Span | None = None


class Ret(NamedTuple):
    value: str | None  # None where the result is `$void`
    span: Span | None = None


class Panic(NamedTuple):
    message: str
    span: Span | None = None


class PanicWith(NamedTuple):
    """Panic, with the bytes of the `[$byte]` `text` as the message. Nil is empty."""

    text: str
    span: Span | None = None


Instruction: TypeAlias = (
    Const | FloatConst | Data | Copy | Arith | Unary | Cmp
    | Load | Store | Gfp | Gep | Length | AllocSingle | AllocArray
    | IsType | Cast | GetGlobal | SetGlobal | Call
)  # fmt: skip
Terminator: TypeAlias = Jump | Branch | Switch | TailCall | Ret | Panic | PanicWith
Step: TypeAlias = Instruction | Terminator


class Block(NamedTuple):
    instructions: list[Instruction]
    terminator: Terminator

    def steps(self) -> list[Step]:
        return [*self.instructions, self.terminator]

    def successors(self) -> tuple[str, ...]:
        match self.terminator:
            case Jump(label):
                return (label,)
            case Branch(_, if_true, if_false):
                return (if_true, if_false)
            case Switch(_, cases, default):
                return tuple(dict.fromkeys((*(label for _, label in cases), default)))
        return ()


@dataclass
class Function:
    name: str
    parameters: dict[str, Type]
    result: Type
    locals: dict[str, Type] = field(default_factory=dict)
    blocks: dict[str, Block] = field(default_factory=dict)
    span: Span | None = None
    exported: bool = False  # C or Python may call it, by its name

    @property
    def signature(self) -> Signature:
        return Signature(self.parameters.values(), self.result)

    def roots(self) -> list[str]:
        """The variables that the collector sees at -O0: parameters, then locals by name."""
        assigned = {
            instruction.target
            for block in self.blocks.values()
            for instruction in block.instructions
            if not isinstance(instruction, Gfp | Gep | Store | SetGlobal)
        }
        locals_ = [name for name in self.locals if name in assigned or not name.startswith(INNER)]
        types = self.parameters | self.locals
        return [name for name in (*self.parameters, *sorted(locals_)) if is_reference(types[name])]

    def reverse_postorder(self) -> list[str]:
        """The labels of the blocks that `ENTRY` reaches."""
        blocks = self.blocks
        order = postorder([ENTRY], lambda at: blocks[at].successors() if at in blocks else ())
        return [label for label in reversed(order) if label in blocks]


@dataclass
class Program:
    """Structs, externs, functions and globals, by name. It starts at `main`, or at an export."""

    structs: dict[str, dict[str, Type]] = field(default_factory=dict)
    externs: dict[str, Signature] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)
    extern_spans: dict[str, Span] = field(default_factory=dict)
    struct_spans: dict[str, Span] = field(default_factory=dict)
    span: Span | None = None  # for a fault of the whole program
    # They start at 0 or nil. Their names are apart from all others, and are no operands.
    globals: dict[str, Type] = field(default_factory=dict)
    global_spans: dict[str, Span] = field(default_factory=dict)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A stored pickle may have no globals."""
        vars(self).update({"globals": {}, "global_spans": {}} | state)
