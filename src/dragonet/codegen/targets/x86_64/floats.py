"""The patterns for floats on x86-64, in SSE2, which every such processor has.

Many of its instructions keep the upper half of their destination, and so wait for its last writer.
Here such a destination is an operand too, or has just been cleared.
"""

from dragonet.codegen.machine.patterns import Rule, rule
from dragonet.codegen.targets.x86_64.registers import R11

_MEMORY = [
    rule("fmem", "FCONST", 0, "{aux.label}(%rip)"),
    rule("fmem", "FLOAD(address)", 0, "{0}"),
    rule("reg", "fmem", 1, "movsd {0}, {r}"),
    rule("reg", "FZERO", 1, "xorps {r}, {r}"),
    rule("float_zero", "FZERO", 0, "0"),
    rule("stmt", "FSTORE(float_zero, address)", 1, "movq ${0}, {1}"),
    rule("stmt", "FSTORE(reg, address)", 1, "movsd {0}, {1}"),
]


def _arithmetic(name: str, cost: int, commutative: bool) -> list[Rule]:
    op, text = f"F{name.upper()}", name + "sd {1}, {r}"
    return [
        rule("reg", f"{op}(reg, fmem)", cost, text, tied=True),
        rule("reg", f"{op}(any, any)", cost, text, tied=True, commutative=commutative),
    ]


_ONES = "pcmpeqd %xmm15, %xmm15"
_SELECT = "{2}; j{cc} {here}.chosen; movaps {1}, {r}; {here}.chosen:"

# `cvttsd2si` gives the most negative int for what does not fit. Only that one overflows less 1.
_TO_INT = """cvttsd2siq {0}, {r}; cmpq $1, {r}; jo {here}.slow; {here}.back: | {here}.slow:;
    xorps %xmm15, %xmm15; ucomisd {0}, %xmm15; jp {here}.nan; ja {here}.back;
    notq {r}; jmp {here}.back;
    {here}.nan:; xorl {r.long}, {r.long}; jmp {here}.back"""

# Truncate, and take 1 away if that rounded up. A whole number, such as -0.0, or a NaN stays.
_FLOOR = """cvttsd2siq {r}, %r11; cmpq $1, %r11; jo {here}.whole;
    xorps %xmm15, %xmm15; cvtsi2sdq %r11, %xmm15; ucomisd %xmm15, {r}; je {here}.whole;
    sbbq $0, %r11; cvtsi2sdq %r11, {r}; {here}.whole:"""

_OPERATIONS = [
    *_arithmetic("add", 4, commutative=True),
    *_arithmetic("sub", 4, commutative=False),
    *_arithmetic("mul", 4, commutative=True),
    *_arithmetic("div", 14, commutative=False),
    *_arithmetic("min", 4, commutative=False),
    *_arithmetic("max", 4, commutative=False),
    rule("reg", "FSELECT(reg, reg, flags)", 3, _SELECT, commutative=True),
    rule("reg", "FNEG(reg)", 2, _ONES + "; psllq $63, %xmm15; xorpd %xmm15, {r}", tied=True),
    rule("reg", "FABS(reg)", 2, _ONES + "; psrlq $1, %xmm15; andpd %xmm15, {r}", tied=True),
    rule("reg", "FSQRT(reg)", 18, "sqrtsd {r}, {r}", tied=True),
    rule("reg", "FFLOOR(reg)", 15, _FLOOR, tied=True, clobbers=[R11]),
    rule("reg", "TO_FLOAT(any)", 5, "xorps {r}, {r}; cvtsi2sdq {0}, {r}"),
    rule("reg", "TO_INT(reg)", 6, _TO_INT),
]


def _test(condition: str) -> str:
    """`ucomisd` takes a NaN for equal and below at once, which spoils only equality. There a mask
    is compared with itself instead: all ones is a NaN, and sets the parity flag."""
    if condition.endswith("feq"):
        return "movaps {0}, %xmm15; cmpneqsd {1}, %xmm15; ucomisd %xmm15, %xmm15"
    return "ucomisd {1}, {0}"


_TESTS = [rule("flags", f"FTEST(reg, {operand})", 3, _test) for operand in ("fmem", "any")]

FLOAT_RULES = [*_MEMORY, *_OPERATIONS, *_TESTS]
