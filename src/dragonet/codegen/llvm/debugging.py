"""What `-g` adds to LLVM IR: the metadata for function names and source lines."""

import os

from dragonet.codegen.llvm.symbols import Symbols, quoted
from dragonet.optimizer.ir.model import Function
from dragonet.text.source import Span


class DebugInfo:
    """One compile unit, for the file that a program came from."""

    def __init__(self, symbols: Symbols, file_name: str) -> None:
        self._node = node = symbols.metadata
        self._file_name = file_name
        self._file = node(
            f"!DIFile(filename: {quoted(file_name)}, directory: {quoted(os.getcwd())})"
        )
        self._type = node("!DISubroutineType(types: !{})")
        self._unit = node(
            f"distinct !DICompileUnit(language: DW_LANG_C, file: {self._file}, "
            'producer: "Dragonet", emissionKind: FullDebug)'
        )
        version = node('!{i32 2, !"Debug Info Version", i32 3}')
        symbols.lines += [
            f"!llvm.dbg.cu = !{{{self._unit}}}",
            f"!llvm.module.flags = !{{{version}}}",
        ]

    def subprogram(self, function: Function) -> str:
        line = self._line(function.span)
        return self._node(
            f"distinct !DISubprogram(name: {quoted(function.name)}, file: {self._file}, "
            f"line: {line}, scopeLine: {line}, type: {self._type}, unit: {self._unit}, "
            "spFlags: DISPFlagDefinition)"
        )

    def location(self, span: Span | None, subprogram: str) -> str:
        return self._node(f"!DILocation(line: {self._line(span)}, scope: {subprogram})")

    def _line(self, span: Span | None) -> int:
        """Line 0 stands for none."""
        return span.line if span and span.source.name == self._file_name else 0
