"""What C callers see of a library: a header, and the functions that it declares.

Each is a wrapper that packs its arguments for the runtime, with `runtime/c/wrappers.h`.
"""

import ctypes
import os
import re
from contextlib import suppress
from functools import cache
from string import Template

from dragonet.driver.embedding.exports import Exports, parameter_names, reached
from dragonet.lir.library import LIBRARY, MATHS
from dragonet.lir.model import Call, Function, Gfp, Program, Store, TailCall
from dragonet.lir.types import BYTE, FLOAT, INT, VOID, Array, Pointer, Type
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import CompileError
from dragonet.text.reading import read_bytes

_TYPES: dict[Type, str] = {INT: "int64_t", FLOAT: "double", BYTE: "uint8_t", VOID: "void"}
_MARK = "/* Made by Dragonet."

# The keywords of C and C++, and the lower-case macros of their compilers and headers.
_KEYWORDS = """alignas alignof alloca and and_eq asm assert auto bitand bitor bool break case catch
    char class co_await co_return co_yield compl complex concept const const_cast consteval
    constexpr constinit continue decltype default delete do double dynamic_cast else enum errno
    explicit export extern false float for fpclassify friend goto i386 if inline int isfinite
    isnormal linux long main mutable namespace new noexcept noreturn not not_eq nullptr offsetof
    operator or or_eq private protected public register reinterpret_cast requires restrict return
    short signbit signed sizeof static static_assert static_cast std stderr stdin stdout struct
    switch template this thread_local throw true try typedef typeid typename typeof typeof_unqual
    union unix unreachable unsigned using virtual void volatile while xor xor_eq EOF NULL"""
_RESERVED = re.compile(
    "|".join(_KEYWORDS.split()) + r"|_[_A-Z]\w*|\w+_t|[A-Z0-9_]+_(MIN|MAX|WIDTH|C)|dragonet_\w*"
)


class Interface:
    def __init__(self, program: Program, exports: Exports, stem: str) -> None:
        self._program, self._exports = program, exports
        prefix = re.sub(r"[^A-Za-z0-9]+", "_", stem).strip("_")
        self._prefix = prefix if prefix[:1].isalpha() else f"lib{prefix}"
        self._last_panic = f"{self._prefix}_last_panic"
        self._names: dict[str, str] = {}
        self.warnings: list[Diagnostic] = []
        taken = {self._last_panic, *program.externs}
        for function in exports.functions:
            name = function.name
            if "." in name or name in taken or _RESERVED.fullmatch(name) or _is_in_c_library(name):
                name = f"{self._prefix}_{name.replace('.', '_')}"
                while name in taken or name in program.functions:
                    name += "_"
                message = f"'{function.name}' is exported as '{name}': C cannot use its own name"
                self.warnings.append(Diagnostic(message, function.span, severity="warning"))
            self._names[function.name] = name
            taken.add(name)

    def symbols(self) -> list[str]:
        return [*self._names.values(), self._last_panic]

    def header(self) -> str:
        lines = []
        for function in self._exports.functions:
            lines.append(f"{self._heading(function, self._names[function.name], readable=True)};")
        lines += (f"/* {reason}. */" for reason in self._exports.left_out.values())
        skeleton = read_bytes(os.path.join(os.path.dirname(__file__), "skeleton.h")).decode()
        return Template(skeleton).substitute(prefix=self._prefix, functions="\n".join(lines))

    def wrappers(self) -> str:
        """Assembler labels give the names, so that none can clash with one of the runtime's."""
        lines = [
            '#include "wrappers.h"',
            f'const struct panic *get_panic(void) __asm__("{self._last_panic}");',
            "const struct panic *get_panic(void) { return last_panic(); }",
        ]
        for number, function in enumerate(self._exports.functions):
            heading = self._heading(function, f"wrapper{number}", readable=False)
            lines += (f'{heading} __asm__("{self._names[function.name]}");', f"{heading} {{")
            lines += (*_body(function, number), "}")
        return "\n".join([*lines, ""])

    def _heading(self, function: Function, name: str, readable: bool) -> str:
        names = (
            parameter_names(function)
            if readable
            else map("a{}".format, range(len(function.parameters)))
        )
        declared: dict[str, str] = {}

        def declare(type_text: str, parameter: str) -> None:
            if _RESERVED.fullmatch(parameter):
                parameter = f"the_{parameter}_"
            while parameter in declared:
                parameter += "_"
            declared[parameter] = type_text

        for parameter, type_ in zip(names, function.parameters.values(), strict=True):
            if isinstance(type_, Array):
                const = "" if _may_store(self._program, function, type_.element) else "const "
                item = "void" if type_.element is BYTE else _TYPES[type_.element]
                declare(f"{const}{item} *", parameter)
                declare("size_t ", f"{parameter}_length")
            else:
                declare(f"{_TYPES[type_]} ", parameter)
        if isinstance(function.result, Array):
            declare("size_t *", "result_length")
            result = f"{_TYPES[function.result.element]} *"
        else:
            result = f"{_TYPES[function.result]} "
        listed = ", ".join(type_text + parameter for parameter, type_text in declared.items())
        return f"{result}{name}({listed or 'void'})"


def _body(function: Function, number: int) -> list[str]:
    size = len(function.parameters) or 1
    lines = [
        f"struct array arrays[{size}];",
        f"struct {{ struct call call; union value arguments[{size}]; }} frame;",
        f"frame.call = (struct call){{.function = {number}, .arrays = arrays}};",
    ]
    for place, type_ in enumerate(function.parameters.values()):
        value = f"a{place}"
        if isinstance(type_, Array):
            tag = "BYTE_ARRAY" if type_.element is BYTE else "WORD_ARRAY"
            value = f"add_array(&frame.call, {tag}, {value}, {value}_length)"
        lines.append(f"frame.arguments[{place}].{_member(type_)} = {value};")
    if isinstance(function.result, Array):
        return [*lines, "return call_for_array(&frame.call, result_length);"]
    if function.result is VOID:
        return [*lines, "call_for_value(&frame.call);"]
    return [*lines, f"return call_for_value(&frame.call).{_member(function.result)};"]


def _member(type_: Type) -> str:
    return "real" if type_ is FLOAT else "bits"


def _may_store(program: Program, start: Function, element: Type) -> bool:
    """Whether a call may change any array of these elements. If not, the header says `const`."""
    for name in reached(program, [start]):
        if name in program.externs:
            routine = LIBRARY.get(name)
            if (routine.writes_bytes and element is BYTE) if routine else name not in MATHS:
                return True
            continue
        function = program.functions[name]
        types = function.parameters | function.locals
        steps = [step for block in function.blocks.values() for step in block.steps()]
        not_fields = {getattr(step, "target", None) for step in steps if not isinstance(step, Gfp)}
        for step in steps:
            if isinstance(step, Call | TailCall) and step.callee in types:
                return True
            pointer = step.pointer if isinstance(step, Store) else ""
            if pointer in not_fields and types.get(pointer) is Pointer(element):
                return True
    return False


def _is_in_c_library(name: str) -> bool:
    """An export of such a name would replace C's function for the whole process."""
    with suppress(AttributeError):
        return bool(_c_library()[name])
    return False


@cache
def _c_library() -> ctypes.CDLL:
    try:
        return ctypes.CDLL("libm.so.6")  # which leads to libc too
    except OSError:
        return ctypes.CDLL(None)


def require_replaceable(header: str, library: str) -> None:
    """The header's name is not the user's choice, so it never replaces a file of theirs."""
    if header == library:
        raise CompileError(f"the library cannot be named {library}, as its header is")
    if os.path.exists(header) and read_bytes(header)[: len(_MARK)] not in (b"", _MARK.encode()):
        remedy = "move it, or give the library another name"
        raise CompileError(
            f"the header would replace {header}, which Dragonet did not write", None, remedy
        )
