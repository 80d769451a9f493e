import random

import pytest

from dragonet.lir import MAX_INT, MIN_INT
from dragonet.lir.arithmetic import quotient, wrap
from dragonet.optimizer.ir.folding import Emitter
from dragonet.optimizer.ir.model import Kind, Op, Value
from dragonet.optimizer.ir.operations import FOLDS
from dragonet.optimizer.passes.division import divide
from tests.facts.machine import holds
from tests.optimizer.figures import after, check

RANDOM = random.Random(1)
DIVISORS = [
    *range(1, 30), 641, 10**9 + 7, (1 << 31) - 1, 1 << 32, (1 << 32) + 1, 1 << 62, MAX_INT,
    *(RANDOM.getrandbits(bits) | 1 for bits in range(2, 64)),
]  # fmt: skip


def run(values, known):
    for value in values:
        operands = [known.get(argument, argument.aux) for argument in value.args]
        if value.op is Op.COMPARE:
            known[value] = int(holds(value.aux, *operands))
        elif value.op is Op.SELECT:
            known[value] = operands[2 if holds(value.aux, *operands[:2]) else 3]
        else:
            known[value] = wrap(FOLDS[value.op](*operands))
    return known


@pytest.mark.parametrize("bits", [0, 1, 8, 31, 32, 33, 47, 62, 63, 64])
def test_the_quotient_is_exact_beside_the_largest_multiples(bits):
    low, high = (MIN_INT, MAX_INT) if bits == 64 else (0, (1 << bits) - 1)
    for divisor in [*DIVISORS, *(-each for each in DIVISORS), MIN_INT]:
        dividend, values = Value(Op.PARAMETER, Kind.WORD, []), []
        result = divide(Emitter(values, None), dividend, divisor, bits)
        marks = [low, 0, high, divisor, RANDOM.randint(low, high)]
        marks += [quotient(mark, divisor) * divisor for mark in marks]
        for number in {mark + step for mark in marks for step in (-1, 0, 1)}:
            if low <= number <= high:
                found = run(values, {dividend: number})[result]
                assert found == wrap(quotient(number, divisor)), (number, divisor)


def test_a_remainder_shares_its_quotient():
    check(
        "division",
        """
        function main(%a, %b)
        entry:
          %digit = rem %a, 10 with bits 16, 4
          %rest = div %a, 10 with bits 16, 4
          %low = rem %a, 8 with bits 16, 4
          %alone = rem %a, %b
          %p = call $print(%digit, %rest, %low, %alone)
          return 0
        """,
        """
        function main(%a, %b)
        entry:
          %product = mul %a, 52429
          %rest = shr %product, 19
          %tens = mul %rest, 10
          %digit = sub %a, %tens
          %low = and %a, 7
          %alone = rem %a, %b
          %p = call $print(%digit, %rest, %low, %alone)
          return 0
        """,
    )


def test_a_number_that_is_known_to_be_even_is_halved_by_a_shift():
    text = """
        function main(%a)
        entry:
          %low = and %a, 1
          branch %low == 0 ? even : odd
        even:
          %part = {}
          return %part
        odd:
          return 0
        """
    check("division", text.format("div %a, 2"), text.format("sar %a, 1"))
    assert "select" in after("division", text.format("div %a, 4"))


def test_a_remainder_and_a_quotient_by_a_variable_take_one_division():
    text = """
        function main(%a, %b)
        entry:
          {}
          %alone = rem %b, %a
          %p = call $print(%q, %r, %alone)
          return 0
        """
    check(
        "remainders",
        text.format("%r = rem %a, %b\n%q = div %a, %b"),
        text.format("%q = div %a, %b\n%whole = mul %q, %b\n%r = sub %a, %whole"),
    )
