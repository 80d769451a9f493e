"""SSA form into LLVM IR, one operation at a time.

LLVM trusts what it is told, so it is told little. Arithmetic has no `nsw` or `nuw`, as it wraps.
An address has no `inbounds`, as a constant may have moved from its index to its offset. No load
is invariant, as the collector reuses memory. The one claim about memory is that regions never
overlap. A word passes to another region only inside the runtime, which LLVM takes to write all.
"""

from dragonet.codegen.llvm.arithmetic import CHECKED, INTRINSICS, PATTERNS
from dragonet.codegen.llvm.body import Body
from dragonet.codegen.llvm.debugging import DebugInfo
from dragonet.codegen.llvm.frame import LOCAL, Frame
from dragonet.codegen.llvm.prototypes import natural, type_of
from dragonet.codegen.llvm.roots import is_safepoint
from dragonet.codegen.llvm.symbols import Symbols, function_name, globals_type
from dragonet.codegen.machine.symbols import exported_names
from dragonet.lir.library import INTEGER_OVERFLOW, STACK_OVERFLOW
from dragonet.lir.model import MAIN
from dragonet.optimizer.analysis.loops import loop_nest
from dragonet.optimizer.ir.cfg import phi_positions, reverse_postorder
from dragonet.optimizer.ir.layout import HEADER_OFFSET, WORD, Element, Layout
from dragonet.optimizer.ir.model import Block, Function, Kind, Module, Op, Value
from dragonet.optimizer.ir.operations import LITERALS

_HEADERS, _ALLOCATOR, _STACK_LIMIT = "(headers)", "(allocator)", "(stack limit)"
# LLVM's passes and its allocator take more than linear time. In a function beyond these
# bounds the passes are turned off, and each value lies in memory, which spares the allocator.
_MOST_VALUES, _DEEPEST_LOOP = 3_000, 50

_PREAMBLE = """\
source_filename = "program.ll"
%layout = type { i32, i32, i32* }
@dragonet_heap = external global [2 x i64]
@dragonet_shadow_stack = external global i64
@dragonet_stack_limit = external global i64
declare i1 @llvm.expect.i1(i1, i1)
"""


def to_llvm(module: Module, level: int, debug: bool = False, shared: bool = False) -> str:
    symbols = Symbols(module)
    entries = exported_names(module) if shared else [MAIN] * (MAIN in module.functions)
    start = module.functions[entries[0]].span if debug and entries else None
    info = DebugInfo(symbols, start.source.name) if start else None
    functions = [_Translation(f, symbols, level, info).text() for f in module.functions.values()]
    if shared:
        items = ", ".join(f"i64 {symbols.function_address(name)}" for name in entries)
        functions.append(f"@dragonet_exports = constant [{len(entries)} x i64] [{items}]")
    elif entries:
        functions.insert(0, _entry(symbols))
    used = {value.op for function in module.functions.values() for value in function.contents()}
    intrinsics = [f"declare {heading}" for op, heading in INTRINSICS.items() if op in used]
    tables = [*_layouts(module.layouts), *_globals(module)]
    return "\n".join([_PREAMBLE, *functions, *tables, *intrinsics, *symbols.lines, ""])


def _entry(symbols: Symbols) -> str:
    body, type_ = Body(symbols), symbols.padding.prototype(Kind.WORD, [])
    status = body.call(function_name(MAIN), type_, ["undef"] * len(type_.parameters))
    body.do(f"ret i64 {status}")
    return "\n".join(["define i64 @dragonet_main() {", *body.finish(), "}\n"])


def _globals(module: Module) -> list[str]:
    return [
        f"@dragonet_globals = global {globals_type(module)} zeroinitializer",
        f"@dragonet_global_references = constant i64 {module.global_references}",
    ]


def _layouts(layouts: list[Layout]) -> list[str]:
    lines, entries = [], []
    for number, (fields, references) in enumerate(layouts):
        name, type_ = f"@references.{number}", f"[{len(references)} x i32]"
        items = ", ".join(f"i32 {field}" for field in references)
        lines.append(f"{name} = private constant {type_} [{items}]")
        first = f"i32* bitcast ({type_}* {name} to i32*)"
        entries.append(f"%layout {{ i32 {fields}, i32 {len(references)}, {first} }}")
    lines.append(f"@dragonet_layouts = constant [{len(entries)} x %layout] [{', '.join(entries)}]")
    return lines


class _Translation:
    def __init__(
        self, function: Function, symbols: Symbols, level: int, info: DebugInfo | None
    ) -> None:
        self._function = function
        self._symbols = symbols
        self._info = info
        self._subprogram = info.subprogram(function) if info else ""
        self._body = Body(symbols)
        # The collector's log at -O0 counts frames that have no roots, too.
        self._frame = Frame(function, self._body, always_linked=level == 0)
        values = function.contents()
        depth = max((loop.depth for loop in loop_nest(function).loops), default=0)
        self._is_huge = len(values) > _MOST_VALUES or depth > _DEEPEST_LOOP
        if self._is_huge and level > 0:
            self._frame.give_homes([value for value in values if value.kind is not Kind.NONE])
        self._names: dict[Value, str] = {}
        self._labels = {block: f"b{number}" for number, block in enumerate(function.blocks)}
        # Checks split blocks, so a phi takes its value through a variable, not by naming them.
        phis = [phi for block in function.blocks for phi in block.phis]
        self._phi_variables = {p: self._body.compute(f"alloca {type_of(p.kind)}") for p in phis}
        self._positions = phi_positions(function)

    def text(self) -> str:
        function, body = self._function, self._body
        names = [f"%p{number}" for number in range(len(function.parameters))]
        for parameter, name in zip(function.parameters, names, strict=True):
            self._define(parameter, name)
        if any(value.op is Op.CALL for block in function.blocks for value in block.values):
            limit = body.load("@dragonet_stack_limit", _STACK_LIMIT)
            has_room = body.compare("ugt", self._frame.address, limit)
            body.check(has_room, STACK_OVERFLOW, function.span)
        body.do("br label %b0")
        for block in reverse_postorder(function):
            self._block(block)
        padding = self._symbols.padding
        type_ = padding.prototype(function.result, function.parameters)
        arranged = padding.arranged(function.parameters, names)
        parameters = type_.listed([name or body.fresh("%unused") for name in arranged])
        symbol = function_name(function.name)
        heading = [f"define internal {type_.result} {symbol}({parameters}) nounwind"]
        if self._is_huge:
            heading.append("noinline optnone")
        if self._info:
            heading.append(f"uwtable !dbg {self._subprogram}")
        return "\n".join([" ".join([*heading, "{"]), *body.finish(), "}\n"])

    def _locate(self, value: Value) -> None:
        """What follows comes from this value's line."""
        if self._info and (value.span or not self._body.location):
            self._body.location = f", !dbg {self._info.location(value.span, self._subprogram)}"

    def _block(self, block: Block) -> None:
        body = self._body
        body.label(self._labels[block])
        for phi in block.phis:
            self._define(phi, body.load(self._phi_variables[phi], LOCAL, type_of(phi.kind)))
        for value in block.values:
            self._locate(value)
            if result := self._operation(value, self._operands(value)):
                self._define(value, result)
        self._locate(block.terminator)
        for successor in block.successors:
            for phi in successor.phis:
                argument = phi.args[self._positions[block, successor]]
                body.store(self._use(argument), self._phi_variables[phi], LOCAL, type_of(phi.kind))
        self._terminator(block.terminator, [self._labels[s] for s in block.successors])

    def _define(self, value: Value, name: str) -> None:
        if home := self._frame.home(value):
            self._body.store(name, home, LOCAL, type_of(value.kind))
        else:
            self._names[value] = name

    def _operands(self, value: Value) -> list[str]:
        """An extern that is called is left to `_call`, which declares it with its real type."""
        if value.op in (Op.CALL, Op.TAIL_CALL) and value.args[0].op is Op.EXTERN:
            return ["", *map(self._use, value.args[1:])]
        return [self._use(argument) for argument in value.args]

    def _use(self, value: Value) -> str:
        if value.op in LITERALS:
            return self._symbols.operand(value)
        home = self._frame.home(value)
        return self._body.load(home, LOCAL, type_of(value.kind)) if home else self._names[value]

    def _operation(self, value: Value, args: list[str]) -> str | None:
        body = self._body
        match value.op:
            case Op.COPY:
                return args[0]
            case Op.COMPARE:
                return body.compute(f"zext i1 {body.compare(value.relation, *args)} to i64")
            case Op.SELECT:
                condition = body.compare(value.relation, *args[:2])
                arms = natural(value.kind, value.args[2:]).listed(args[2:])
                return body.compute(f"select i1 {condition}, {arms}")
            case Op.LOAD:
                item = _item_type(value)
                return body.load(self._place(value, *args), value.access.region, item)
            case Op.STORE:
                item = _item_type(value)
                body.store(args[0], self._place(value, *args[1:]), value.access.region, item)
            case Op.LENGTH | Op.HEADER:
                header = body.load(body.pointer(args[0], HEADER_OFFSET), _HEADERS)
                is_whole = value.op is Op.HEADER or value.element is Element.WORD
                return header if is_whole else body.compute(f"and i64 {header}, {2**32 - 1}")
            case Op.CHECK:
                condition = body.compare(value.check.relation, *args)
                body.check(condition, value.check.message, value.span)
            case Op.CHECKED_ADD | Op.CHECKED_SUB | Op.CHECKED_MUL:
                return self._checked(value, *args)
            case Op.GET_ROOT:
                return body.load(self._frame.root(value.number), LOCAL)
            case Op.SET_ROOT:
                body.store(args[0], self._frame.root(value.number), LOCAL)
            case Op.NEW:
                return self._bump(value)
            case Op.NEW_ARRAY:
                return self._allocate(value, "dragonet_new_array", str(value.element.value), *args)
            case Op.CALL if is_safepoint(value):
                with self._frame.linked(value):
                    return self._call(value, value.kind, args)
            case Op.CALL:
                return self._call(value, value.kind, args)
            case _:
                for instruction in PATTERNS[value.op].split("; "):
                    args.append(body.compute(instruction.format(*args)))
                return args[-1]
        return None

    def _terminator(self, value: Value, labels: list[str]) -> None:
        body, args = self._body, self._operands(value)
        result = self._function.result
        match value.op:
            case Op.JUMP:
                body.do(f"br label %{labels[0]}")
            case Op.BRANCH:
                condition = body.compare(value.relation, *args)
                body.do(f"br i1 {condition}, label %{labels[0]}, label %{labels[1]}")
            case Op.RETURN:
                body.do(f"ret {type_of(result)} {args[0]}")
            case Op.TAIL_CALL:
                # No tail call reaches a function that does not fit, so its frames cannot pile up.
                must = value.site.tail and self._symbols.padding.fits(self._function.parameters)
                returned = self._call(value, result, args, "musttail" if must else "tail")
                body.do(f"ret {type_of(result)} {returned}")
            case Op.PANIC if args:
                args.append(self._symbols.position(value.span))
                body.call_runtime("dragonet_panic_bytes", args, "cold noreturn")
                body.do("unreachable")
            case _:
                body.do(f"br label %{body.panic(value.message, value.span)}")

    def _place(self, value: Value, base: str, index: str | None = None) -> str:
        return self._body.pointer(base, value.access.offset, index, _item_type(value))

    def _checked(self, value: Value, a: str, b: str) -> str:
        body = self._body
        pair = body.compute(f"call {{ i64, i1 }} {CHECKED[value.op]}(i64 {a}, i64 {b})")
        result, overflow = (body.compute(f"extractvalue {{ i64, i1 }} {pair}, {n}") for n in (0, 1))
        body.check(body.compute(f"xor i1 {overflow}, true"), INTEGER_OVERFLOW, value.span)
        return result

    def _call(self, call: Value, result: Kind, args: list[str], marker: str = "") -> str:
        (callee, *arguments), (address, *operands) = call.args, args
        padding, type_ = self._symbols.padding, natural(result, arguments)
        # Only a variadic call tells a C function, which may be one, where its floats are.
        variadic = call.site.foreign and not marker and "double" in type_.parameters
        if callee.op is not Op.EXTERN:
            type_ = padding.prototype(result, arguments)
            operands = [operand or "undef" for operand in padding.arranged(arguments, operands)]
        if callee.op is Op.FUNCTION:
            return self._body.call(function_name(callee.name), type_, operands, marker)
        type_ = type_._replace(variadic=variadic)
        if callee.op is Op.EXTERN:
            pointer = self._symbols.extern(callee.name, type_)
        else:
            pointer = self._body.compute(f"inttoptr i64 {address} to {type_}*")
        return self._body.call(pointer, type_, operands, marker)

    def _bump(self, new: Value) -> str:
        body, (header, words) = self._body, new.allocation
        fast, slow, done = (body.fresh(stem) for stem in ("bump", "collect", "allocated"))
        next_, limit = (
            f"getelementptr ([2 x i64], [2 x i64]* @dragonet_heap, i64 0, i64 {n})" for n in (0, 1)
        )
        start = body.load(next_, _ALLOCATOR)
        end = body.compute(f"add i64 {start}, {words * WORD}")
        fits = body.compare("ule", end, body.load(limit, _ALLOCATOR))
        likely = body.compute(f"call i1 @llvm.expect.i1(i1 {fits}, i1 true)")
        body.do(f"br i1 {likely}, label %{fast}, label %{slow}")
        body.label(fast)
        body.store(end, next_, _ALLOCATOR)
        body.store(str(header), body.pointer(start, 0), _HEADERS)
        bumped = body.compute(f"add i64 {start}, {WORD}")
        body.do(f"br label %{done}")
        body.label(slow)
        collected = self._allocate(new, "dragonet_new", str(header), str(words))
        body.do(f"br label %{done}")
        body.label(done)
        return body.compute(f"phi i64 [{bumped}, %{fast}], [{collected}, %{slow}]")

    def _allocate(self, value: Value, routine: str, header: str, size: str) -> str:
        arguments = [header, size, self._symbols.position(value.span)]
        with self._frame.linked(value):
            return self._body.call_runtime(routine, arguments)


def _item_type(access: Value) -> str:
    """Of what a load or a store moves."""
    moved = access.args[0] if access.op is Op.STORE else access
    return type_of(moved.kind) if access.access.width == WORD else "i8"
