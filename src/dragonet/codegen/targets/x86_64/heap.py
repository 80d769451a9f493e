"""Allocation on x86-64: a bump of `dragonet_heap` in line, and a stub when that fails."""

from collections.abc import Collection

from dragonet.codegen.machine.patterns import rule
from dragonet.codegen.machine.target import Target
from dragonet.codegen.targets.common import SMALL_ARRAY
from dragonet.codegen.targets.x86_64.patterns import INT32, UINT32
from dragonet.codegen.targets.x86_64.registers import R11
from dragonet.codegen.targets.x86_64.stack import call_unaligned, grow, pop, push
from dragonet.optimizer.ir.layout import WORD, Element
from dragonet.optimizer.ir.model import Allocation
from dragonet.optimizer.ir.operations import RegisterClass

_CLAIM = "cmpq dragonet_heap+8(%rip), {r}; ja {here}.slow; movq {r}, dragonet_heap(%rip)"


def _new(allocation: Allocation) -> str:
    header, size = allocation.header, allocation.words * WORD
    fill = f"movq ${header}, -8({{r}})"
    if header not in INT32:
        fill = f"movl ${header & UINT32[-1]}, -8({{r}}); movl ${header >> 32}, -4({{r}})"
    return "; ".join([
        f"movq dragonet_heap(%rip), {{r}}; addq ${size}, {{r}}",
        _CLAIM,
        f"subq ${size - WORD}, {{r}}",
        fill,
        _or_through_stub("dragonet.new", header, f"${allocation.words}"),
    ])  # fmt: skip


def _new_array(element: Element) -> str:
    """A small array is zeroed from its end down to its header, which is at %r11."""
    longest, end = SMALL_ARRAY, "leaq 8(%r11,{0},8), {r}"
    if element is Element.BYTE:
        longest, end = SMALL_ARRAY * WORD, "leaq 15(%r11,{0}), {r}; andq $-8, {r}"
    return "; ".join([
        f"cmpq ${longest}, {{0}}; ja {{here}}.slow; movq dragonet_heap(%rip), %r11",
        end,
        _CLAIM,
        "{here}.zero:; subq $8, {r}; movq $0, ({r}); cmpq %r11, {r}; ja {here}.zero",
        "movq {0}, ({r}); addq $8, {r}",
        f"movl ${element.value >> 32}, -4({{r}})" if element.value else "",
        _or_through_stub("dragonet.new_array", element.value, "{0}"),
    ])  # fmt: skip


def _or_through_stub(stub: str, header: int, size: str) -> str:
    """The stub takes three words on the stack, and leaves the result in place of the first."""
    return "; ".join([
        "{here}.back: | {here}.slow:",
        "leaq {position}(%rip), {r}",
        push("{r}"),
        push(size),
        f"movq ${header}, {{r}}",
        push("{r}"),
        f"call {stub}; {{here}}.return:; .cfi_adjust_cfa_offset -16",
        pop("{r}"),
        "jmp {here}.back",
    ])  # fmt: skip


ALLOCATION_RULES = [
    rule("reg", "NEW", 7, _new),
    rule("reg", "NEW_ARRAY(reg)", 20, _new_array, clobbers=[R11], early=True),
]


def allocation_stub(target: Target, function: str, classes: Collection[RegisterClass]) -> str:
    """Push a frame anchor with the general registers, for the collector to update."""
    general = [target.registers[number] for number in target.general.allocatable]
    stores, loads, others = target.preserve_other_classes(classes, 0)
    saved = len(general) * WORD
    header = 3 * WORD + saved + WORD  # the first argument, above the anchor and return address
    return "; ".join([
        *(f"{push(register)}; .cfi_rel_offset {register}, 0" for register in reversed(general)),
        f"leaq {saved + 4 * WORD}(%rsp), %rax",
        push("%rax"),
        push(f"{saved + WORD}(%rsp)"),
        push("dragonet_frame_anchor(%rip)"),
        "movq %rsp, dragonet_frame_anchor(%rip)",
        f"movq {header}(%rsp), %rdi; movq {header + 8}(%rsp), %rsi; movq {header + 16}(%rsp), %rdx",
        grow(others // WORD),
        *stores,
        call_unaligned(function),
        *loads,
        grow(-others // WORD),
        f"movq %rax, {header + 16}(%rsp)",
        pop("dragonet_frame_anchor(%rip)"),
        grow(-2),
        *map(pop, general),
        "ret $16",
    ])  # fmt: skip
