"""Floats as text, computed panics, and globals as roots."""

import math
import struct
from random import Random

import pytest

from dragonet import lir
from dragonet.runtime.sources import COLLECTORS
from tests.running import STRESS, interpreted, native


def test_floats_are_read_and_printed_as_python_does():
    builder = lir.Builder()
    main = builder.function("main")
    put, get = builder.extern("print_char"), builder.extern("read_char")
    read = builder.extern("dragonet_read_float")
    write = builder.extern("dragonet_print_float")
    with main.while_(lambda: main.binary(">=", main.call(get), 0)):
        main.call(write, main.call(read))
        main.call(put, ord(" "))
    main.return_(0)
    program, random = builder.finish(), Random(0)

    numbers = [*struct.unpack("1000d", random.randbytes(8000)), -0.0, math.nan, -math.inf]
    numbers += [math.ldexp(1, power) for power in range(-1074, 1024)]
    numbers += [float(f"{digits}e{power}") for digits in (1, 25, 123) for power in range(-9, 24)]
    odd = [
        "+Infinity",
        "-NaN",
        "0x10",
        "1e",
        ".",
        "1.",
        ".5",
        "1e999",
        "-",
        "0." + "3" * 900,
        "1-2",
    ]
    stdin = "".join(f",\t {text}" for text in [*map(repr, numbers), *odd]).encode()
    outcome = native(program, stdin)
    assert outcome.out.split()[: len(numbers)] == [*map(repr, numbers)]
    assert outcome == interpreted(program, stdin)


def test_a_panic_prints_the_message_that_was_computed():
    builder = lir.Builder()
    main = builder.function("main")
    text = main.new_array(lir.BYTE, 3)
    for index, code in enumerate(b"%\0s"):
        main.set_element(text, index, code)
    main.panic(text)
    assert native(builder.finish()).panic == "%\0s"


@pytest.mark.parametrize("level", [0, 2])
@pytest.mark.parametrize("gc", COLLECTORS)
def test_what_only_a_global_holds_stays_alive(gc, level):
    builder = lir.Builder()
    number, kept = builder.global_("number", lir.INT), builder.global_("kept", lir.Array(lir.INT))
    step = builder.function("step", {"n": lir.INT}, lir.VOID)
    (n,) = step.parameters
    with step.if_(n):
        step.call(step, step.binary("-", n, 1))
        fresh = step.new_array(lir.INT, n)
        step.set_element(fresh, 0, step.binary("+", step.get_element(step.get_global(kept), 0), n))
        step.set_global(kept, fresh)
        step.set_global(number, step.binary("+", step.get_global(number), 1))
    step.return_()
    main = builder.function("main")
    main.set_global(kept, main.new_array(lir.INT, 1))
    main.call(step, 9)
    total = main.get_element(main.get_global(kept), 0)
    main.return_(main.binary("+", total, main.get_global(number)))
    assert native(builder.finish(), env=STRESS, gc=gc, level=level) == ("", 45 + 9, "")
