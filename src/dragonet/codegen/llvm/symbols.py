"""The global names of a module of LLVM IR, each defined when it is first asked for.

Pointers are written with their types, which LLVM 14 needs and later versions still read.
"""

from dragonet.codegen.llvm.prototypes import Padding, Prototype
from dragonet.codegen.machine.symbols import encoded, extern_symbol, function_symbol
from dragonet.lir.arithmetic import unsigned
from dragonet.optimizer.ir.layout import WORD, Element, array_header
from dragonet.optimizer.ir.model import Module, Op, Value
from dragonet.text.source import Span

# LLVM may not take a C function for one that it knows, such as `abs`, with other types.
_C_FUNCTION = "nobuiltin nounwind"


class Symbols:
    def __init__(self, module: Module) -> None:
        self.lines: list[str] = []
        self.padding = Padding(module)
        self._module = module
        self._addresses: dict[tuple[str, str | bytes], str] = {}
        self._externs: dict[str, Prototype] = {}
        self._regions: dict[str, str] = {}
        self._metadata: dict[str, str] = {}

    def operand(self, literal: Value) -> str:
        """A literal as a constant of type i64 or double."""
        match literal.op:
            case Op.CONST:
                return str(literal.number)
            case Op.FCONST:
                return f"0x{unsigned(literal.number):016X}"
            case Op.GLOBALS:
                return _address(globals_type(self._module), "@dragonet_globals")
            case Op.FUNCTION:
                return self.function_address(literal.name)
            case Op.EXTERN:
                # Told of a result, LLVM would take a double from the register of an i64.
                type_ = self._externs.get(literal.name, Prototype("void", ()))
                return _address(str(type_), self.extern(literal.name, type_))
        return self._data(literal.data)

    def function_address(self, name: str) -> str:
        function = self._module.functions[name]
        type_ = self.padding.prototype(function.result, function.parameters)
        return _address(str(type_), function_name(name))

    def extern(self, symbol: str, type_: Prototype, attributes: str = "") -> str:
        """A C function, as a pointer to that type."""
        name = f"@{extern_symbol(symbol)}"
        if symbol not in self._externs:
            self._externs[symbol] = type_
            heading = str(type_).replace(" ", f" {name}", 1)
            self.lines.append(f"declare {heading} {_C_FUNCTION} {attributes}".rstrip())
        declared = self._externs[symbol]
        return name if declared == type_ else f"bitcast ({declared}* {name} to {type_}*)"

    def text(self, text: str) -> str:
        """The address of a C string."""
        if ("text", text) not in self._addresses:
            content = encoded(text) + b"\0"
            name, type_ = f"@text.{len(self._addresses)}", f"[{len(content)} x i8]"
            self.lines.append(f"{name} = private unnamed_addr constant {type_} c{quoted(content)}")
            self._addresses["text", text] = _address(type_, name)
        return self._addresses["text", text]

    def position(self, span: Span | None) -> str:
        return self.text(str(span)) if span else "0"

    def region(self, region: str) -> str:
        """The metadata that tells LLVM's alias analysis that regions never overlap."""
        if region not in self._regions:
            root = self.metadata('!{!"memory"}')
            type_ = self.metadata(f"!{{!{quoted(region)}, {root}, i64 0}}")
            self._regions[region] = "!tbaa " + self.metadata(f"!{{{type_}, {type_}, i64 0}}")
        return self._regions[region]

    def metadata(self, node: str) -> str:
        """The number of a node of metadata."""
        if node not in self._metadata:
            self._metadata[node] = f"!{len(self._metadata)}"
            self.lines.append(f"{self._metadata[node]} = {node}")
        return self._metadata[node]

    def _data(self, content: bytes) -> str:
        if ("data", content) not in self._addresses:
            name, items = f"@data.{len(self._addresses)}", f"[{len(content)} x i8]"
            type_, header = f"{{ i64, {items} }}", array_header(Element.BYTE, len(content))
            value = f"{{ i64 {header}, {items} c{quoted(content)} }}"
            self.lines.append(f"{name} = private global {type_} {value}, align {WORD}")
            first = f"getelementptr ({type_}, {type_}* {name}, i64 0, i32 1)"
            self._addresses["data", content] = _address(items, first)
        return self._addresses["data", content]


def function_name(name: str) -> str:
    return f"@{function_symbol(name)}"


def globals_type(module: Module) -> str:
    return f"[{module.global_words} x i64]"


def _address(type_: str, pointer: str) -> str:
    return f"ptrtoint ({type_}* {pointer} to i64)"


def quoted(content: str | bytes) -> str:
    if isinstance(content, str):
        content = encoded(content)
    plain = (chr(b) if 32 <= b < 127 and b not in b'"\\' else f"\\{b:02X}" for b in content)
    return f'"{"".join(plain)}"'
