"""The instructions from which frames and stubs are made on AArch64."""

from collections.abc import Sequence

from dragonet.codegen.targets.aarch64.patterns import CONDITIONS, OFFSETS, RULES, load_constant
from dragonet.codegen.targets.aarch64.registers import FLOATS, GENERAL, REGISTERS
from dragonet.codegen.targets.load_store import LoadStoreTarget
from dragonet.optimizer.ir.layout import WORD

_PAGE = 1 << 12  # an immediate has twelve bits, which may be shifted by twelve
_PAIR_REACH = 64 * WORD


class AArch64(LoadStoreTarget):
    registers = REGISTERS
    link_register = "x30"
    zero_register = "xzr"
    stack_pointer = "sp"
    scratch = ("x16", "x17")
    return_instruction = "ret"
    conditions = CONDITIONS
    offsets = OFFSETS
    indexed_offsets = range(1)
    branch_reach = 150_000  # of 2^18 instructions

    def __init__(self) -> None:
        super().__init__(GENERAL, FLOATS, RULES)

    def move(self, destination: str, source: str) -> str:
        return f"mov {destination}, {source}"

    def move_float(self, destination: str, source: str) -> str:
        return f"fmov {destination}, {source}"

    def jump(self, label: str) -> str:
        return f"b {label}"

    def access(self, storing: bool, register: str, base: str, offset: int) -> str:
        if offset >= _PAGE * WORD:
            near = self.access(storing, register, "x16", offset % _PAGE)
            return f"{self.add('x16', base, offset - offset % _PAGE)}; {near}"
        return f"{'str' if storing else 'ldr'} {register}, [{base}, {offset}]"

    def access_all(self, storing: bool, registers: Sequence[str], offset: int) -> list[str]:
        paired = len(registers) // 2 * 2 if offset + len(registers) * WORD <= _PAIR_REACH else 0
        pairs = [
            f"{'stp' if storing else 'ldp'} {registers[n]}, {registers[n + 1]}, "
            f"[sp, {offset + n * WORD}]"
            for n in range(0, paired, 2)
        ]
        return pairs + super().access_all(storing, registers[paired:], offset + paired * WORD)

    def add(self, destination: str, source: str, amount: int | str) -> str:
        if isinstance(amount, str):
            mnemonic, pages, rest = "add", f"{amount} / {_PAGE}", f"{amount} % {_PAGE}"
        else:
            mnemonic = "add" if amount >= 0 else "sub"
            pages, rest = map(str, divmod(abs(amount), _PAGE))
        low = f"{mnemonic} {destination}, {source}, {rest}"
        high = f"{mnemonic} {destination}, {destination}, {pages}, lsl 12"
        return low if pages == "0" else f"{low}; {high}"

    def add_scaled(self, destination: str, base: str, index: str, width: int) -> str:
        return f"add {destination}, {base}, {index}, lsl {width.bit_length() - 1}"

    def constant(self, register: str, number: int) -> str:
        return load_constant(register, number)

    def address(self, register: str, label: str) -> str:
        return f"adrp {register}, {label}; add {register}, {register}, :lo12:{label}"

    def branch_if_above(self, first: str, second: str, label: str) -> str:
        return f"cmp {first}, {second}; b.hi {label}"

    def call(self, symbol: str) -> str:
        return f"bl {symbol}"


TARGET = AArch64()
