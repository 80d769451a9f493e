"""The instructions from which frames and stubs are made on MIPS64."""

from dragonet.codegen.targets.load_store import LoadStoreTarget
from dragonet.codegen.targets.mips64.patterns import CONDITIONS, INT16, RULES
from dragonet.codegen.targets.mips64.registers import FLOATS, GENERAL, REGISTERS


class Mips64(LoadStoreTarget):
    registers = REGISTERS
    link_register = "$ra"
    zero_register = "$zero"
    stack_pointer = "$sp"
    scratch = ("$t8", "$t9")
    return_instruction = "jr $ra"
    positional_arguments = True
    conditions = CONDITIONS
    offsets = INT16
    indexed_offsets = range(0)
    branch_reach = 12_000  # of 2^15 instructions; a line may stand for several
    preamble = ("\t.abicalls", "\t.option pic0", "\t.set sym32")

    def __init__(self) -> None:
        super().__init__(GENERAL, FLOATS, RULES)

    def move(self, destination: str, source: str) -> str:
        return f"move {destination}, {source}"

    def move_float(self, destination: str, source: str) -> str:
        return f"mov.d {destination}, {source}"

    def jump(self, label: str) -> str:
        return f"j {label}"

    def access(self, storing: bool, register: str, base: str, offset: int) -> str:
        unit = "c1" if register.removeprefix("$f").isdigit() else ""
        return f"{'sd' if storing else 'ld'}{unit} {register}, {offset}({base})"

    def add(self, destination: str, source: str, amount: int | str) -> str:
        return f"daddu {destination}, {source}, {amount}"

    def add_scaled(self, destination: str, base: str, index: str, width: int) -> str:
        scale = f"dsll {destination}, {index}, {width.bit_length() - 1}"
        return f"{scale}; daddu {destination}, {destination}, {base}"

    def constant(self, register: str, number: int) -> str:
        return f"dli {register}, {number}"

    def address(self, register: str, label: str) -> str:
        return f"dla {register}, {label}"

    def branch_if_above(self, first: str, second: str, label: str) -> str:
        return f"bgtu {first}, {second}, {label}"

    def call(self, symbol: str) -> str:
        return f"jal {symbol}"

    def call_c(self, symbol: str) -> str:
        return f"dla $t9, {symbol}; jalr $t9"


TARGET = Mips64()
