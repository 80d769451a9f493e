"""A LIR program: functions of basic blocks of three-address instructions over typed variables.

An operand is a name: a parameter or a local, else a function (whose value points to it), else an
extern, or `NULL`. Locals start at 0 or nil, and may be assigned many times. A function starts at
its block `ENTRY`, and a program at its function `main`. An instruction's span is the place that
its panic reports.

`Gfp` and `Gep` give inner pointers. One may be copied, compared, loaded from and stored through,
but not stored, passed, returned, or kept across an allocation or a call.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from dragonet.lir.types import Signature, Type, is_reference
from dragonet.support.graphs import postorder
from dragonet.text.source import Span

NULL = "__NULL"
INNER = "_inner"  # begins the name of a local that is declared for inner pointers alone
ENTRY = "entry"
MAIN = "main"

MIN_INT = -(1 << 63)
MAX_INT = (1 << 63) - 1

Operator: TypeAlias = Literal["add", "sub", "mul", "div"]
Relation: TypeAlias = Literal["eq", "ne", "lt", "lte", "gt", "gte"]

# By their usual signs.
OPERATORS: dict[str, Operator] = {"+": "add", "-": "sub", "*": "mul", "/": "div"}
RELATIONS: dict[str, Relation] = {
    "==": "eq", "!=": "ne", "<": "lt", "<=": "lte", ">": "gt", ">=": "gte",
}  # fmt: skip


class Const(NamedTuple):
    target: str
    value: int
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
    target: str
    operator: Operator
    left: str
    right: str
    span: Span | None = None


class Cmp(NamedTuple):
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


class Ret(NamedTuple):
    value: str
    span: Span | None = None


class Panic(NamedTuple):
    message: str
    span: Span | None = None


Instruction: TypeAlias = (
    Const
    | Data
    | Copy
    | Arith
    | Cmp
    | Load
    | Store
    | Gfp
    | Gep
    | Length
    | AllocSingle
    | AllocArray
    | Call
)
Terminator: TypeAlias = Jump | Branch | Ret | Panic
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
        return ()


@dataclass
class Function:
    name: str
    parameters: dict[str, Type]
    result: Type
    locals: dict[str, Type] = field(default_factory=dict)
    blocks: dict[str, Block] = field(default_factory=dict)
    span: Span | None = None

    @property
    def signature(self) -> Signature:
        return Signature(self.parameters.values(), self.result)

    def roots(self) -> list[str]:
        """The variables that the collector sees at -O0: parameters, then locals by name."""
        assigned = {
            instruction.target
            for block in self.blocks.values()
            for instruction in block.instructions
            if not isinstance(instruction, Gfp | Gep | Store)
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
    """Structs, externs and functions, by name. It starts at `main`."""

    structs: dict[str, dict[str, Type]] = field(default_factory=dict)
    externs: dict[str, Signature] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)
    extern_spans: dict[str, Span] = field(default_factory=dict)
    struct_spans: dict[str, Span] = field(default_factory=dict)
    span: Span | None = None  # for a fault of the whole program
