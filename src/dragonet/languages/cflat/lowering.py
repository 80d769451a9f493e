"""From a checked syntax tree to LIR, by syntax-directed translation to three-address code.

Each expression becomes instructions and an operand that holds its value. The order in which labels
and temporaries are taken is the course's, so that the listings are the same. That is why this
module writes instructions itself, where another front end would use `lir.Builder`.
"""

from typing import NamedTuple

from dragonet import Span, Walk, walk
from dragonet.languages.cflat import syntax
from dragonet.languages.cflat.syntax import Expression, Function, Name, Program, Statement
from dragonet.languages.cflat.temporaries import Temporaries
from dragonet.lir import INT, Array, Pointer, Signature, Struct, Type
from dragonet.lir import model as lir


def lower_program(tree: Program) -> lir.Program:
    program = lir.Program()
    for struct in tree.structs:
        program.structs[struct.name.text] = _types(struct.fields)
        program.struct_spans[struct.name.text] = struct.name.span
    global_types: dict[str, Type] = {f.name.text: Pointer(f.signature) for f in tree.functions}
    for name, annotation, _ in tree.externs:
        assert isinstance(annotation.type, Signature)
        program.externs[name.text] = annotation.type
        program.extern_spans[name.text] = name.span
        global_types[name.text] = Pointer(annotation.type)
    for function in tree.functions:
        lowering = _Lowering(function, program, global_types)
        program.functions[function.name.text] = lowering.finish(function.body)
    return program


def _types(declarations: list[syntax.Declaration]) -> dict[str, Type]:
    return {declaration.name.text: declaration.annotation.type for declaration in declarations}


class _Loop(NamedTuple):
    head: str
    end: str


class _Lowering:
    def __init__(self, function: Function, program: lir.Program, globals_: dict[str, Type]) -> None:
        name, parameters, result, locals_, _, _ = function
        self.function = lir.Function(
            name.text, _types(parameters), result.type, _types(locals_), span=name.span
        )
        self.structs = program.structs
        self.global_types = globals_
        self.variables = Temporaries(self.function.locals)
        self.labels = 0
        self.label: str | None = lir.ENTRY  # None after a terminator, where code is dead
        self.instructions: list[lir.Instruction] = []

    def finish(self, body: list[Statement]) -> lir.Function:
        walk(self.block(body, None))
        blocks = self.function.blocks
        blocks[lir.ENTRY].instructions[:0] = self.variables.definitions()
        reached = set(self.function.reverse_postorder())
        self.function.blocks = {label: blocks[label] for label in blocks if label in reached}
        return self.function

    # Blocks

    def new_labels(self, count: int) -> list[str]:
        self.labels += count
        return [f"lbl{number + 1}" for number in range(self.labels - count, self.labels)]

    def terminate(self, terminator: lir.Terminator, next_label: str | None = None) -> None:
        if self.label is not None:
            self.function.blocks[self.label] = lir.Block(self.instructions, terminator)
        self.label, self.instructions = next_label, []

    def emit(self, instruction: lir.Instruction, *used: str) -> None:
        self.instructions.append(instruction)
        self.variables.release(*used)

    def branch(self, guard: Expression, if_true: str, if_false: str) -> Walk[None]:
        """Test `guard`, and go on at `if_true`."""
        operand = yield self.value(guard)
        self.terminate(lir.Branch(operand, if_true, if_false, guard.span), if_true)
        self.variables.release(operand)

    # Statements

    def block(self, statements: list[Statement], loop: _Loop | None) -> Walk[None]:
        for s in statements:
            match s:
                case syntax.Assign():
                    yield from self.assign(s)
                case syntax.Call():
                    yield from self.call(s, for_value=False)
                case syntax.If():
                    yield from self.if_(s, loop)
                case syntax.While():
                    yield from self.while_(s)
                case syntax.Return():
                    operand = yield self.value(s.value)
                    self.terminate(lir.Ret(operand, s.span))
                    self.variables.release(operand)
                case syntax.Break() if loop:
                    self.terminate(lir.Jump(loop.end, s.span))
                case syntax.Continue() if loop:
                    self.terminate(lir.Jump(loop.head, s.span))

    def assign(self, s: syntax.Assign) -> Walk[None]:
        operand = yield self.value(s.value)
        if isinstance(s.place, Name):
            self.emit(lir.Copy(s.place.text, operand, s.span), operand)
        else:
            address = yield from self.address(s.place)
            self.emit(lir.Store(address, operand, s.place.span), operand, address)

    def if_(self, s: syntax.If, loop: _Loop | None) -> Walk[None]:
        then, otherwise, end = self.new_labels(3)
        yield from self.branch(s.guard, then, otherwise)
        yield self.block(s.then, loop)
        self.terminate(lir.Jump(end, s.span), otherwise)
        yield self.block(s.otherwise, loop)
        self.terminate(lir.Jump(end, s.span), end)

    def while_(self, s: syntax.While) -> Walk[None]:
        head, body, end = self.new_labels(3)
        self.terminate(lir.Jump(head, s.span), head)
        yield from self.branch(s.guard, body, end)
        yield self.block(s.body, _Loop(head, end))
        self.terminate(lir.Jump(head, s.span), end)

    # Expressions

    def value(self, e: Expression) -> Walk[str]:
        match e:
            case Name():
                return e.text
            case syntax.Number():
                return self.variables.constant(e.value, e.span)
            case syntax.Binary() if e.operator == "and":
                choice = syntax.Select(e.left, e.right, syntax.Number(0, e.span), e.span)
                return (yield from self.select(choice))
            case syntax.Binary() if e.operator == "or":
                return (yield from self.or_(e))
            case syntax.Binary():
                return (yield from self.binary(e))
            case syntax.Element() | syntax.Field() | syntax.Dereference():
                return (yield from self.load(e))
            case syntax.Call():
                return (yield from self.call(e, for_value=True))
            case syntax.Nil():
                return lir.NULL
            case syntax.Unary() if e.operator == "not":
                is_zero = syntax.Binary("==", e.operand, syntax.Number(0, e.span), e.span)
                return (yield from self.binary(is_zero))
            case syntax.Unary():
                return (yield from self.negation(e))
            case syntax.Select():
                return (yield from self.select(e))
            case syntax.New():
                result = self.variables.temporary(Pointer(e.target.type))
                self.emit(lir.AllocSingle(result, e.target.type, e.span))
                return result
            case syntax.NewArray():
                result = self.variables.temporary(Array(e.element.type))
                length = yield self.value(e.length)
                self.emit(lir.AllocArray(result, length, e.element.type, span=e.span), length)
                return result

    def binary(self, e: syntax.Binary) -> Walk[str]:
        left = yield self.value(e.left)
        right = yield self.value(e.right)
        result = self.variables.temporary(INT)
        if e.operator in lir.OPERATORS:
            self.emit(lir.Arith(result, lir.OPERATORS[e.operator], left, right, e.span))
        else:
            self.emit(lir.Cmp(result, lir.RELATIONS[e.operator], left, right, e.span))
        self.variables.release(left, right)
        return result

    def negation(self, e: syntax.Unary) -> Walk[str]:
        if isinstance(e.operand, syntax.Number):
            return self.variables.constant(-e.operand.value, e.span)
        result = self.variables.temporary(INT)
        operand = yield self.value(e.operand)
        zero = self.variables.constant(0, e.span)
        self.emit(lir.Arith(result, "sub", zero, operand, e.span), operand)
        return result

    def or_(self, e: syntax.Binary) -> Walk[str]:
        otherwise, end = self.new_labels(2)
        left = yield self.value(e.left)
        result = self.variables.temporary(INT)
        self.emit(lir.Copy(result, left, e.span), left)
        self.terminate(lir.Branch(result, end, otherwise, e.span), otherwise)
        right = yield self.value(e.right)
        self.emit(lir.Copy(result, right, e.span), right)
        self.terminate(lir.Jump(end, e.span), end)
        return result

    def select(self, e: syntax.Select) -> Walk[str]:
        then, otherwise, end = self.new_labels(3)
        yield from self.branch(e.guard, then, otherwise)
        result = lir.NULL
        nil_arms: list[tuple[list[lir.Instruction], Span]] = []
        for arm, next_label in ((e.if_true, otherwise), (e.if_false, end)):
            operand = yield self.value(arm)
            if operand == lir.NULL:
                nil_arms.append((self.instructions, arm.span))
            else:
                if result == lir.NULL:
                    result = self.variables.temporary(self.type_of(operand))
                self.emit(lir.Copy(result, operand, arm.span), operand)
            self.terminate(lir.Jump(end, e.span), next_label)
        # A nil arm is finished last, since only the other arm tells the type of the result.
        if result != lir.NULL:
            for instructions, span in nil_arms:
                instructions.append(lir.Copy(result, lir.NULL, span))
        return result

    def call(self, e: syntax.Call, for_value: bool) -> Walk[str]:
        arguments = []
        for argument in reversed(e.arguments):
            arguments.append((yield self.value(argument)))
        callee = yield self.value(e.callee)
        signature = self.target_of(callee)
        assert isinstance(signature, Signature)
        result = self.variables.temporary(signature.result) if for_value else None
        self.emit(lir.Call(result, callee, tuple(reversed(arguments)), e.span), *arguments, callee)
        return result or lir.NULL

    def load(self, e: syntax.Element | syntax.Field | syntax.Dereference) -> Walk[str]:
        address: str = yield from self.address(e)
        target = self.target_of(address)
        if isinstance(target, Signature):
            return address  # a function is known only by its pointer
        result = self.variables.temporary(target)
        self.emit(lir.Load(result, address, e.span), address)
        return result

    def address(self, e: syntax.Element | syntax.Field | syntax.Dereference) -> Walk[str]:
        if isinstance(e, syntax.Element):
            array = yield self.value(e.array)
            subscript = yield self.value(e.subscript)
            result = self.variables.inner_pointer(self.target_of(array))
            self.emit(lir.Gep(result, array, subscript, True, e.span), array, subscript)
            return result
        pointer: str = yield self.value(e.pointer)
        if isinstance(e, syntax.Dereference):
            return pointer
        struct = self.target_of(pointer)
        assert isinstance(struct, Struct)
        result = self.variables.inner_pointer(self.structs[struct.name][e.name.text])
        self.emit(lir.Gfp(result, pointer, struct.name, e.name.text, e.span), pointer)
        return result

    def type_of(self, operand: str) -> Type:
        local = self.function.locals.get(operand) or self.function.parameters.get(operand)
        return local or self.global_types[operand]

    def target_of(self, operand: str) -> Type:
        """The type of what a pointer points at, or of an array's elements."""
        type_ = self.type_of(operand)
        assert isinstance(type_, Pointer | Array)
        return type_.target if isinstance(type_, Pointer) else type_.element
