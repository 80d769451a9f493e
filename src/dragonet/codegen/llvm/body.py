"""The text of one LLVM function as it is written: instructions, labels, memory and panics."""

from dragonet.codegen.llvm.prototypes import Prototype
from dragonet.codegen.llvm.symbols import Symbols
from dragonet.optimizer.ir.model import Relation
from dragonet.text.source import Span

_PREDICATES = {"lt": "slt", "le": "sle", "gt": "sgt", "ge": "sge"}


class Body:
    """Every operand is a double or an i64, as addresses are."""

    def __init__(self, symbols: Symbols) -> None:
        self.symbols = symbols
        self.location = ""  # with `-g`, what follows each instruction
        self._lines: list[str] = []
        self._panics: dict[tuple[str, str, str], str] = {}
        self._names = 0

    def fresh(self, stem: str) -> str:
        self._names += 1
        return f"{stem}{self._names}"

    def do(self, instruction: str) -> None:
        self._lines.append(f"  {instruction}{self.location}")

    def compute(self, instruction: str) -> str:
        name = self.fresh("%v")
        self.do(f"{name} = {instruction}")
        return name

    def label(self, name: str) -> None:
        self._lines.append(f"{name}:")

    def compare(self, relation: Relation, a: str, b: str) -> str:
        return self.compute(f"icmp {_PREDICATES.get(relation, relation)} i64 {a}, {b}")

    def pointer(self, base: str, offset: int, index: str | None = None, type_: str = "i64") -> str:
        """The pointer to the `type_` at `offset` bytes and `index` items from `base`."""
        pointer = self.compute(f"inttoptr i64 {base} to i8*")
        if offset:
            pointer = self.compute(f"getelementptr i8, i8* {pointer}, i64 {offset}")
        if type_ != "i8":
            pointer = self.compute(f"bitcast i8* {pointer} to {type_}*")
        if index:
            pointer = self.compute(f"getelementptr {type_}, {type_}* {pointer}, i64 {index}")
        return pointer

    def load(self, pointer: str, region: str, type_: str = "i64") -> str:
        value = self.compute(f"load {type_}, {type_}* {pointer}, {self.symbols.region(region)}")
        return value if type_ != "i8" else self.compute(f"zext {type_} {value} to i64")

    def store(self, value: str, pointer: str, region: str, type_: str = "i64") -> None:
        if type_ == "i8":
            value = self.compute(f"trunc i64 {value} to {type_}")
        self.do(f"store {type_} {value}, {type_}* {pointer}, {self.symbols.region(region)}")

    def call(self, callee: str, type_: Prototype, arguments: list[str], marker: str = "") -> str:
        shown = type_ if type_.variadic else type_.result
        return self.compute(f"{marker} call {shown} {callee}({type_.listed(arguments)})".lstrip())

    def call_runtime(self, routine: str, arguments: list[str], attributes: str = "") -> str:
        type_ = Prototype("i64", ("i64",) * len(arguments))
        return self.call(self.symbols.extern(routine, type_, attributes), type_, arguments)

    def check(self, condition: str, message: str, span: Span | None) -> None:
        passed = self.fresh("checked")
        self.do(f"br i1 {condition}, label %{passed}, label %{self.panic(message, span)}")
        self.label(passed)

    def panic(self, message: str, span: Span | None) -> str:
        """The label of a block that panics."""
        details = self.symbols.text(message), self.symbols.position(span), self.location
        return self._panics.setdefault(details, f"panic{len(self._panics)}")

    def finish(self) -> list[str]:
        for (*arguments, location), label in self._panics.items():
            self.location = location
            self.label(label)
            self.call_runtime("dragonet_panic", arguments, "cold noreturn")
            self.do("unreachable")
        return self._lines
