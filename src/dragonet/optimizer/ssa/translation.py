"""From LIR to SSA form: each instruction becomes its checks and its operation.

`construction.py` then joins the blocks with phis. With `fixed_roots`, the variables that hold
references stay in the frame instead, so that the collector sees exactly what the source says.
Where the phis would far outgrow the function, the variables that need them live in arrays.
"""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, get_args

from dragonet.lir import library
from dragonet.lir import model as lir
from dragonet.lir.types import INT, INT32, Array, Pointer, Signature, Struct, Type, parts_of
from dragonet.optimizer.analysis.externs import Externs
from dragonet.optimizer.analysis.type_based_aliases import Regions, element_of, kind_of
from dragonet.optimizer.ir.cfg import add_edge, branch, jump, remove_unreachable
from dragonet.optimizer.ir.model import (
    GLOBALS,
    ZERO,
    Access,
    AuxValue,
    Block,
    CallSite,
    Check,
    Function,
    Kind,
    Module,
    Op,
    Value,
    constant,
    float_constant,
    literal,
    zero_of,
)
from dragonet.optimizer.ir.operations import DIVISIONS
from dragonet.optimizer.ssa.construction import TooManyPhisError, Variables
from dragonet.optimizer.ssa.inner_pointers import first_class_targets, split_pointers
from dragonet.text.source import Span

_RELATIONS = {"lte": "le", "gte": "ge", "ulte": "ule", "ugte": "uge"}  # the others keep their names
_UNARY = {
    "neg": Op.FNEG, "abs": Op.FABS, "sqrt": Op.FSQRT, "floor": Op.FFLOOR,
    "to_float": Op.TO_FLOAT, "to_int": Op.TO_INT,
}  # fmt: skip
_FLOAT_RELATIONS = {
    "eq": Op.FEQ, "ne": Op.FEQ, "lt": Op.FLT, "gt": Op.FLT, "lte": Op.FLE, "gte": Op.FLE,
}  # fmt: skip

NOT_NIL = Check("ne", library.NIL_DEREFERENCE)
NOT_ZERO = Check("ne", library.DIVISION_BY_ZERO)
IN_BOUNDS = Check("ult", library.OUT_OF_BOUNDS)
_HAS_TYPE = Check("eq", library.FAILED_CAST)
_AT_LEAST = Check("ge", library.INVALID_AMOUNT)
_BELOW = Check("lt", library.INVALID_AMOUNT)

MOST_PHI_OPERANDS = 50_000  # in one function, and more for each of its blocks:
_OPERANDS_PER_BLOCK = 10

_WORD, _REFERENCE, _NONE = Kind.WORD, Kind.REFERENCE, Kind.NONE


def construct(program: lir.Program, *, fixed_roots: bool = False) -> Module:
    first_class = {name: first_class_targets(each) for name, each in program.functions.items()}
    regions = Regions(program, (type_ for types in first_class.values() for type_ in types))
    externs = Externs(program)
    module = Module()
    module.is_open = externs.is_open
    for name, source in program.functions.items():
        if first_class[name]:
            source = split_pointers(source, first_class[name], program.structs)
        translation = partial(_Translation, program, source, regions, externs, fixed_roots)
        try:
            module.functions[name] = translation().run()
        except TooManyPhisError as error:
            module.functions[name] = translation().run(in_arrays=map(str, error.variables))
    module.layouts = [layout for layout, _ in regions.layouts]
    module.global_words = len(regions.globals)
    module.global_references = sum(access.references for access in regions.globals.values())
    return module


class _Translation:
    """The translation of one function."""

    def __init__(
        self,
        program: lir.Program,
        source: lir.Function,
        regions: Regions,
        externs: Externs,
        fixed_roots: bool,
    ) -> None:
        self.program = program
        self.source = source
        self.regions = regions
        self.externs = externs
        self.types = source.parameters | source.locals
        self.kinds = {name: kind_of(type_) for name, type_ in self.types.items()}
        self.has_fixed_roots = fixed_roots
        self.roots = {name: n for n, name in enumerate(source.roots())} if fixed_roots else {}
        self.variables = Variables()
        self.blocks = {label: Block() for label in source.blocks}
        self.block = Block()
        self.all_blocks = [self.block, *self.blocks.values()]
        self.span: Span | None = source.span
        self.places: dict[str, tuple[Access, list[Value]]] = {}  # what inner pointers point to
        self.loaded: dict[str, Value] = {}  # the roots read since the last safepoint or label
        self.elements: dict[str, tuple[str, int]] = {}  # a variable's array and index, if any

    def run(self, in_arrays: Iterable[str] = ()) -> Function:
        source = self.source
        parameters = [
            Value(Op.PARAMETER, self.kinds[name], [], number, source.span)
            for number, name in enumerate(source.parameters)
        ]
        function = Function(source.name, parameters, source.span)
        function.signature = source.signature
        function.result, function.exported = kind_of(source.result), source.exported
        function.blocks = self.all_blocks
        for name, parameter in zip(source.parameters, parameters, strict=True):
            self.write(name, parameter)
        self.move_to_arrays(in_arrays)
        function.fixed_roots = len(self.roots)
        self.jump(lir.Jump(lir.ENTRY))
        for label, block in source.blocks.items():
            self.block = self.blocks[label]
            self.loaded.clear()
            for instruction in (*block.instructions, block.terminator):
                self.span = instruction.span
                _TRANSLATORS[type(instruction)](self, instruction)
        remove_unreachable(function)
        most_operands = MOST_PHI_OPERANDS + _OPERANDS_PER_BLOCK * len(function.blocks)
        self.variables.resolve(function, most_operands)
        return function

    def move_to_arrays(self, names: Iterable[str]) -> None:
        """Give each variable an element, in a new array for its type."""
        by_type: dict[Type, list[str]] = {}
        for name in names:
            by_type.setdefault(self.types[name], []).append(name)
        for number, (type_, group) in enumerate(by_type.items()):
            array = f"array {number}"  # which no variable of LIR can be called
            self.kinds[array] = _REFERENCE
            if self.has_fixed_roots:
                self.roots[array] = len(self.roots)
            size = [constant(len(group))]
            self.write(array, self.safepoint(Op.NEW_ARRAY, _REFERENCE, size, element_of(type_)))
            for index, name in enumerate(group):
                argument = self.read(name) if name in self.source.parameters else None
                self.elements[name] = array, index
                if argument:
                    self.write(name, argument)

    def element(self, name: str) -> tuple[Access, list[Value]]:
        array, index = self.elements[name]
        return self.regions.element(self.types[name]), [self.read(array), constant(index)]

    def emit(self, op: Op, kind: Kind, args: list[Value], aux: AuxValue = None) -> Value:
        value = Value(op, kind, args, aux, self.span)
        self.block.values.append(value)
        return value

    def check(self, check: Check, left: Value, right: Value = ZERO) -> Value:
        self.emit(Op.CHECK, _NONE, [left, right], check)
        return left

    def end(self, op: Op, args: list[Value], aux: AuxValue = None) -> None:
        self.block.terminator = Value(op, _NONE, args, aux, self.span)

    def read(self, name: str) -> Value:
        if name in self.roots:
            if name not in self.loaded:
                self.loaded[name] = self.emit(Op.GET_ROOT, _REFERENCE, [], self.roots[name])
            return self.loaded[name]
        if name in self.elements:
            access, address = self.element(name)
            return self.emit(Op.LOAD, self.kinds[name], address, access)
        if name in self.kinds:
            return self.variables.read(name, self.block, self.kinds[name])
        if name in self.program.functions:
            return literal(Op.FUNCTION, name)
        if name == lir.NULL:
            return ZERO
        routine = library.LIBRARY.get(name)
        return literal(Op.EXTERN, routine.symbol if routine else name)

    def write(self, name: str, value: Value) -> None:
        if name in self.roots:
            self.emit(Op.SET_ROOT, _NONE, [value], self.roots[name])
            self.loaded[name] = value
        elif name in self.elements:
            access, address = self.element(name)
            self.emit(Op.STORE, _NONE, [value, *address], access)
        else:
            self.variables.write(name, self.block, value)

    def safepoint(self, op: Op, kind: Kind, args: list[Value], aux: AuxValue) -> Value:
        self.loaded.clear()
        return self.emit(op, kind, args, aux)

    def inside(self, name: str) -> Type:
        """What a variable points to, or has as elements. For plain nil any type will do."""
        type_ = self.types.get(name)
        if isinstance(type_, Array):
            return type_.element
        return type_.target if isinstance(type_, Pointer) else INT

    def place(self, pointer: str) -> tuple[Access, list[Value]]:
        if pointer in self.places:
            return self.places[pointer]
        return self.regions.single(self.inside(pointer)), [self.check(NOT_NIL, self.read(pointer))]

    def length_of(self, array: str) -> Value:
        checked = self.check(NOT_NIL, self.read(array))
        return self.emit(Op.LENGTH, _WORD, [checked], element_of(self.inside(array)))

    def const(self, const: lir.Const) -> None:
        self.write(const.target, constant(const.value))

    def float_const(self, const: lir.FloatConst) -> None:
        self.write(const.target, float_constant(const.value))

    def data(self, data: lir.Data) -> None:
        self.write(data.target, literal(Op.DATA, data.content))

    def copy(self, copy: lir.Copy) -> None:
        self.write(copy.target, self.read(copy.source))

    def arith(self, arith: lir.Arith) -> None:
        args = [self.read(arith.left), self.read(arith.right)]
        kind = self.kinds[arith.target]
        op = Op["F" * (kind is Kind.FLOAT) + arith.operator.upper()]
        if op in DIVISIONS:
            self.check(NOT_ZERO, args[1])
        self.write(arith.target, self.emit(op, kind, args))

    def unary(self, unary: lir.Unary) -> None:
        op, kind = _UNARY[unary.operator], self.kinds[unary.target]
        self.write(unary.target, self.emit(op, kind, [self.read(unary.operand)]))

    def cmp(self, cmp: lir.Cmp) -> None:
        args, relation = [self.read(cmp.left), self.read(cmp.right)], cmp.relation
        if args[0].kind is Kind.FLOAT:
            ordered = args[::-1] if relation in ("gt", "gte") else args
            result = self.emit(_FLOAT_RELATIONS[relation], _WORD, ordered)
            if relation == "ne":
                result = self.emit(Op.COMPARE, _WORD, [result, ZERO], "eq")
        else:
            result = self.emit(Op.COMPARE, _WORD, args, _RELATIONS.get(relation, relation))
        self.write(cmp.target, result)

    def headers(self, test: lir.IsType | lir.Cast) -> list[Value]:
        """The one that an object has, and the one that a test asks for."""
        wanted = self.regions.record(parts_of(test.type)[0])[0].header
        return [self.emit(Op.TYPE_OF, _WORD, [self.read(test.source)]), constant(wanted)]

    def is_type(self, test: lir.IsType) -> None:
        self.write(test.target, self.emit(Op.COMPARE, _WORD, self.headers(test), "eq"))

    def cast(self, cast: lir.Cast) -> None:
        actual, wanted = self.headers(cast)
        self.check(_HAS_TYPE, actual, wanted)
        self.write(cast.target, self.emit(Op.CAST, _REFERENCE, actual.args.copy(), wanted.number))

    def get_global(self, get: lir.GetGlobal) -> None:
        access = self.regions.globals[get.name]
        self.write(get.target, self.emit(Op.LOAD, self.kinds[get.target], [GLOBALS], access))

    def set_global(self, set_: lir.SetGlobal) -> None:
        access = self.regions.globals[set_.name]
        self.emit(Op.STORE, _NONE, [self.read(set_.value), GLOBALS], access)

    def load(self, load: lir.Load) -> None:
        access, address = self.place(load.pointer)
        self.write(load.target, self.emit(Op.LOAD, self.kinds[load.target], address.copy(), access))

    def store(self, store: lir.Store) -> None:
        access, address = self.place(store.pointer)
        self.emit(Op.STORE, _NONE, [self.read(store.value), *address], access)

    def gfp(self, gfp: lir.Gfp) -> None:
        record = self.check(NOT_NIL, self.read(gfp.pointer))
        self.places[gfp.target] = self.regions.fields(gfp.struct)[gfp.field], [record]

    def gep(self, gep: lir.Gep) -> None:
        address = [self.read(gep.array), self.read(gep.subscript)]
        if gep.checked:
            self.check(IN_BOUNDS, address[1], self.length_of(gep.array))
        self.places[gep.target] = self.regions.element(self.inside(gep.array)), address

    def length(self, length: lir.Length) -> None:
        self.write(length.target, self.length_of(length.array))

    def alloc_single(self, alloc: lir.AllocSingle) -> None:
        allocation, places = self.regions.record(alloc.type)
        fields = self.program.structs[alloc.type.name] if isinstance(alloc.type, Struct) else None
        types = [alloc.type] if fields is None else [fields[name] for name in sorted(fields)]
        record = self.safepoint(Op.NEW, _REFERENCE, [], allocation)
        for access, type_ in zip(places, types, strict=True):
            zero = zero_of(kind_of(type_))
            self.emit(Op.STORE, _NONE, [zero, record], access)
        self.write(alloc.target, record)

    def alloc_array(self, alloc: lir.AllocArray) -> None:
        length = self.read(alloc.length)
        self.check(_AT_LEAST, length, constant(0 if alloc.may_be_empty else 1))
        self.check(_BELOW, length, constant(library.LENGTH_LIMIT))
        array = self.safepoint(Op.NEW_ARRAY, _REFERENCE, [length], element_of(alloc.element))
        self.write(alloc.target, array)

    def call(self, call: lir.Call) -> None:
        result = self.result_of(call)
        if call.target:
            self.write(call.target, result)

    def tail_call(self, call: lir.TailCall) -> None:
        """This stays a call and a return until the pass `lowering`."""
        result = self.result_of(call)
        if result.op is Op.CALL and result.args[0].op is not Op.EXTERN:
            result.aux = result.site._replace(tail=True)
        self.end(Op.RETURN, [result])

    def result_of(self, call: lir.Call | lir.TailCall) -> Value:
        callee = self.read(call.callee)
        if call.callee in self.types or callee is ZERO:
            self.check(NOT_NIL, callee)
            signature = self.inside(call.callee)
            site = self.externs.indirect_call(signature)
        elif callee.op is Op.FUNCTION:
            signature, site = self.program.functions[call.callee].signature, CallSite()
        else:
            signature = self.program.externs[call.callee]
            site = self.externs.direct_call(call.callee)
        if not isinstance(signature, Signature):  # a call of plain nil
            signature = Signature([INT] * len(call.arguments), self.source.result)
        arguments = map(self.extended, map(self.read, call.arguments), signature.parameters)
        result = self.safepoint(Op.CALL, kind_of(signature.result), [callee, *arguments], site)
        return self.extended(result, signature.result)

    def extended(self, value: Value, type_: Type) -> Value:
        """C's int is the low half of a word, whose sign some machines expect in the high half."""
        for op in (Op.SHL, Op.SAR) if type_ is INT32 else ():
            value = self.emit(op, _WORD, [value, constant(32)])
        return value

    def jump(self, goto: lir.Jump) -> None:
        self.block.terminator = jump(self.span)
        add_edge(self.block, self.blocks[goto.label])

    def branch(self, branch: lir.Branch) -> None:
        if branch.if_true == branch.if_false:
            self.jump(lir.Jump(branch.if_true))
            return
        guard = self.read(branch.guard)
        if guard.op is Op.COMPARE and guard is self.block.values[-1]:
            self.end(Op.BRANCH, guard.args.copy(), guard.relation)
        else:
            self.end(Op.BRANCH, [guard, ZERO], "ne")
        add_edge(self.block, self.blocks[branch.if_true])
        add_edge(self.block, self.blocks[branch.if_false])

    def switch(self, switch: lir.Switch) -> None:
        """A chain of tests. Every pass understands it, and the back end makes a search of it."""
        subject, block = self.read(switch.value), self.block
        for number, label in switch.cases:
            block.terminator = branch("eq", subject, constant(number), self.span)
            self.all_blocks.append(following := Block())
            add_edge(block, self.blocks[label])
            add_edge(block, following)
            block = following
        block.terminator = jump(self.span)
        add_edge(block, self.blocks[switch.default])

    def ret(self, ret: lir.Ret) -> None:
        self.end(Op.RETURN, [ZERO if ret.value is None else self.read(ret.value)])

    def panic(self, panic: lir.Panic) -> None:
        self.end(Op.PANIC, [], panic.message)

    def panic_with(self, panic: lir.PanicWith) -> None:
        self.end(Op.PANIC, [self.read(panic.text)], "")


# Each instruction of LIR is translated by the method of its name: `AllocArray` by `alloc_array`.
_TRANSLATORS: dict[type, Callable[[_Translation, Any], None]] = {
    type_: getattr(_Translation, re.sub(r"\B([A-Z])", r"_\1", type_.__name__).lower())
    for type_ in get_args(lir.Instruction) + get_args(lir.Terminator)
}
