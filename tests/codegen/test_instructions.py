"""The instructions of LIR that neither cflat nor Tiger emits, on every target."""

import re

import pytest

from dragonet import build, lir
from dragonet.driver.options import Options
from dragonet.driver.stages import target_code
from dragonet.lir import ANY, FLOAT, INT, INT32, VOID, Pointer, Signature
from tests.codegen.machines import every_machine, every_target
from tests.running import STRESS, compiled, interpreted, native

both_levels = pytest.mark.parametrize("level", [0, 2])
LEAST, MOST = -(1 << 63), (1 << 63) - 1


def start():
    builder = lir.Builder()
    read, show = builder.extern("read_num"), builder.extern("print_num")
    return builder, builder.function("main", {}), read, show


@every_target
def test_overflow_panics_just_beyond_each_end(target):
    builder, f, read, show = start()
    with f.loop():
        which, a, b = f.call(read), f.call(read), f.call(read)
        f.break_unless(which)
        with f.match(which) as case:
            for number, (op, right) in enumerate([(op, r) for r in (b, -2) for op in "+-*"], 1):
                with case(number):
                    f.call(show, f.checked(op, a, right))
    f.return_(0)
    program = builder.finish()
    edges = [  # the operation, the last left operand that fits, the right one, and the step out
        (1, MOST - 5, 5, 1), (1, -1, -MOST, -1), (2, -1, LEAST, 1), (2, -1, MOST, -1),
        (3, -MOST, -1, -1), (3, (1 << 31) - 1, 1 << 32, 1), (3, -(1 << 31), 1 << 32, -1),
        (4, LEAST + 2, 0, -1), (5, MOST - 2, 0, 1), (6, 1 << 62, 0, 1),
    ]  # fmt: skip
    with compiled(program, target=target) as run:
        for which, a, b, step in edges:
            stdin = f"{which} {a} {b} {which} {a + step} {b}".encode()
            outcome = run(stdin)
            assert outcome == interpreted(program, stdin)
            assert (len(outcome.out.split()), outcome.panic) == (1, "integer overflow")


CASES = [LEAST, -9000, *range(-30, -10, 2), 0, 77, *range(500, 512), 4097, 1 << 40, MOST]


def switching():
    """`square` sinks in among the tests."""
    builder, f, read, show = start()
    with f.loop():
        f.break_unless(root := f.call(read))
        square = f.binary("*", root, root)
        with f.match(f.call(read)) as case:
            for number, key in enumerate(CASES):
                with case(key):
                    f.call(show, number)
                    f.call(show, square if number > 4 else 9)
    f.return_(0)
    return builder.finish()


@every_target
def test_a_switch_finds_each_case_and_no_neighbour(target):
    subjects = [n for key in CASES for n in (key - 1, key, key + 1) if LEAST <= n <= MOST]
    stdin = " ".join(f"3 {n}" for n in subjects).encode()
    expected = [str(n) for key in subjects if key in CASES for n in (CASES.index(key), 9)]
    assert native(switching(), stdin, target=target).out.split() == expected


@both_levels
@every_machine
def test_the_dense_parts_of_a_switch_are_tables(target, level):
    code = target_code(switching(), Options(level, target))
    assert len(re.findall(r"\.quad \.L\d+,", code)) == 2


@both_levels
@every_target
def test_tail_calls_take_no_stack(target, level, tmp_path):
    """Few arguments lead to many, directly and through a pointer, with a list that must survive."""
    source = tmp_path / "c.c"
    source.write_text("long stack(void) { return (long)__builtin_frame_address(0); }")
    builder, f, read, show = start()
    kinds = {f"p{n}": FLOAT if n % 2 else INT for n in range(20)}
    few = builder.function("few", {"n": INT, "x": FLOAT, "box": ANY}, FLOAT)
    many = builder.function("many", {"n": INT, "box": ANY, **kinds}, FLOAT)
    onward = builder.global_("onward", Pointer(Signature([INT, ANY, *kinds.values()], FLOAT)))
    back = builder.global_("back", Pointer(Signature([INT, FLOAT, ANY], FLOAT)))

    n, x, box = few.parameters
    with few.if_(few.binary("==", n, 0)):
        few.call(show, few.call(builder.extern("stack", Signature([], INT))))
        few.return_(few.binary("+", x, few.cast(box, FLOAT)))
    arguments = [few.binary("-", n, 1), box, *[n, x] * 9, 1, 0.25]
    with few.if_(few.binary("&", n, 1)):
        few.tail_call(many, *arguments)
    few.tail_call(few.get_global(onward), *arguments)

    n, box, *rest = many.parameters
    x = many.binary("+", rest[17], many.binary("*", rest[19], many.unary("float", rest[18])))
    box = many.to_any(many.binary("+", many.cast(box, FLOAT), 1.0))
    with many.if_(many.binary("&", n, 2)):
        many.tail_call(few, n, x, box)
    many.tail_call(many.get_global(back), n, x, box)

    with f.if_(f.call(read)):
        f.set_global(onward, many)
        f.set_global(back, few)
    with f.loop():
        f.break_unless(steps := f.call(read))
        f.call(show, f.unary("int", f.call(few, steps, 0.0, f.to_any(0.0))))
    f.return_(0)
    choices = {"target": target, "level": level, "inputs": [source]}
    printed = native(builder.finish(), b"1 40 400 0", STRESS, **choices).out.split()
    assert printed == [printed[0], "50", printed[0], "500"]


@both_levels
@every_target
def test_globals_casts_and_a_computed_panic(target, level):
    builder, f, read, show = start()
    kept, total = builder.global_("kept", ANY), builder.global_("total", FLOAT)
    add = builder.function("add", {"x": FLOAT}, VOID)
    add.set_global(total, add.binary("+", add.get_global(total), *add.parameters))
    add.set_global(kept, add.to_any(add.get_global(total)))
    add.return_()
    with f.while_(lambda: f.call(read)):
        f.call(add, 1.5)
        f.new_array(INT, 50)
        f.call(show, f.is_type(f.get_global(kept), INT))
        f.call(show, f.unary("int", f.cast(f.get_global(kept), FLOAT)))
    text = f.new_array(lir.BYTE, 2)
    for index in range(2):
        f.set_element(text, index, f.call(read))
    f.panic(text)
    outcome = native(builder.finish(), b"1 1 1 0 111 104", STRESS, target=target, level=level)
    assert (outcome.out.split(), outcome.panic) == (["0", "1", "0", "3", "0", "4"], "oh")


@every_target
def test_c_gets_and_gives_32_bit_ints(target, tmp_path):
    source = tmp_path / "c.c"
    source.write_text(
        "long widen(int a, int b, int c, int d, int e, int f, int g, int h, int i)"
        "{ return (long)a + i + (a < 0); } int narrow(long n) { return n; }"
    )
    builder, f, read, show = start()
    n = f.call(read)
    f.call(show, f.call(builder.extern("widen", Signature([INT32] * 9, INT)), *[n] * 9))
    f.call(show, f.call(builder.extern("narrow", Signature([INT], INT32)), n))
    f.return_(0)
    outcome = native(builder.finish(), b"%d" % (3 * 2**32 - 7), target=target, inputs=[source])
    assert outcome.out.split() == ["-13", "-7"]


@pytest.mark.parametrize("target", ["x86_64", "llvm"])
@pytest.mark.parametrize("name", ["cbrt", "drand48"])
def test_the_maths_library_is_linked_only_if_it_is_called(target, name, tmp_path):
    builder, f, read, _ = start()
    arguments = [f.unary("float", f.call(read))] * (name == "cbrt")
    extern = builder.extern(name, Signature([FLOAT] * len(arguments), FLOAT))
    f.return_(f.unary("int", f.call(extern, *arguments)))
    program = builder.finish()
    assert native(program, b"65", target=target).status == (4 if arguments else 0)
    build(program, tmp_path / "program", target=target)
    assert (b"libm.so" in (tmp_path / "program").read_bytes()) == bool(arguments)
