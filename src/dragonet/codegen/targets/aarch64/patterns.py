"""The patterns of AArch64. A cost is roughly in cycles; of two equal rules the first wins."""

from dragonet.codegen.machine.conditions import Condition
from dragonet.codegen.machine.patterns import Float, Name, rule
from dragonet.codegen.targets.aarch64.registers import X9
from dragonet.codegen.targets.common import OPERANDS
from dragonet.optimizer.ir.model import Access

CONDITIONS: dict[Condition, Name] = {
    "eq": Name("eq", zero="z"), "ne": Name("ne", zero="nz"), "lt": Name("lt"), "le": Name("le"),
    "gt": Name("gt"), "ge": Name("ge"),
    "ult": Name("lo"), "ule": Name("ls"), "ugt": Name("hi"), "uge": Name("hs"),
    "feq": Name("eq"), "fgt": Name("gt"), "fge": Name("ge"),
    "not_feq": Name("ne"), "not_fgt": Name("le"), "not_fge": Name("lt"),
}  # fmt: skip

# The assembler turns the addition of a negative number into a subtraction, and the reverse.
IMMEDIATES = range(-4095, 4096)
OFFSETS = range(-256, 4096)

_ONES = (1 << 64) - 1


def load_constant(register: str, number: int) -> str:
    """Sixteen bits at a time, starting from all zeros or all ones, whichever leaves less to do."""
    pieces = {shift: number >> shift & 0xFFFF for shift in range(0, 64, 16)}
    values = list(pieces.values())
    background = 0xFFFF if values.count(0xFFFF) > values.count(0) else 0
    first, *rest = [shift for shift, piece in pieces.items() if piece != background] or [0]
    start = (pieces[first] ^ background) << first
    inserts = (f"movk {register}, {pieces[shift]:#x}, lsl {shift}" for shift in rest)
    return "; ".join([f"mov {register}, {~start if background else start}", *inserts])


def _is_mask(number: int) -> bool:
    """One run of ones, which may wrap around: the commonest of the logical immediates."""
    run = (~number if number & 1 else number) & _ONES
    return run != 0 and (run + (run & -run)) & run == 0


def _is_small(constant: Float) -> bool:
    """Whether `fmov` can hold it: a sign, four bits of fraction and three of exponent."""
    return any(abs(constant.number) * 2**power in range(16, 32) for power in range(8))


def _indexed(access: Access) -> str:
    return "[{0}, {1}]" if access.width == 1 else "[{0}, {1}, lsl 3]"


_CONSTANTS = [
    rule("imm", "CONST", 0, "{aux}", when=lambda n: n in IMMEDIATES),
    rule("mask", "CONST", 0, lambda n: hex(n & _ONES), when=_is_mask),
    rule("zero", "CONST", 0, "xzr", when=lambda n: n == 0),
    *OPERANDS,
    rule("reg", "CONST", 1, "mov {r}, {aux}", when=lambda n: -0x10000 <= n <= 0xFFFF),
    rule("reg", "CONST", 3, lambda n: load_constant("{r}", n)),
    rule("reg", "FUNCTION", 2, "adrp {r}, {aux}; add {r}, {r}, :lo12:{aux}"),
    rule("reg", "DATA", 2, "adrp {r}, {aux}; add {r}, {r}, :lo12:{aux}"),
    rule("reg", "EXTERN", 2, "adrp {r}, :got:{aux}; ldr {r}, [{r}, :got_lo12:{aux}]"),
    rule("value", "zero", 0, "{0}"),
    rule("value", "reg", 0, "{0}"),
]

_MEMORY = [
    rule("address", "ADDRESS(reg)", 0, lambda a: f"[{{0}}, {a.offset}]" if a.offset else "[{0}]"),
    rule("address", "ADDRESS(reg, reg)", 0, _indexed),
    rule("reg", "LOAD(address)", 1, "ldr {r}, {0}"),
    rule("reg", "LOAD_HALF(address)", 1, "ldr {r.low}, {0}"),
    rule("reg", "LOAD_BYTE(address)", 1, "ldrb {r.low}, {0}"),
    rule("stmt", "STORE(value, address)", 1, "str {0}, {1}"),
    rule("stmt", "STORE_BYTE(zero, address)", 1, "strb wzr, {1}"),
    rule("stmt", "STORE_BYTE(reg, address)", 1, "strb {0.low}, {1}"),
]

_SHIFTS = {
    "SHL(reg, imm)": "lsl", "SHR(reg, imm)": "lsr", "SAR(reg, imm)": "asr",
    "MUL(reg, power)": "lsl",
}  # fmt: skip
_OPERATIONS = {
    "ADD": ("add", "imm"), "SUB": ("sub", "imm"),
    "AND": ("and", "mask"), "OR": ("orr", "mask"), "XOR": ("eor", "mask"),
}  # fmt: skip

# The last operand of most instructions may be shifted on its way in.
_ARITHMETIC = [
    rule("shifted", "reg", 0, "{0}"),
    *(rule("shifted", pattern, 0, f"{{0}}, {name} {{1}}") for pattern, name in _SHIFTS.items()),
    *(rule("reg", pattern, 1, name + " {r}, {0}, {1}") for pattern, name in _SHIFTS.items()),
    *(
        rule("reg", f"{op}(reg, {operand})", 1, name + " {r}, {0}, {1}")
        for op, (name, immediate) in _OPERATIONS.items()
        for operand in (immediate, "shifted")
    ),
    *(
        rule("reg", f"{op}(reg, reg)", 1, name + " {r}, {0}, {1}")
        for op, name in (("SHL", "lsl"), ("SHR", "lsr"), ("SAR", "asr"))
    ),
    rule("reg", "NEG(shifted)", 1, "neg {r}, {0}"),
    rule("reg", "MUL(reg, power_and_one)", 1, "add {r}, {0}, {0}, lsl {1}"),
    rule("reg", "MUL(reg, power_less_one)", 2, "lsl x16, {0}, {1}; sub {r}, x16, {0}"),
    rule("product", "MUL(reg, reg)", 0, "{0}, {1}"),
    rule("reg", "product", 3, "mul {r}, {0}"),
    rule("reg", "ADD(reg, product)", 3, "madd {r}, {1}, {0}"),
    rule("reg", "SUB(reg, product)", 3, "msub {r}, {1}, {0}"),
    rule("reg", "MULHI(reg, reg)", 4, "smulh {r}, {0}, {1}"),
    rule("reg", "UMULHI(reg, reg)", 4, "umulh {r}, {0}, {1}"),
    # `sdiv` never traps, and wraps as cflat does.
    rule("reg", "DIV(reg, reg)", 12, "sdiv {r}, {0}, {1}"),
    rule("reg", "REM(reg, reg)", 15, "sdiv x16, {0}, {1}; msub {r}, x16, {1}, {0}"),
]

# A product fits if its high word only repeats the sign of the low one.
_CHECKED_MUL = "smulh x16, {0}, {1}; mul {r}, {0}, {1}; cmp x16, {r}, asr 63; b.ne {label}"

_CHECKED = [
    *(
        rule("reg", f"CHECKED_{op}(reg, {operand})", 2, name + " {r}, {0}, {1}; b.vs {label}")
        for op, name in (("ADD", "adds"), ("SUB", "subs"))
        for operand in ("imm", "shifted")
    ),
    rule("reg", "CHECKED_MUL(reg, reg)", 6, _CHECKED_MUL),
]

_FLOAT_FUNCTIONS = {
    "FNEG(reg)": "fneg", "FABS(reg)": "fabs", "FSQRT(reg)": "fsqrt", "FFLOOR(reg)": "frintm",
    "TO_FLOAT(reg)": "scvtf", "TO_INT(reg)": "fcvtzs",
}  # fmt: skip

_FLOATS = [
    rule("reg", "FZERO", 1, "movi {r.vector}.2d, 0"),
    rule("reg", "FCONST", 1, "fmov {r}, {aux.number}", when=_is_small),
    rule("reg", "FCONST", 2, "adrp x16, {aux.label}; ldr {r}, [x16, :lo12:{aux.label}]"),
    rule("reg", "FLOAD(address)", 1, "ldr {r}, {0}"),
    rule("float_zero", "FZERO", 0, ""),
    rule("stmt", "FSTORE(float_zero, address)", 1, "str xzr, {1}"),
    rule("stmt", "FSTORE(reg, address)", 1, "str {0}, {1}"),
    *(
        rule("reg", f"{name.upper()}(reg, reg)", 3, name + " {r}, {0}, {1}")
        for name in ("fadd", "fsub", "fmul", "fdiv")
    ),
    *(rule("reg", op, 3, name + " {r}, {0}") for op, name in _FLOAT_FUNCTIONS.items()),
    rule("reg", "FSELECT(reg, reg, flags)", 2, "{2}; fcsel {r}, {0}, {1}, {cc}"),
    rule("flags", "FTEST(reg, float_zero)", 2, "fcmp {0}, 0.0"),
    rule("flags", "FTEST(reg, reg)", 2, "fcmp {0}, {1}"),
]

_TABLE = "adrp x16, {label}; add x16, x16, :lo12:{label}"

_CONDITIONALS = [
    rule("masked", "AND(reg, mask)", 0, "{0}, {1}"),
    rule("nullity", "TEST(reg, zero)", 0, "{0}", when=lambda relation: relation in ("eq", "ne")),
    rule("flags", "TEST(masked, zero)", 1, "tst {0}", when=lambda relation: relation[0] != "u"),
    rule("flags", "TEST(reg, imm)", 1, "cmp {0}, {1}"),
    rule("flags", "TEST(reg, shifted)", 1, "cmp {0}, {1}"),
    *(rule("stmt", f"{op}(nullity)", 1, "cb{cc.zero} {0}, {label}") for op in ("BRANCH", "CHECK")),
    *(rule("stmt", f"{op}(flags)", 1, "{0}; b.{cc} {label}") for op in ("BRANCH", "CHECK")),
    rule("stmt", "SWITCH(reg)", 4, _TABLE + "; ldr x16, [x16, {0}, lsl 3]; br x16"),
    rule("reg", "COMPARE(flags)", 1, "{0}; cset {r}, {cc}"),
    rule("reg", "SELECT(value, value, flags)", 1, "{2}; csel {r}, {1}, {0}, {cc}"),
]

_CALLS = [
    rule("stmt", "CALL(function)", 1, "bl {0}"),
    rule("stmt", "CALL(extern)", 1, "bl {0}"),
    rule("stmt", "CALL(reg)", 2, "blr {0}"),
    rule("stmt", "TAIL_CALL(function)", 1, "b {0}"),
    rule("stmt", "TAIL_CALL(reg)", 2, "br {0}", inputs=(X9,)),  # one that no epilogue restores
    rule("stmt", "RETURN", 1, "ret"),
]

RULES = [*_CONSTANTS, *_MEMORY, *_ARITHMETIC, *_CHECKED, *_FLOATS, *_CONDITIONALS, *_CALLS]
