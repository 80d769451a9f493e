"""The patterns of MIPS64. A cost is roughly in cycles; of two equal rules the first wins."""

from dragonet.codegen.machine.patterns import Name, rule
from dragonet.codegen.targets.common import OPERANDS
from dragonet.codegen.targets.mips64.registers import V1
from dragonet.optimizer.ir.model import Relation

CONDITIONS: dict[Relation, Name] = {
    "eq": Name("eq"), "ne": Name("ne"), "lt": Name("lt"), "le": Name("le"), "gt": Name("gt"),
    "ge": Name("ge"),
    "ult": Name("ltu"), "ule": Name("leu"), "ugt": Name("gtu"), "uge": Name("geu"),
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

# C functions are position-independent, and expect their own address in $t9.
_CALLS = [
    rule("stmt", "CALL(function)", 1, "jal {0}"),
    rule("stmt", "CALL(extern)", 3, "dla $t9, {0}; jalr $t9"),
    rule("stmt", "CALL(reg)", 2, "move $t9, {0}; jalr $t9"),
    rule("stmt", "TAIL_CALL(function)", 1, "j {0}"),
    rule("stmt", "TAIL_CALL(reg)", 2, "move $t9, {0}; jr $t9", inputs=(V1,)),
    rule("stmt", "RETURN", 1, "jr $ra"),
]

RULES = [*_CONSTANTS, *_MEMORY, *_ARITHMETIC, *_CONDITIONALS, *_CALLS]
