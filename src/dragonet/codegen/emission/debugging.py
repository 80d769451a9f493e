"""Debugging information in DWARF: source lines, call frames, and the names of functions.

The assembler encodes the first two from `.loc` and `.cfi` directives.
"""

import os
from collections.abc import Iterable
from itertools import pairwise

from dragonet.codegen.machine.symbols import end_label, function_symbol, quoted
from dragonet.codegen.machine.target import Frame, Target
from dragonet.optimizer.ir.layout import WORD
from dragonet.optimizer.ir.model import Function
from dragonet.text.source import Span

_ABBREVIATIONS = """\
	.section .debug_abbrev
.Labbreviations:
	.byte 1, 0x11, 1	/* a compile unit, with children */
	.byte 0x25, 0x08, 0x13, 0x0b	/* producer, language */
	.byte 0x03, 0x08, 0x1b, 0x08	/* name, directory */
	.byte 0x11, 0x01, 0x12, 0x01, 0x10, 0x17, 0, 0	/* start, end, lines */
	.byte 2, 0x2e, 1	/* a subprogram, with children */
	.byte 0x03, 0x08, 0x11, 0x01, 0x12, 0x01, 0, 0	/* name, start, end */
	.byte 3, 0x0b, 1	/* a scope, with children */
	.byte 0x11, 0x01, 0x12, 0x01, 0, 0	/* start, end */
	.byte 4, 0x0a, 0	/* a label */
	.byte 0x03, 0x08, 0x11, 0x01, 0, 0	/* name, address */
	.byte 0"""
_LANGUAGE_C = 2  # the nearest that debuggers know


def frame_description(frame: Frame, framed: bool, target: Target) -> str:
    """Says where the caller's stack pointer and registers are, inside the frame or outside it."""
    size = frame.words * WORD
    registers = [(target.registers[number], offset) for number, offset in frame.saved_offsets()]
    saved = [(getattr(name, "dwarf", str(name)), offset) for name, offset in registers]
    if target.link_register:
        saved.append((target.link_register, size - WORD))
    if framed:
        directives = [f"def_cfa_offset {size}"]
        directives += [f"offset {name}, {offset - size}" for name, offset in saved]
    else:
        directives = [f"def_cfa_offset {0 if target.link_register else WORD}"]
        directives += [f"restore {name}" for name, _ in saved]
    return "\n".join(f"\t.cfi_{directive}" for directive in directives)


class LineTable:
    """gdb breaks on a line only once in each scope. So where code may have been copied, as by
    inlining, a new scope begins whenever a place in the source comes round again."""

    def __init__(self, has_copies: bool) -> None:
        self._has_copies = has_copies
        self._files: dict[str, int] = {}
        self._scopes: dict[Function, list[str]] = {}  # the labels at which they begin

    def annotate(self, function: Function, texts: Iterable[tuple[str, Span | None]]) -> list[str]:
        """The texts of one function, with a `.loc` wherever the line changes.

        A breakpoint on the function goes to the first line after that of its heading.
        """
        lines: list[str] = []
        scopes = self._scopes[function] = []
        marks = iter(["", " prologue_end"])
        last = None
        on_this_line: set[Span] = set()
        earlier: set[Span] = set()  # in this scope
        for text, span in texts:
            if span is not None:
                place = self._file_number(span.source.name, lines), span.line
                if place != last:
                    earlier |= on_this_line
                    on_this_line.clear()
                if self._has_copies and span in earlier:
                    scopes.append(f".Lscope{len(self._scopes)}.{len(scopes)}")
                    lines.append(f"{scopes[-1]}:")
                    earlier, last = set(), None
                if place != last:
                    lines.append(f"\t.loc {place[0]} {place[1]}{next(marks, '')}")
                on_this_line.add(span)
                last = place
            lines.append(text)
        return lines

    def _file_number(self, name: str, lines: list[str]) -> int:
        if name not in self._files:
            self._files[name] = len(self._files) + 1
            lines.append(f"\t.file {self._files[name]} {quoted(name)}")
        return self._files[name]

    def sections(self) -> list[str]:
        """One compile unit, which gives each function the name that it has in the source."""
        if not self._files:
            return []
        lines = [
            _ABBREVIATIONS,
            "\t.section .debug_line\n.Llines:",
            "\t.section .debug_info",
            "\t.4byte .Linfo_end - .Linfo\n.Linfo:",
            f"\t.2byte 4\n\t.4byte .Labbreviations\n\t.byte {WORD}",
            f'\t.byte 1\n\t.asciz "Dragonet"\n\t.byte {_LANGUAGE_C}',
            f"\t.asciz {quoted(next(iter(self._files)))}, {quoted(os.getcwd())}",
            "\t.8byte .Lfunctions, .Lfunctions_end\n\t.4byte .Llines",
        ]
        for function, scopes in self._scopes.items():
            symbol = function_symbol(function.name)
            last = end_label(symbol)
            lines += [f"\t.byte 2\n\t.asciz {quoted(function.name)}", f"\t.8byte {symbol}, {last}"]
            for start, end in pairwise([*scopes, last]):
                lines.append(f"\t.byte 3\n\t.8byte {start}, {end}")
                # gdb drops a scope that declares nothing.
                lines.append(f'\t.byte 4\n\t.asciz "copy"\n\t.8byte {start}\n\t.byte 0')
            lines.append("\t.byte 0")
        return [*lines, "\t.byte 0\n.Linfo_end:"]
