"""Frames and stubs on x86-64. There is no frame pointer."""

from collections.abc import Collection

from dragonet.codegen.machine.patterns import Name
from dragonet.codegen.machine.target import Frame, Target
from dragonet.codegen.targets.x86_64.floats import FLOAT_RULES
from dragonet.codegen.targets.x86_64.heap import ALLOCATION_RULES, allocation_stub
from dragonet.codegen.targets.x86_64.patterns import CONDITIONS, INT32, RULES
from dragonet.codegen.targets.x86_64.registers import FILES, REGISTERS
from dragonet.codegen.targets.x86_64.stack import call_unaligned, grow, pop, push
from dragonet.optimizer.ir.operations import RegisterClass

_LINE_BYTES = 64
_INSTRUCTION_BYTES = 5  # a little above the average


class X86(Target):
    registers = REGISTERS
    files = FILES
    rules = (*RULES, *FLOAT_RULES, *ALLOCATION_RULES)
    conditions = CONDITIONS
    offsets = indexed_offsets = INT32

    def slot(self, offset: int) -> Name:
        return Name(f"{offset}(%rsp)", long=f"{offset}(%rsp)")

    def three_address(self, text: str, result: str, first: str) -> str | None:
        if "\n" in text:
            return None  # what follows may read the flags
        mnemonic, _, operands = text.partition(" ")
        second = operands.partition(",")[0]
        if mnemonic == "addq" and second.startswith("$"):
            return f"leaq {second[1:]}({first}), {result}"
        if mnemonic == "addq" and second.startswith("%"):
            return f"leaq ({first},{second}), {result}"
        if mnemonic == "subq" and second.startswith("$") and -int(second[1:]) in INT32:
            return f"leaq {-int(second[1:])}({first}), {result}"
        if mnemonic == "shlq" and second == "$1":
            return f"leaq ({first},{first}), {result}"
        if mnemonic == "shlq" and second in ("$2", "$3"):
            return f"leaq (,{first},{1 << int(second[1:])}), {result}"
        return None

    def align_loop(self, instructions: int) -> str:
        """A short loop is much slower if it straddles two lines of the cache. So skip to the next
        line, unless that takes more bytes than the loop has."""
        size = min(instructions * _INSTRUCTION_BYTES, _LINE_BYTES - 1)
        return f".p2align 4; .balign {_LINE_BYTES},,{size}"

    def jump(self, label: str) -> str:
        return f"jmp {label}"

    def prologue(self, frame: Frame) -> str:
        pushes = [push(REGISTERS[register]) for register in reversed(frame.saved)]
        return "; ".join([*pushes, grow(frame.first_saved)])

    def epilogue(self, frame: Frame) -> str:
        pops = [pop(REGISTERS[register]) for register in frame.saved]
        return "; ".join([grow(-frame.first_saved), *pops])

    def panic(self, message: str, position: str) -> str:
        return f"leaq {message}(%rip), %rdi; leaq {position}(%rip), %rsi; call dragonet.panic"

    def check_stack(self, label: str) -> str:
        return f"cmpq dragonet_stack_limit(%rip), %rsp; jb {label}"

    def panic_with_bytes(self, position: str) -> str:
        return f"leaq {position}(%rip), %rsi; {call_unaligned('dragonet_panic_bytes')}"

    def link_anchor(self) -> str:
        return (
            "leaq {anchor}(%rsp), %r10; movq dragonet_frame_anchor(%rip), %r11; movq %r11, (%r10);"
            "leaq {here}.return(%rip), %r11; movq %r11, 8(%r10); movq %rsp, 16(%r10);"
            "movq %r10, dragonet_frame_anchor(%rip)"
        )

    def unlink_anchor(self) -> str:
        return "movq {anchor}(%rsp), %r11; movq %r11, dragonet_frame_anchor(%rip)"

    def stubs(self, classes: Collection[RegisterClass]) -> dict[str, str]:
        panic = [push("%rbx"), ".cfi_offset %rbx, -16", call_unaligned("dragonet_panic")]
        return {
            "dragonet.panic": "; ".join(panic),
            "dragonet.new": allocation_stub(self, "dragonet_new", classes),
            "dragonet.new_array": allocation_stub(self, "dragonet_new_array", classes),
        }


TARGET = X86()
