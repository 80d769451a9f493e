"""Each target's table against the meaning of the operations, on random SSA expressions.

No front end reaches all of these shapes, so the test builds SSA form itself.
"""

import operator
from random import Random

import pytest

from dragonet.optimizer.ir.cfg import add_edge, jump
from dragonet.optimizer.ir.layout import Element
from dragonet.optimizer.ir.model import (
    NEGATED,
    Access,
    Block,
    CallSite,
    Check,
    Division,
    Function,
    Kind,
    Module,
    Op,
    Value,
    constant,
    literal,
)
from tests.codegen.machines import MACHINES, code_of
from tests.environment import FULL
from tests.running import native

EDGES = [
    0,
    1,
    2,
    3,
    4,
    5,
    7,
    8,
    9,
    33,
    255,
    (1 << 63) - 1,
    (1 << 62) + 1,
    0xFF00,
    0x5555555555555555,
    1 << 63,
]
EDGES += [(1 << bits) - less for bits in (12, 15, 16, 24, 31, 32) for less in (0, 1)]
CELLS = 6


def signed(n):
    return (n + (1 << 63)) % (1 << 64) - (1 << 63)


def unsigned(n):
    return n % (1 << 64)


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def holds(relation, a, b):
    if relation.startswith("u"):
        relation, a, b = relation[1:], unsigned(a), unsigned(b)
    return getattr(operator, relation)(a, b)


BINARY = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.MUL: operator.mul,
    Op.AND: operator.and_,
    Op.OR: operator.or_,
    Op.XOR: operator.xor,
    Op.MULHI: lambda a, b: a * b >> 64,
    Op.UMULHI: lambda a, b: unsigned(a) * unsigned(b) >> 64,
}
SHIFTS = {Op.SHL: operator.lshift, Op.SAR: operator.rshift, Op.SHR: lambda a, b: unsigned(a) >> b}
DIVISIONS = {Op.DIV: quotient, Op.REM: lambda a, b: a - quotient(a, b) * b}
CHECKED = {Op.CHECKED_ADD: operator.add, Op.CHECKED_SUB: operator.sub, Op.CHECKED_MUL: operator.mul}
OPERATIONS = [
    *BINARY,
    Op.ADD,
    *SHIFTS,
    *SHIFTS,
    *DIVISIONS,
    *CHECKED,
    Op.NEG,
    Op.COMPARE,
    Op.SELECT,
]


class Writer:
    """Writes a function, and works out each value as it goes."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.function = Function("main", [])
        self.block = self.new_block()
        self.numbers, self.printed = {}, []
        self.cells = {8: [0] * CELLS, 1: [0] * CELLS}
        self.arrays = {
            width: self.emit(Op.NEW_ARRAY, [constant(CELLS)], element, kind=Kind.REFERENCE)
            for width, element in ((8, Element.WORD), (1, Element.BYTE))
        }
        self.variables = [self.emit(Op.COPY, [c], number=c.aux) for c in self.constants(18)]

    def new_block(self):
        self.function.blocks.append(Block())
        return self.function.blocks[-1]

    def emit(self, op, args, aux=None, number=0, kind=Kind.WORD):
        value = Value(op, kind, args, aux)
        self.block.values.append(value)
        self.numbers[value] = signed(number)
        return value

    def number(self, value):
        return value.aux if value.op is Op.CONST else self.numbers[value]

    def constants(self, count):
        choice = self.random.choice
        return [constant(signed(choice(EDGES) * choice([1, 1, -1]))) for _ in range(count)]

    def place(self, width):
        cell, index = self.random.randrange(CELLS), self.random.randrange(CELLS)
        if self.random.random() < 0.5:
            return cell, Access(cell * width, width, "a"), [self.arrays[width]]
        indexing = self.emit(Op.COPY, [constant(index)], number=index)
        return cell, Access((cell - index) * width, width, "a"), [self.arrays[width], indexing]

    def test(self, depth):
        relation = self.random.choice(list(NEGATED))
        a = self.expression(depth)
        b = self.random.choice([constant(0), a, self.expression(depth), self.expression(0)])
        return relation, [a, b], holds(relation, self.number(a), self.number(b))

    def expression(self, depth):
        random = self.random
        if depth == 0 or random.random() < 0.15:
            return self.leaf()
        op = random.choice(OPERATIONS)
        if op is Op.COMPARE:
            relation, args, truth = self.test(depth - 1)
            return self.emit(op, args, relation, int(truth))
        a, b = self.expression(depth - 1), self.expression(random.randrange(depth))
        x, y = self.number(a), self.number(b)
        if op is Op.SELECT:
            relation, args, truth = self.test(depth - 1)
            return self.emit(op, [*args, a, b], relation, x if truth else y)
        if op in SHIFTS:
            by = random.choice([b, constant(random.choice([0, 1, 2, 3, 4, 31, 32, 63, 64, -1]))])
            return self.emit(op, [a, by], number=SHIFTS[op](x, self.number(by) % 64))
        if op in CHECKED and signed(exact := CHECKED[op](x, y)) == exact:
            return self.emit(op, [a, b], number=exact)
        if op in DIVISIONS and y:
            bits = [64 if n < 0 else random.choice([n.bit_length(), 63, 64]) for n in (x, y)]
            return self.emit(
                op, [a, b], random.choice([None, Division(*bits)]), DIVISIONS[op](x, y)
            )
        if op in BINARY:
            return self.emit(op, [a, b], number=BINARY[op](x, y))
        return self.emit(Op.NEG, [a], number=-x)

    def leaf(self):
        choice, width = self.random.random(), self.random.choice([8, 8, 1])
        if choice < 0.3:
            return self.constants(1)[0]
        if choice < 0.7:
            return self.random.choice(self.variables)
        if choice < 0.73:
            element = Element.WORD if width == 8 else Element.BYTE
            return self.emit(Op.LENGTH, [self.arrays[width]], element, CELLS)
        cell, access, args = self.place(width)
        return self.emit(Op.LOAD, args, access, self.cells[width][cell])

    def store(self):
        width = self.random.choice([8, 8, 1])
        cell, access, args = self.place(width)
        value = self.expression(self.random.randrange(2))
        if self.random.random() < 0.5:
            op = self.random.choice(list(BINARY))
            pair = [self.emit(Op.LOAD, args, access, self.cells[width][cell]), value]
            self.random.shuffle(pair)
            value = self.emit(op, pair, number=BINARY[op](*map(self.number, pair)))
        self.emit(Op.STORE, [value, *args], access, kind=Kind.NONE)
        self.cells[width][cell] = self.number(value) % 256 if width == 1 else self.number(value)

    def check(self):
        relation, args, truth = self.test(1)
        check = Check(relation if truth else NEGATED[relation], "wrong")
        self.emit(Op.CHECK, args, check, kind=Kind.NONE)

    def branch(self):
        relation, args, truth = self.test(1)
        choices = [self.random.choice(self.variables), *self.constants(1)]
        start, middle, self.block = self.block, self.new_block(), self.new_block()
        start.terminator, middle.terminator = Value(Op.BRANCH, Kind.NONE, args, relation), jump()
        for edge in ((start, middle), (middle, self.block), (start, self.block)):
            add_edge(*edge)
        phi = Value(Op.PHI, Kind.WORD, choices)
        self.block.phis.append(phi)
        self.numbers[phi] = self.number(choices[0] if truth else choices[1])
        self.print(phi)

    def assign(self):
        self.variables[self.random.randrange(len(self.variables))] = self.expression(2)

    def print(self, value=None):
        value = value or self.expression(self.random.randint(1, 3))
        self.emit(Op.CALL, [literal(Op.EXTERN, "dragonet_print_num"), value], CallSite(False))
        self.printed.append(str(self.number(value)))

    def module(self, statements):
        for _ in range(statements):
            self.random.choice([self.store, self.check, self.branch, self.assign, self.print])()
        self.block.terminator = Value(Op.RETURN, Kind.NONE, [constant(0)])
        module = Module()
        module.functions["main"] = self.function
        return module


CHOICES = [("optimal", None), ("munch", None), ("optimal", 1), ("munch", 4)]


@pytest.mark.parametrize("seed", range(3 if FULL else 1))
@pytest.mark.parametrize(
    ("target", "tiling", "registers"),
    [("llvm", None, None), *((target, *choice) for target in MACHINES for choice in CHOICES)],
)
def test_random_expressions(target, seed, tiling, registers):
    writer = Writer(f"{seed} {tiling} {registers}")
    module = writer.module(400 if FULL else 250)
    code = code_of(module, target, 2, tiling=tiling, registers=registers)
    outcome = native(None, code=code, target=target)
    assert (outcome.out.split(), outcome.status) == (writer.printed, 0)
