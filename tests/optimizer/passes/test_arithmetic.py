"""Floats, bits and overflow checks, through the passes that fold and prove things about them."""

from itertools import product
from math import inf, nan
from random import Random

import pytest

from dragonet.lir import MAX_INT, MIN_INT
from dragonet.lir.arithmetic import wrap
from dragonet.optimizer.analysis.intervals import TRANSFERS
from dragonet.optimizer.ir.operations import DIVISIONS, FOLDS, UNCHECKED, Op
from tests.optimizer.figures import after, check, check_unchanged


def giving(body, parameters="~x, %n"):
    """A function that returns the value that the last of its lines defines."""
    lines = body.split("; ")
    result = lines[-1].split()[0]
    heading = f"function main({parameters}){' float' * (result[0] == '~')}"
    return "\n".join([heading, "entry:", *lines, f"return {result}"])


@pytest.mark.parametrize(
    ("body", "result"),
    [
        ("~a = fadd 0.1, 0.2", 0.1 + 0.2),
        ("~a = fneg 0.0", -0.0),
        ("~a = fdiv 1.0, -0.0", -inf),
        ("~a = fdiv 0.0, 0.0", nan),
        ("~a = fmul 1e+308, 10.0", inf),
        ("~a = fsqrt -1.0", nan),
        ("~a = ffloor -0.5", -1.0),
        ("~a = to_float 9007199254740993", 9007199254740992.0),
        ("%a = to_int nan", 0),
        ("%a = to_int 1e+300", MAX_INT),
        ("%a = feq nan, nan", 0),
        ("%a = feq 0.0, -0.0", 1),
        ("%a = shl 1, 65", 2),
        ("%a = shr -1, -1", 1),
        ("%a = checked_mul 6, 7", 42),
        ("~a = fdiv ~x, 1.0", "~0"),
        ("~a = fneg ~x; ~b = fneg ~a", "~0"),
    ],
)
def test_what_folds(body, result):
    assert after("value-numbering", giving(body)).endswith(f"b0:\n  return {result}\n")


@pytest.mark.parametrize(
    "body",
    [
        "~a = fadd ~x, 0.0",  # -0.0 would stay
        "~a = fsub ~x, -0.0",
        "~a = fmul ~x, 0.0",
        "~a = fsub ~x, ~x",
        "~a = fdiv ~x, 3.0",
        "~a = fdiv ~x, 5e-324",  # it has no reciprocal
        "~a = fadd ~x, 1.0; ~b = fadd ~a, 2.0",
        "%a = feq ~x, ~x",
        "%a = flt ~x, 1.0; %b = compare %a == 0",  # which is not `1.0 <= x`
        "~a = to_float %n; %b = to_int ~a",
        f"%a = checked_sub {MIN_INT}, 1",
        "%a = checked_add %n, 1; %b = checked_sub %a, 1",
    ],
)
def test_what_only_looks_like_an_identity(body):
    check_unchanged("value-numbering constants", giving(body))


def test_a_division_by_a_power_of_two_is_a_product():
    check("value-numbering", giving("~a = fdiv ~x, -4.0"), giving("~a = fmul ~x, -0.25"))


def test_an_unused_overflow_check_stays_but_not_twice():
    once = "%a = checked_mul %n, 3; %c = neg %n"
    check("value-numbering", giving(f"%b = checked_mul %n, 3; {once}"), giving(once))


def test_ranges_remove_the_overflow_checks_that_cannot_fail():
    text = """
        function f(%n) exported
        entry:
          %a = and %n, 255
          %b = {} %a, %a
          %c = checked_add %b, %n
          return %c
        """
    check("ranges", text.format("checked_mul"), text.format("mul"))


def test_a_sum_of_floats_has_no_accumulator():
    check_unchanged(
        "tail-recursion",
        """
        function sum(%n) float
        entry:
          branch %n == 0 ? done : more
        done:
          return 0.0
        more:
          %m = add %n, -1
          ~rest = call @sum(%m)
          ~all = fadd ~rest, 0.1
          return ~all
        """,
    )


@pytest.mark.parametrize("op", [op for op in TRANSFERS if op in FOLDS and op is not Op.NEG])
def test_an_interval_holds_every_result(op):
    random = Random(op)
    ends = [MIN_INT, -(1 << 40), -65, -9, -1, 0, 1, 5, 8, 63, 64, 255, 1 << 40, MAX_INT]
    for _ in range(300):
        operands = [tuple(sorted(random.choices(ends, k=2))) for _ in range(2)]
        low, high = TRANSFERS[op](*operands)
        for a, b in product(*([*each, random.randint(*each)] for each in operands)):
            if b or op not in DIVISIONS:
                result = FOLDS[op](a, b)
                panics = op in UNCHECKED and result != wrap(result)
                assert panics or low <= wrap(result) <= high, (operands, a, b)
