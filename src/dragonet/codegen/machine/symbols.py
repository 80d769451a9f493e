"""The names in an assembly file, and its constant data. No text of a user goes in unescaped."""

import re

from dragonet.optimizer.ir.layout import Element, array_header
from dragonet.optimizer.ir.model import Module
from dragonet.text.errors import CompileError
from dragonet.text.source import Span

_ESCAPES = [
    chr(byte) if 32 <= byte < 127 and chr(byte) not in '"\\' else f"\\{byte:03o}"
    for byte in range(256)
]
# What compiled code and the runtime share, beside the runtime's functions.
_RESERVED = frozenset({
    "dragonet_main", "dragonet_heap", "dragonet_layouts", "dragonet_stack_limit",
    "dragonet_shadow_stack", "dragonet_frame_anchor", "dragonet_code", "dragonet_maps",
    "dragonet_safepoints", "dragonet_safepoint_count",
    "dragonet_functions", "dragonet_function_count", "dragonet_exports",
    "dragonet_globals", "dragonet_global_references",
})  # fmt: skip
GLOBALS_LABEL = ".Lglobals"


def function_symbol(name: str) -> str:
    """No register or C function has a dot in its name, and no stub begins like this."""
    return "fn." + re.sub(r"[^A-Za-z0-9_.]", lambda odd: f"${ord(odd[0]):x}$", name)


def exported_names(module: Module) -> list[str]:
    """The functions of a shared library's table `dragonet_exports`, in its order."""
    return sorted(name for name, function in module.functions.items() if function.exported)


def end_label(symbol: str) -> str:
    return f".Lend.{symbol}"


def extern_symbol(name: str) -> str:
    if not (name.isascii() and name.isidentifier()):
        raise CompileError(f"the extern {name!r} does not have the name of a C function")
    if name in _RESERVED:
        raise CompileError(f"the extern {name!r} has a name that the runtime keeps for itself")
    return name


def encoded(text: str) -> bytes:
    """A path that is not UTF-8 gets its own bytes back."""
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return text.encode(errors="backslashreplace")


def quoted(content: str | bytes) -> str:
    if isinstance(content, str):
        content = encoded(content)
    return '"' + "".join([_ESCAPES[byte] for byte in content]) + '"'


class Pool:
    """Hands out labels, and keeps one copy of each text, float, constant array and jump table."""

    def __init__(self) -> None:
        self._label_count = 0
        self._texts: dict[str, str] = {}
        self._arrays: dict[bytes, str] = {}
        self._floats: dict[int, str] = {}
        self._tables: list[str] = []

    def label(self) -> str:
        self._label_count += 1
        return f".L{self._label_count}"

    def text(self, text: str) -> str:
        return self._texts.setdefault(text, f".Ltext{len(self._texts)}")

    def position(self, span: Span | None) -> str:
        return self.text(str(span) if span else "")

    def array(self, content: bytes) -> str:
        return self._arrays.setdefault(content, f".Ldata{len(self._arrays)}")

    def float(self, bits: int) -> str:
        return self._floats.setdefault(bits, f".Lfloat{len(self._floats)}")

    def table(self, labels: list[str]) -> str:
        label = self.label()
        self._tables.append(f"{label}:\t.quad {', '.join(labels)}")
        return label

    def lines(self) -> list[str]:
        lines = ["\t.section .rodata", *(["\t.p2align 3"] if self._floats else [])]
        lines += [f"{label}:\t.quad {bits:#x}" for bits, label in self._floats.items()]
        lines += [f"{label}:\t.asciz {quoted(text)}" for text, label in self._texts.items()]
        lines += ["\t.section .data.rel.ro", "\t.p2align 3", *self._tables, "\t.data"]
        for content, label in self._arrays.items():
            header = array_header(Element.BYTE, len(content))
            lines += ["\t.p2align 3", f"\t.quad {header:#x}", f"{label}:\t.asciz {quoted(content)}"]
        return lines
