"""The patterns of x86-64. A cost is roughly in cycles; of two equal rules the first wins."""

from collections.abc import Callable

from dragonet.codegen.machine.conditions import Condition
from dragonet.codegen.machine.patterns import Call, Name, Rule, rule
from dragonet.codegen.targets.common import OPERANDS
from dragonet.codegen.targets.x86_64.registers import R11, RAX, RCX, RDX
from dragonet.optimizer.ir.model import Division

CONDITIONS: dict[Condition, Name] = {
    "eq": Name("e"), "ne": Name("ne"), "lt": Name("l"), "le": Name("le"), "gt": Name("g"),
    "ge": Name("ge"), "ult": Name("b"), "ule": Name("be"), "ugt": Name("a"), "uge": Name("ae"),
    "feq": Name("np"), "fgt": Name("a"), "fge": Name("ae"),
    "not_feq": Name("p"), "not_fgt": Name("be"), "not_fge": Name("b"),
}  # fmt: skip

INT32 = range(-(1 << 31), 1 << 31)
UINT32 = range(1 << 32)

_CONSTANTS = [
    rule("imm", "CONST", 0, "{aux}", when=lambda n: n in INT32),
    rule("zero", "CONST", 0, "0", when=lambda n: n == 0),
    rule("byte", "CONST", 0, lambda n: str(n & 0xFF)),
    rule("low_half", "CONST", 0, "", when=lambda n: n == UINT32[-1]),
    rule("shift", "CONST", 0, lambda n: str(1 << n), when=lambda n: n in (1, 2, 3)),
    rule("scale", "CONST", 0, "{aux}", when=lambda n: n in (2, 4, 8)),
    rule("scale_and_one", "CONST", 0, lambda n: str(n - 1), when=lambda n: n in (2, 3, 5, 9)),
    *OPERANDS,
    rule("reg", "CONST", 1, "xorl {r.long}, {r.long}", when=lambda n: n == 0),
    rule("reg", "CONST", 1, "movl ${aux}, {r.long}", when=lambda n: n in UINT32),
    rule("reg", "CONST", 1, "movq ${aux}, {r}", when=lambda n: n in INT32),
    rule("reg", "CONST", 1, "movabsq ${aux}, {r}"),
    rule("reg", "FUNCTION", 1, "leaq {aux}(%rip), {r}"),
    rule("reg", "DATA", 1, "leaq {aux}(%rip), {r}"),
    rule("reg", "EXTERN", 1, "movq {aux}@GOTPCREL(%rip), {r}"),
]

_MEMORY = [
    rule("address", "ADDRESS(reg)", 0, lambda a: f"{a.offset or ''}({{0}})"),
    rule("address", "ADDRESS(reg, reg)", 0, lambda a: f"{a.offset or ''}({{0}},{{1}},{a.width})"),
    rule("address", "ADDRESS(data)", 0, lambda a: f"{{0}}{a.offset:+}(%rip)"),
    rule("mem", "LOAD(address)", 0, "{0}"),
    rule("reg", "LOAD(address)", 1, "movq {0}, {r}"),
    rule("reg", "LOAD_HALF(address)", 1, "movl {0}, {r.long}"),
    rule("reg", "LOAD_BYTE(address)", 1, "movzbl {0}, {r.long}"),
    rule("stmt", "STORE(imm, address)", 1, "movq ${0}, {1}"),
    rule("stmt", "STORE(reg, address)", 1, "movq {0}, {1}"),
    rule("stmt", "STORE_BYTE(byte, address)", 1, "movb ${0}, {1}"),
    rule("stmt", "STORE_BYTE(reg, address)", 1, "movb {0.byte}, {1}"),
]


def _two_address(op: str, commutative: bool) -> list[Rule]:
    name = f"{op.lower()}q"
    return [
        rule("reg", f"{op}(reg, imm)", 1, name + " ${1}, {r}", tied=True, in_place=True),
        rule("reg", f"{op}(reg, mem)", 1, name + " {1}, {r}", tied=True),
        rule(
            "reg", f"{op}(any, any)", 1, name + " {1}, {r}",
            tied=True, commutative=commutative, in_place=True,
        ),
        rule("stmt", f"UPDATE_{op}(imm, address)", 1, name + " ${0}, {1}"),
        rule("stmt", f"UPDATE_{op}(reg, address)", 1, name + " {0}, {1}"),
    ]  # fmt: skip


_SHIFTED_COPY = "movq {0}, {r}; shlq ${1}, {r}"

_ARITHMETIC = [
    rule("reg", "AND(reg, low_half)", 1, "movl {0.long}, {r.long}"),
    *_two_address("ADD", commutative=True),
    *_two_address("SUB", commutative=False),
    *_two_address("AND", commutative=True),
    *_two_address("OR", commutative=True),
    *_two_address("XOR", commutative=True),
    rule("reg", "NEG(reg)", 1, "negq {r}", tied=True, in_place=True),
    rule("reg", "SHL(reg, imm)", 1, "shlq ${1}, {r}", tied=True, in_place=True),
    rule("reg", "SHR(reg, imm)", 1, "shrq ${1}, {r}", tied=True, in_place=True),
    rule("reg", "SAR(reg, imm)", 1, "sarq ${1}, {r}", tied=True, in_place=True),
    *(
        rule("reg", f"{op}(reg, reg)", 2, op.lower() + "q %cl, {r}", tied=True, inputs=(None, RCX))
        for op in ("SHL", "SHR", "SAR")
    ),
    rule("reg", "MUL(reg, power)", 1, "shlq ${1}, {r}", tied=True, in_place=True),
    rule("reg", "MUL(reg, power_and_one)", 2, _SHIFTED_COPY + "; addq {0}, {r}", early=True),
    rule("reg", "MUL(reg, power_less_one)", 2, _SHIFTED_COPY + "; subq {0}, {r}", early=True),
    rule("reg", "MUL(any, imm)", 3, "imulq ${1}, {0}, {r}"),
    rule("reg", "MUL(mem, imm)", 3, "imulq ${1}, {0}, {r}"),
    rule("reg", "MUL(reg, mem)", 3, "imulq {1}, {r}", tied=True),
    rule("reg", "MUL(any, any)", 3, "imulq {1}, {r}", commutative=True),
    rule("reg", "MULHI(reg, any)", 4, "imulq {1}", inputs=(RAX,), output=RDX, clobbers=[RAX]),
    rule("reg", "UMULHI(reg, any)", 4, "mulq {1}", inputs=(RAX,), output=RDX, clobbers=[RAX]),
]

_OR_PANIC = "; jo {label}"

_CHECKED = [
    rule("reg", "CHECKED_ADD(reg, imm)", 2, "addq ${1}, {r}" + _OR_PANIC, tied=True),
    rule("reg", "CHECKED_ADD(any, any)", 2, "addq {1}, {r}" + _OR_PANIC, commutative=True),
    rule("reg", "CHECKED_SUB(reg, imm)", 2, "subq ${1}, {r}" + _OR_PANIC, tied=True),
    rule("reg", "CHECKED_SUB(any, any)", 2, "subq {1}, {r}" + _OR_PANIC, tied=True),
    rule("reg", "CHECKED_MUL(any, imm)", 4, "imulq ${1}, {0}, {r}" + _OR_PANIC),
    rule("reg", "CHECKED_MUL(any, any)", 4, "imulq {1}, {r}" + _OR_PANIC, commutative=True),
]

# `lea` does the sums of an address without the access.
_SUMS = [
    rule("scaled", "SHL(reg, shift)", 0, "{0},{1}"),
    rule("scaled", "MUL(reg, scale)", 0, "{0},{1}"),
    rule("sum", "ADD(reg, reg)", 0, "{0},{1}"),
    rule("sum", "ADD(reg, scaled)", 0, "{0},{1}"),
    rule("sum", "MUL(reg, scale_and_one)", 0, "{0},{0},{1}"),
    rule("reg", "sum", 1, "leaq ({0}), {r}"),
    rule("reg", "ADD(sum, imm)", 1, "leaq {1}({0}), {r}"),
    rule("reg", "ADD(scaled, imm)", 1, "leaq {1}(,{0}), {r}"),
]


def _division(op: str, by_minus_one: str, output: int, other: int) -> list[Rule]:
    """`idiv` traps on the most negative int over -1, so that divisor takes a way round."""
    signed = "cqto; idivq {1}"
    guarded = (
        f"cmpq $-1, {{1}}; je {{here}}.slow; {signed}; {{here}}.back:"
        f" | {{here}}.slow:; {by_minus_one}; jmp {{here}}.back"
    )
    ways: list[tuple[int, str, Callable[[Division | None], bool]]] = [
        (12, "xorl %edx, %edx; divl {1.long}", lambda known: max(known or [64]) <= 32),
        (17, "xorl %edx, %edx; divq {1}", lambda known: max(known or [64]) < 64),
        (18, signed, lambda known: known is not None and known.divisor_bits < 64),
        (20, guarded, lambda known: True),
    ]
    return [
        rule(
            "reg", f"{op}(reg, any)", cost, text,
            when=when, inputs=(RAX,), output=output, clobbers=[other], early=True,
        )
        for cost, text, when in ways
    ]  # fmt: skip


_DIVISION = [
    *_division("DIV", "negq %rax", RAX, RDX),
    *_division("REM", "xorl %edx, %edx", RDX, RAX),
]

# A test and what reads its flags are one tile, so nothing ever comes between them.
_CONDITIONALS = [
    rule("masked", "AND(any, imm)", 0, "${1}, {0}"),
    rule("masked", "AND(any, reg)", 0, "{1}, {0}"),
    rule("flags", "TEST(reg, zero)", 1, "testq {0}, {0}"),
    rule("flags", "TEST(masked, zero)", 1, "testq {0}"),
    rule("flags", "TEST(any, imm)", 1, "cmpq ${1}, {0}"),
    rule("flags", "TEST(mem, imm)", 1, "cmpq ${1}, {0}"),
    rule("flags", "TEST(reg, mem)", 1, "cmpq {1}, {0}"),
    rule("flags", "TEST(any, any)", 1, "cmpq {1}, {0}"),
    rule("stmt", "BRANCH(flags)", 1, "{0}; j{cc} {label}"),
    rule(
        "stmt", "SWITCH(reg)", 3, "leaq {label}(%rip), %r11; jmp *(%r11,{0},8)",
        clobbers=[R11], early=True,
    ),
    rule("stmt", "CHECK(flags)", 1, "{0}; j{cc} {label}"),
    rule("reg", "COMPARE(flags)", 2, "{0}; set{cc} {r.byte}; movzbl {r.byte}, {r.long}"),
    rule("reg", "SELECT(any, any, flags)", 1, "{2}; cmov{cc}q {1}, {r}", commutative=True),
]  # fmt: skip


def _count_floats(call: Call) -> str:
    """A variadic C function finds the number of floats in registers in %al."""
    if call.floats:
        return f"movl ${min(len(call.floats), 8)}, %eax"
    return "xorl %eax, %eax" if call.foreign else ""


_CALLS = [
    rule("stmt", "CALL(function)", 1, "call {0}"),
    rule("stmt", "CALL(extern)", 1, lambda call: _count_floats(call) + "; call {0}@PLT"),
    rule(
        "stmt", "CALL(reg)", 2, lambda call: f"movq {{0}}, %r11; {_count_floats(call)}; call *%r11",
        when=lambda call: bool(call.floats), inputs=(RAX,),
    ),
    rule("stmt", "CALL(reg)", 2, "call *{0}", inputs=(RAX,)),
    rule("stmt", "TAIL_CALL(function)", 1, "jmp {0}"),
    rule("stmt", "TAIL_CALL(reg)", 2, "jmp *{0}", inputs=(RAX,)),
    rule("stmt", "RETURN", 1, "ret"),
]  # fmt: skip


RULES = [
    *_CONSTANTS,
    *_MEMORY,
    *_ARITHMETIC,
    *_CHECKED,
    *_SUMS,
    *_DIVISION,
    *_CONDITIONALS,
    *_CALLS,
]
