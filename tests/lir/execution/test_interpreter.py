import io
from contextlib import redirect_stdout

import pytest

from dragonet import CompileError, DragonetError, lir
from dragonet.lir import MAX_INT, MIN_INT
from dragonet.lir.execution import interpreter
from dragonet.lir.library import LIBRARY, MATHS
from tests.lir.programs import EVERY_FORM, OTHER_FORMS, main_with
from tests.running import interpreted

EXTERNS = "".join(f"extern {name}: {routine.signature}\n" for name, routine in LIBRARY.items())
PRINT = "$call print_num(n)"


def run(variables, body, before="", stdin=b""):
    return interpreted(main_with(variables, body, EXTERNS + before), stdin)


def printed(*arguments, **options):
    return [int(word) for word in run(*arguments, **options).out.split()]


def test_every_form():
    assert interpreted(lir.read_text(EVERY_FORM)) == ("100\n", 1, "")
    assert interpreted(lir.read_text(OTHER_FORMS)) == ("8.08.0", 0, "")


@pytest.mark.parametrize(
    ("operation", "left", "right", "result"),
    [
        ("$arith add", MAX_INT, 1, MIN_INT),
        ("$arith sub", MIN_INT, 1, MAX_INT),
        ("$arith mul", MAX_INT, MAX_INT, 1),
        ("$arith mul", 1 << 32, -(1 << 31), MIN_INT),
        ("$arith div", 7, 2, 3),
        ("$arith div", -7, 2, -3),
        ("$arith div", 7, -2, -3),
        ("$arith div", -7, -2, 3),
        ("$arith div", 0, -2, 0),
        ("$arith div", MIN_INT, -1, MIN_INT),
        ("$arith div", MIN_INT, 1, MIN_INT),
        ("$arith rem", -7, 2, -1),
        ("$arith rem", 7, -2, 1),
        ("$arith rem", MIN_INT, -1, 0),
        ("$arith and", -4, 7, 4),
        ("$arith or", -4, 1, -3),
        ("$arith xor", -1, MAX_INT, MIN_INT),
        ("$arith shl", 3, 63, MIN_INT),
        ("$arith shl", 3, 65, 6),
        ("$arith shr", -1, -1, 1),
        ("$arith shr", -1, 64, -1),
        ("$arith sar", -5, 1, -3),
        ("$arith checked_add", MAX_INT, MIN_INT, -1),
        ("$arith checked_sub", -1, MAX_INT, MIN_INT),
        ("$arith checked_mul", 1 << 32, -(1 << 31), MIN_INT),
        ("$cmp ult", MAX_INT, MIN_INT, 1),
        ("$cmp ulte", -1, 0, 0),
        ("$cmp ugt", -1, 0, 1),
        ("$cmp ugte", 0, 0, 1),
        ("$cmp eq", 1 << 40, 1 << 40, 1),
        ("$cmp ne", 1, 1, 0),
        ("$cmp lt", -1, 0, 1),
        ("$cmp lte", 1, 1, 1),
        ("$cmp gt", 1, 1, 0),
        ("$cmp gte", MIN_INT, MAX_INT, 0),
    ],
)
def test_arithmetic(operation, left, right, result):
    body = f"n = $const {left}; m = $const {right}; n = {operation} n m; {PRINT}"
    assert printed("m:int", body) == [result]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("n = $arith div n n", "division by zero"),
        ("n = $arith rem n n", "division by zero"),
        (f"n = $const {1 << 62}; n = $arith checked_add n n", "integer overflow"),
        (f"n = $const {1 << 32}; n = $arith checked_mul n n", "integer overflow"),
        ("s = $cast s &cell", "failed cast"),
        ("p = $alloc_single int; s = $cast p &cell", "failed cast"),
        ("n = $load p", "nil dereference"),
        ("$store p n", "nil dereference"),
        ("p = $gfp s cell::n", "nil dereference"),
        ("n = $const -1; p = $gep a n [true]", "nil dereference"),
        ("n = $length a", "nil dereference"),
        ("$call f()", "nil dereference"),
        ("n = $const 1; a = $alloc_array n int; p = $gep a n [true]", "out-of-bounds array access"),
        ("a = $alloc_array n int", "invalid allocation amount"),
        ("n = $const -1; a = $alloc_array n int [may_be_empty]", "invalid allocation amount"),
        (f"n = $const {1 << 61}; a = $alloc_array n int", "invalid allocation amount"),
        (f"n = $const {(1 << 61) - 1}; a = $alloc_array n int", "out of memory"),
    ],
)
def test_panics(body, message):
    variables = "a:[int], f:&() -> int, p:&int, s:&cell"
    line = 5 + body.count(";")
    result = run(variables, f"{PRINT}; {body}", "struct cell { n: int }")
    assert result == ("0\n", 101, f"panic: {message}\n  at test.lir:{line}:3\n")


@pytest.mark.parametrize(
    ("operation", "left", "right", "result"),
    [
        ("x = $arith add x y", 0.1, 0.2, "0.30000000000000004"),
        ("x = $arith sub x y", "inf", "inf", "nan"),
        ("x = $arith mul x y", 1e308, -10, "-inf"),
        ("x = $arith div x y", 1e308, 1e-308, "inf"),
        ("x = $arith div x y", 1, -0.0, "-inf"),
        ("x = $arith div x y", 0, 0, "nan"),
        ("x = $unary neg x", 0, 0, "-0.0"),
        ("x = $unary abs x", -0.0, 0, "0.0"),
        ("x = $unary sqrt x", -1, 0, "nan"),
        ("x = $unary sqrt x", -0.0, 0, "-0.0"),
        ("x = $unary floor x", -0.5, 0, "-1.0"),
        ("x = $unary floor x", -0.0, 0, "-0.0"),
        ("x = $unary floor x", "-inf", 0, "-inf"),
        ("n = $unary to_int x", -2.9, 0, "-2"),
        ("n = $unary to_int x", 2.0**63, 0, str(MAX_INT)),
        ("n = $unary to_int x", "-inf", 0, str(MIN_INT)),
        ("n = $unary to_int x", "nan", 0, "0"),
        ("n = $cmp eq x y", 0.0, -0.0, "1"),
        ("n = $cmp eq x x", "nan", 0, "0"),
        ("n = $cmp ne x x", "nan", 0, "1"),
        ("n = $cmp gte x y", "nan", 0, "0"),
        ("x = $call log(x)", 0, 0, "-inf"),
        ("x = $call pow(x, y)", -8, 0.5, "nan"),
        ("x = $call pow(x, y)", 10, 400, "inf"),
        ("n = $call ilogb(x)", 0.25, 0, "-2"),
        ("n = $unary to_int y; x = $call ldexp(x, n)", 1, 2**32 + 3, "8.0"),
    ],
)
def test_floats(operation, left, right, result):
    show = "$call dragonet_print_float(x)" if "x = " in operation else PRINT
    body = f"x = $float_const {left}; y = $float_const {right}; {operation}; {show}"
    maths = "".join(f"extern {name}: {signature}\n" for name, signature in MATHS.items())
    assert run("x:$float, y:$float", body, maths).out.strip() == result


def test_a_float_is_read_up_to_the_first_byte_that_none_could_have():
    body = "; ".join(["x = $call dragonet_read_float(); $call dragonet_print_float(x)"] * 4)
    body += "; n = $call read_char(); $call print_char(n)"
    assert run("x:$float", body, stdin=b" -1.5e3\n+INF 1x .25,").out == "-1500.0inf0.00.25,"


def test_tail_calls_take_no_stack(monkeypatch):
    monkeypatch.setattr(interpreter, "STACK_SLOTS", 100)
    functions = """
        fn down(n:int) -> int { let one:int, x:$float
            entry: one = $const 1  n = $arith sub n one  $switch n [7: done] more
            more: $tail_call again(x, n)
            done: $ret n }
        fn again(x:$float, n:int) -> int { entry: $tail_call down(n) }"""
    body = "; ".join([f"n = $const 1000; n = $call down(n); {PRINT}"] * 9)
    assert printed("", body, functions) == [7] * 9


def test_a_panic_with_a_computed_message():
    result = run("text:[$byte]", 'text = $data "caf\\xc3\\xa9"; $panic_with text; last:')
    assert result == ("", 101, "panic: café\n  at test.lir:5:3\n")


def test_exports_alone_are_no_program_to_run():
    with pytest.raises(DragonetError, match="no function 'main' to run"):
        interpreted(lir.read_text("export fn f() -> $void { entry: $ret }"))


def test_pointers_are_equal_when_they_point_at_one_place():
    body = f"""n = $const 2; a = $alloc_array n int; b = $alloc_array n int
        one = $const 1; n = $cmp eq a b; {PRINT}
        p = $gep a one [true]; q = $gep a one [true]; n = $cmp eq p q; {PRINT}
        p = $gep a one [true]; q = $gep a zero [true]; n = $cmp eq p q; {PRINT}
        p = $gep a one [true]; q = $gep b one [true]; n = $cmp ne p q; {PRINT}
        f = $copy read_num; n = $cmp eq f read_num; {PRINT}"""
    variables = "a:[int], b:[int], p:&int, q:&int, f:&() -> int, zero:int, one:int"
    assert printed(variables, body) == [0, 1, 0, 1, 1]


def test_bytes():
    body = f"""a = $data "ab"; b = $data "ab"; m = $const -159; at = $gep a n [true]; $store at m
        m = $const 1; at = $gep a m [true]; $store at m; n = $load at
        $call dragonet_copy_bytes(a, n, a, zero, n); $call dragonet_copy_bytes(a, zero, a, big, n)
        $call dragonet_print_bytes(b); $call dragonet_print_bytes(__NULL)
        n = $call dragonet_compare_bytes(__NULL, a); {PRINT}"""
    variables = "a:[$byte], b:[$byte], at:&$byte, m:int, zero:int, big:int"
    assert run(variables, "big = $const 2; " + body) == ("aa-1\n", 255, "")


@pytest.mark.parametrize(
    ("text", "number", "following"),
    [
        (b" \n\t-12x", -12, ord("x")),
        (b"+7\n", 7, ord("\n")),
        (b"", 0, -1),
        (b"-x", 0, ord("x")),
        (b"9223372036854775808", MIN_INT, -1),
    ],
)
def test_reading(text, number, following):
    body = f"n = $call read_num(); {PRINT}; n = $call read_char(); {PRINT}"
    assert printed("", body, stdin=text) == [number, following]


def test_exit():
    assert run("", f"n = $const 259; $call dragonet_exit(n); {PRINT}") == ("", 3, "")


DOWN = """fn down(n:int) -> int {
    let one:int
    entry: one = $const 1  $branch n more done
    more: n = $arith sub n one  n = $call down(n)  n = $arith add n one  $ret n
    done: $ret n }"""


def test_deep_recursion():
    assert printed("", f"n = $const 100000; n = $call down(n); {PRINT}", DOWN) == [100_000]


def test_endless_recursion(monkeypatch):
    monkeypatch.setattr(interpreter, "STACK_SLOTS", 10_000)
    _, status, errors = run("", "n = $const -1; n = $call down(n)", DOWN)
    assert (status, errors.splitlines()[0]) == (101, "panic: stack overflow")


def test_a_jump_to_the_entry_sets_its_constants_again():
    body = f"""n = $const 5; {PRINT}; again = $cmp eq again zero; n = $const 0
        $branch again entry end; end:"""
    assert printed("again:int, zero:int", body) == [5, 5]


def test_a_c_function_is_an_error_only_when_it_is_called():
    assert run("", "", "extern getpid: () -> int") == ("", 0, "")
    with pytest.raises(DragonetError, match="cannot call the C function 'getpid'"):
        run("", "$call getpid()", "extern getpid: () -> int")


def test_a_wrong_program_is_not_run():
    with pytest.raises(CompileError, match="'m' is not declared"):
        run("", "n = $copy m")


def test_output_goes_to_a_standard_output_that_takes_only_text():
    program = main_with("a:[$byte]", 'a = $data "é"; $call dragonet_print_bytes(a)', EXTERNS)
    with redirect_stdout(io.StringIO()) as out:
        lir.interpret(program)
    assert out.getvalue() == "é"
