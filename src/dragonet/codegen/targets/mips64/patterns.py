"""The patterns of MIPS64. A cost is roughly in cycles; of two equal rules the first wins."""

from dragonet.codegen.machine.conditions import Condition
from dragonet.codegen.machine.patterns import Call, Name, rule
from dragonet.codegen.targets.common import OPERANDS
from dragonet.codegen.targets.mips64.registers import V1

_TRUE, _FALSE = Name("t", opposite="f"), Name("f", opposite="t")  # of the float unit's flag

CONDITIONS: dict[Condition, Name] = {
    "eq": Name("eq"), "ne": Name("ne"), "lt": Name("lt"), "le": Name("le"), "gt": Name("gt"),
    "ge": Name("ge"),
    "ult": Name("ltu"), "ule": Name("leu"), "ugt": Name("gtu"), "uge": Name("geu"),
    "feq": _TRUE, "fgt": _TRUE, "fge": _TRUE,
    "not_feq": _FALSE, "not_fgt": _FALSE, "not_fge": _FALSE,
}  # fmt: skip

INT16 = range(-(1 << 15), 1 << 15)

_CONSTANTS = [
    rule("imm", "CONST", 0, "{aux}", when=lambda n: n in INT16),
    rule("negated", "CONST", 0, lambda n: str(-n), when=lambda n: -n in INT16),
    rule("unsigned", "CONST", 0, "{aux}", when=lambda n: 0 <= n < 1 << 16),
    *OPERANDS,
    rule("reg", "CONST", 1, "li {r}, {aux}", when=lambda n: n in INT16),
    rule("reg", "CONST", 3, "dli {r}, {aux}"),
    *(rule("reg", op, 2, "dla {r}, {aux}") for op in ("FUNCTION", "DATA", "EXTERN")),
    rule("value", "CONST", 0, "$zero", when=lambda n: n == 0),
    rule("value", "reg", 0, "{0}"),
]

_MEMORY = [
    rule("address", "ADDRESS(reg)", 0, lambda access: f"{access.offset}({{0}})"),
    rule("reg", "LOAD(address)", 1, "ld {r}, {0}"),
    rule("reg", "LOAD_HALF(address)", 1, "lwu {r}, {0}"),
    rule("reg", "LOAD_BYTE(address)", 1, "lbu {r}, {0}"),
    rule("stmt", "STORE(value, address)", 1, "sd {0}, {1}"),
    rule("stmt", "STORE_BYTE(value, address)", 1, "sb {0}, {1}"),
]

_OPERATIONS = {
    "ADD(reg, imm)": "daddiu", "SUB(reg, negated)": "daddiu",
    "ADD(reg, reg)": "daddu", "SUB(value, reg)": "dsubu",
    "AND(reg, unsigned)": "andi", "OR(reg, unsigned)": "ori", "XOR(reg, unsigned)": "xori",
    "AND(reg, reg)": "and", "OR(reg, reg)": "or", "XOR(reg, reg)": "xor",
    "SHL(reg, imm)": "dsll", "SHR(reg, imm)": "dsrl", "SAR(reg, imm)": "dsra",
    "SHL(reg, reg)": "dsllv", "SHR(reg, reg)": "dsrlv", "SAR(reg, reg)": "dsrav",
    "MUL(reg, power)": "dsll",
}  # fmt: skip

# `ddiv` does not trap, but promises nothing for the most negative int over -1.
_DIVIDE = "ddiv $zero, {0}, {1}; daddiu $t8, {1}, 1"

_ARITHMETIC = [
    *(rule("reg", pattern, 1, name + " {r}, {0}, {1}") for pattern, name in _OPERATIONS.items()),
    rule("reg", "NEG(reg)", 1, "dnegu {r}, {0}"),
    rule("reg", "MUL(reg, power_and_one)", 2, "dsll $t8, {0}, {1}; daddu {r}, $t8, {0}"),
    rule("reg", "MUL(reg, power_less_one)", 2, "dsll $t8, {0}, {1}; dsubu {r}, $t8, {0}"),
    rule("reg", "MUL(reg, reg)", 5, "dmult {0}, {1}; mflo {r}"),
    rule("reg", "MULHI(reg, reg)", 5, "dmult {0}, {1}; mfhi {r}"),
    rule("reg", "UMULHI(reg, reg)", 5, "dmultu {0}, {1}; mfhi {r}"),
    rule("reg", "DIV(reg, reg)", 30, _DIVIDE + "; dnegu $t9, {0}; mflo {r}; movz {r}, $t9, $t8"),
    rule("reg", "REM(reg, reg)", 30, _DIVIDE + "; mfhi {r}; movz {r}, $zero, $t8"),
]

# Without overflow, a sum is below its first operand just if the second is negative.
_CHECKED_ADD = "daddu {r}, {0}, {1}; slt $t8, {r}, {0}; slt $t9, {1}, $zero"
_CHECKED_SUB = "dsubu {r}, {0}, {1}; slt $t8, {r}, {0}; slt $t9, $zero, {1}"
_CHECKED_MUL = "dmult {0}, {1}; mflo {r}; mfhi $t8; dsra $t9, {r}, 63"
_OR_PANIC = "; bne $t8, $t9, {label}"

_CHECKED = [
    rule("reg", "CHECKED_ADD(reg, reg)", 4, _CHECKED_ADD + _OR_PANIC, early=True),
    rule("reg", "CHECKED_SUB(reg, reg)", 4, _CHECKED_SUB + _OR_PANIC, early=True),
    rule("reg", "CHECKED_MUL(reg, reg)", 8, _CHECKED_MUL + _OR_PANIC),
]

# There are no flags: a test is the two operands of what follows. Its immediate is never negative,
# which the assembler gets wrong in some comparisons without sign.
_CONDITIONALS = [
    rule("operands", "TEST(reg, value)", 0, "{0}, {1}"),
    rule("operands", "TEST(reg, unsigned)", 0, "{0}, {1}"),
    *(rule("stmt", f"{op}(operands)", 2, "b{cc} {0}, {label}") for op in ("BRANCH", "CHECK")),
    rule("stmt", "SWITCH(reg)", 5, "dsll $t8, {0}, 3; ld $t8, {label}($t8); jr $t8"),
    rule("reg", "COMPARE(operands)", 2, "s{cc} {r}, {0}"),
    rule(
        "reg", "SELECT(reg, reg, operands)", 3, "s{cc} $t8, {2}; movn {r}, {1}, $t8",
        commutative=True,
    ),
]  # fmt: skip

# What does not fit an int converts to the largest one, whatever its sign. 0xC3E0… is -2^63.
_TO_INT = """trunc.l.d $f1, {0}; dmfc1 {r}, $f1;
    dli $t8, 0xC3E0000000000000; dmtc1 $t8, $f1; dli $t8, 0x8000000000000000;
    c.olt.d {0}, $f1; movt {r}, $t8, $fcc0; c.un.d {0}, {0}; movt {r}, $zero, $fcc0"""
# A whole number, such as -0.0 or any from 2^52 (0x4330…) up, or a NaN stays.
_FLOOR = """dli $t8, 0x4330000000000000; dmtc1 $t8, $f3; abs.d $f1, {r};
    c.olt.d $f1, $f3; bc1f {here}.whole;
    floor.l.d $f1, {r}; cvt.d.l $f1, $f1; c.eq.d $f1, {r}; movf.d {r}, $f1, $fcc0; {here}.whole:"""
_FLOAT_TESTS = {"feq": "c.eq.d {0}, {1}", "fgt": "c.olt.d {1}, {0}", "fge": "c.ole.d {1}, {0}"}

_FLOATS = [
    rule("reg", "FZERO", 1, "dmtc1 $zero, {r}"),
    rule("reg", "FCONST", 2, "ldc1 {r}, {aux.label}"),
    rule("reg", "FLOAD(address)", 1, "ldc1 {r}, {0}"),
    rule("stmt", "FSTORE(reg, address)", 1, "sdc1 {0}, {1}"),
    *(
        rule("reg", f"F{name.upper()}(reg, reg)", 4, name + ".d {r}, {0}, {1}")
        for name in ("add", "sub", "mul", "div")
    ),
    *(
        rule("reg", f"F{name.upper()}(reg)", 4, name + ".d {r}, {0}")
        for name in ("neg", "abs", "sqrt")
    ),
    rule("reg", "FFLOOR(reg)", 15, _FLOOR, tied=True),
    rule("reg", "TO_FLOAT(reg)", 5, "dmtc1 {0}, {r}; cvt.d.l {r}, {r}"),
    rule("reg", "TO_INT(reg)", 12, _TO_INT),
    rule("flag", "FTEST(reg, reg)", 2, lambda test: _FLOAT_TESTS[test.removeprefix("not_")]),
    *(rule("stmt", f"{op}(flag)", 1, "{0}; bc1{cc} {label}") for op in ("BRANCH", "CHECK")),
    rule("reg", "COMPARE(flag)", 2, "{0}; li {r}, 1; mov{cc.opposite} {r}, $zero, $fcc0"),
    rule("reg", "SELECT(reg, reg, flag)", 1, "{2}; mov{cc} {r}, {1}, $fcc0", commutative=True),
    *(
        rule("reg", f"FSELECT(reg, reg, {test})", 3, text, commutative=True)
        for test, text in (
            ("flag", "{2}; mov{cc.opposite}.d {r}, {1}, $fcc0"),
            ("operands", "s{cc} $t8, {2}; movz.d {r}, {1}, $t8"),
        )
    ),
]


def _call_through_t9(call: Call) -> str:
    """A variadic C function looks for a float in the general register of its position."""
    copies = [f"dmfc1 $a{number}, $f{12 + number}" for number in call.floats if number < 8]
    return "; ".join([*copies, "jalr $t9"])


# C functions are position-independent, and expect their own address in $t9.
_CALLS = [
    rule("stmt", "CALL(function)", 1, "jal {0}"),
    rule("stmt", "CALL(extern)", 3, lambda call: "dla $t9, {0}; " + _call_through_t9(call)),
    rule("stmt", "CALL(reg)", 2, lambda call: "move $t9, {0}; " + _call_through_t9(call)),
    rule("stmt", "TAIL_CALL(function)", 1, "j {0}"),
    rule("stmt", "TAIL_CALL(reg)", 2, "move $t9, {0}; jr $t9", inputs=(V1,)),
    rule("stmt", "RETURN", 1, "jr $ra"),
]

RULES = [*_CONSTANTS, *_MEMORY, *_ARITHMETIC, *_CHECKED, *_FLOATS, *_CONDITIONALS, *_CALLS]
