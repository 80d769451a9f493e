"""Floats on each target against Python's, on extreme values. The SSA form is not optimised."""

import math
import operator
import struct
from itertools import product
from random import Random

import pytest

from dragonet.optimizer.ir.reader import read_module
from tests.codegen.machines import MACHINES, code_of, every_target
from tests.running import STRESS, native

MOST = 2**63 - 1
SIZES = [0.0, 5e-324, 0.1, 0.5, 1.0, 1.5, 31.0, 2.0**52 - 0.5, 2.0**53, 2.0**63, 1e308, math.inf]
FLOATS = [math.nan, 2.0**63 - 1024, -(2.0**63) - 2048, *SIZES, *(-size for size in SIZES)]


def divide(a, b):
    if b:
        return a / b
    return math.copysign(math.inf, a) * math.copysign(1, b) if a and a == a else math.nan


BINARY = {"fadd": operator.add, "fsub": operator.sub, "fmul": operator.mul, "fdiv": divide}
UNARY = {
    "fneg": operator.neg,
    "fabs": abs,
    "fsqrt": lambda a: math.sqrt(a) if a >= 0 else math.nan,
    "ffloor": lambda a: math.copysign(math.floor(a), a) if math.isfinite(a) else a,
}
TESTS = {"feq": operator.eq, "flt": operator.lt, "fle": operator.le}


def to_int(a):
    return int(max(-MOST - 1, min(a, MOST))) if a == a else 0


def shown(number):
    """As `show` prints it."""
    if isinstance(number, float):
        return str(struct.unpack("q", struct.pack("d", number))[0]) if number == number else "1"
    return str(int(number))


# Prints the bits of a float, or 1 for any NaN.
SHOW = """function show(~x)
b0:
  %same = feq ~x, ~x
  store ~x to &globals in g
  %bits = load &globals in g
  %shown = select %same != 0 ? %bits : 1
  %done = call $dragonet_print_num(%shown)
  return 0
"""


def output_of(text, target, level=2, env=(), inputs=(), **choices):
    module = read_module(SHOW + text)
    module.global_words = 100
    code = code_of(module, target, level, **choices)
    outcome = native(None, env=env, code=code, target=target, level=level, inputs=inputs)
    assert (outcome.status, outcome.err) == (0, "")
    return outcome.out.split()


def main(lines):
    return "\n".join(["function main()", "b0:", *lines, "return 0"])


@every_target
def test_every_operation_on_extreme_values(target):
    one = [f"~{op} = {op} ~a\n%{op} = call @show(~{op})" for op in UNARY]
    one += ["%n = to_int ~a", "%p = call $dragonet_print_num(%n)"]
    one += ["~back = to_float %n", "%q = call @show(~back)"]
    two = [f"~{op} = {op} ~a, ~b\n%{op} = call @show(~{op})" for op in BINARY]
    for op, relation in product(TESTS, ("==", "!=")):
        n = len(two)
        two.append(f"""%v{n} = {op} ~a, ~b\n%w{n} = compare %v{n} {relation} 0
            %s{n} = {op} ~a, ~b\n%t{n} = select %s{n} {relation} 0 ? 2 : 0
            %c{n} = {op} ~a, ~b\nbranch %c{n} {relation} 0 ? yes{n} : join{n}
            yes{n}:\njump join{n}
            join{n}:\n%f{n} = phi yes{n}: 4, {f"join{n - 1}" if n > len(BINARY) else "b0"}: 0
            %g{n} = add %w{n}, %t{n}\n%h{n} = add %g{n}, %f{n}
            %p{n} = call $dragonet_print_num(%h{n})""")
    for op, relation, arms in product(TESTS, ("==", "!="), ("~a : ~b", "~b : ~a")):
        n = len(two)
        two.append(f"""%c{n} = {op} ~a, ~b\n~s{n} = select %c{n} {relation} 0 ? {arms}
            %p{n} = call @show(~s{n})""")
    row = [f"%r{n} = call @two(~a, {b})" for n, b in enumerate(FLOATS)]
    text = "\n".join([
        "function two(~a, ~b)\nb0:", *two, "return 0",
        "function one(~a)\nb0:", *one, *row, "return 0",
        main(f"%r{n} = call @one({a})" for n, a in enumerate(FLOATS)),
    ])  # fmt: skip
    expected = []
    for a in FLOATS:
        expected += [*(f(a) for f in UNARY.values()), to_int(a), float(to_int(a))]
        for b in FLOATS:
            expected += [f(a, b) for f in BINARY.values()]
            expected += [7 * (f(a, b) == truth) for f in TESTS.values() for truth in (False, True)]
            for f, truth in product(TESTS.values(), (False, True)):
                expected += [a, b] if f(a, b) == truth else [b, a]
    assert output_of(text, target, 0 if target == "llvm" else 2) == list(map(shown, expected))


def random_program(random):
    """More floats than registers stay live across calls and allocations."""
    lines, expected = [], []
    cells = [0.0] * 4

    def define(text, number, sigil="~"):
        lines.append(f"{sigil}v{len(lines)} = {text}")
        return f"{sigil}v{len(lines) - 1}", number

    def expression(depth):
        choice = random.random()
        if depth and choice < 0.85:
            op = random.choice([*BINARY, *BINARY, *UNARY, *TESTS, "to_int"])
            a, x = expression(depth - 1)
            if op in UNARY:
                return define(f"{op} {a}", UNARY[op](x))
            if op == "to_int":
                word, n = define(f"to_int {a}", to_int(x), "%")
                return define(f"to_float {word}", float(n))
            b, y = expression(random.randrange(depth))
            if op in BINARY:
                return define(f"{op} {a}, {b}", BINARY[op](x, y))
            word, truth = define(f"{op} {a}, {b}", TESTS[op](x, y), "%")
            if random.random() < 0.3:
                return define(f"to_float {word}", float(truth))
            (c, z), relation = expression(0), random.choice(["!= 0", "> 0"])
            return define(f"select {word} {relation} ? {c} : {a}", z if truth else x)
        cell, number = random.randrange(4), random.choice([*FLOATS, *[random.uniform(-9, 9)] * 60])
        if random.random() < 0.2:
            return define(f"load &globals+{8 + cell * 8} in cells", cells[cell])
        return random.choice([(str(number), number), *random.sample(variables, 3)])

    variables = [define(f"copy {n}.25", n + 0.25) for n in range(36)]
    for _ in range(150):
        name, number = expression(random.randrange(4))
        choice, cell = random.random(), random.randrange(4)
        if choice < 0.2:
            lines.append(f"store {name} to &globals+{8 + cell * 8} in cells")
            cells[cell] = number
        elif choice < 0.3:
            array, _ = define("new_array 40 of word", None, "&")
            lines.append(f"store {name} to {array}[{cell}] in items")
            name, _ = define(f"load {array}+{cell * 8} in items", None)
        if math.isfinite(number):
            variables[random.randrange(len(variables))] = name, number
        define(f"call @show({name})", None, "%")
        expected.append(shown(number))
    for name, number in variables:
        define(f"call @show({name})", None, "%")
        expected.append(shown(number))
    return main(lines), expected


@pytest.mark.parametrize(
    ("target", "choices"),
    [("llvm", {}), *product(MACHINES, [{"debug": True}, {"registers": 2, "tiling": "munch"}])],
)
def test_random_expressions(target, choices):
    text, expected = random_program(Random(f"{target} {choices}"))
    assert output_of(text, target, env=STRESS, **choices) == expected


C_FUNCTIONS = """
#include <stdarg.h>
double variadic(long count, ...) {
    va_list list; va_start(list, count);
    double sum = 0;
    while (count--) { sum = sum * 2 + va_arg(list, double); sum = sum * 2 + va_arg(list, long); }
    return sum;
}
double back(double (*wide)(%(types)s), double (*narrow)(double, long, double)) {
    return wide(%(numbers)s) + narrow(0.5, 3, 8.0);
}
double fixed(%(parameters)s) { double sum = 0; %(sums)s return sum; }
"""


@every_target
def test_floats_and_words_pass_to_c_and_back(target, tmp_path):
    numbers = [number for n in range(11) for number in (n + 0.5, n)]
    listed, types = ", ".join(map(str, numbers)), ["double", "long"] * 11
    (tmp_path / "c.c").write_text(C_FUNCTIONS % {
        "types": ", ".join(types),
        "numbers": listed,
        "parameters": ", ".join(f"{type_} p{n}" for n, type_ in enumerate(types)),
        "sums": " ".join(f"sum = sum * 2 + p{n};" for n in range(22)),
    })  # fmt: skip
    parameters = ", ".join(f"~p{n}, %p{n}" for n in range(11))
    text = f"""function wide({parameters}) float
        b0:\n~r = call $fixed({parameters}) foreign\nreturn ~r
        function narrow(~a, %n, ~b) float
        b0:\n~c = to_float %n\n~d = fsub ~b, ~c\ntail_call @last(~d, ~a) tail
        function last(~a, ~b) float
        b0:\n~r = fdiv ~a, ~b\nreturn ~r
    """ + main([
        f"~a = call @wide({listed})",
        f"~b = call $variadic(11, {listed}) foreign",
        "%pointer = copy $variadic",
        f"~c = call %pointer(11, {listed}) collects foreign",
        "~d = call $back(@wide, @narrow) collects foreign",
        *(f"%{name} = call @show(~{name})" for name in "abcd"),
    ])  # fmt: skip
    total = sum(number * 2**power for power, number in enumerate(reversed(numbers)))
    expected = [shown(number) for number in (total, total, total, total + 10)]
    assert output_of(text, target, inputs=[tmp_path / "c.c"]) == expected
