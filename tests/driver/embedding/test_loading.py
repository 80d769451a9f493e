"""`dragonet.load`: native and interpreted modules, which must behave alike."""

import ctypes
import inspect
import io
import pickle
from array import array
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout

import numpy as np
import pytest

import dragonet
from dragonet import Panic, lir
from dragonet.driver.toolchain import host_target
from dragonet.lir.execution import interpreter
from tests.driver.embedding import programs
from tests.environment import FULL, tool
from tests.running import BUILDS


@pytest.fixture(scope="module", params=[False, True], ids=["native", "interpreted"])
def interpret(request):
    tool("cc")
    return request.param


@pytest.fixture(scope="module")
def ints(interpret):
    module = dragonet.load(programs.ints(), interpret=interpret)
    assert repr(module).startswith("<interpreted" if interpret else "<native")
    return module


@pytest.fixture(scope="module")
def wide(interpret):
    return dragonet.load(programs.wide(), interpret=interpret)


def panic_of(function, *arguments):
    with pytest.raises(Panic) as caught:
        function(*arguments)
    return caught.value


def test_numbers_go_in_and_out(ints, wide):
    assert ints.quotient(lir.MIN_INT, True) == lir.MIN_INT
    assert ints.quotient(b=np.int8(-2), a=7) == -3
    assert ints.many(*range(1, 11)) == 385
    assert ints.main() == 5
    assert wide.mix(1.0, 2, 2) == 1.5
    assert repr(wide.mix(-0.0, 1, -0.0)) == "-0.0"
    assert wide.root(8) == 2.0
    assert str(inspect.signature(wide.mix)) == "(x, n, y)"


SEQUENCES = {
    "list": lambda: [1, 2, 3],
    "deque": lambda: deque([1, 2, 3]),
    "array": lambda: array("q", [1, 2, 3]),
    "narrow array": lambda: array("h", [1, 2, 3]),
    "bytearray": lambda: bytearray([1, 2, 3]),
    "strided view": lambda: memoryview(array("q", [1, 0, 2, 0, 3]))[::2],
    "ctypes": lambda: (ctypes.c_int64 * 3)(1, 2, 3),
    "narrow ctypes": lambda: (ctypes.c_int32 * 3)(1, 2, 3),
    "numpy": lambda: np.array([1, 2, 3]),
    "reversed": lambda: np.array([3, 2, 1])[::-1],
    "column": lambda: np.array([[1, 0], [2, 0], [3, 0]], np.uint32)[:, 0],
    "swapped bytes": lambda: np.array([1, 2, 3], ">i8"),
    "objects": lambda: np.array([1, 2, 3], object),
}


@pytest.mark.parametrize("kind", SEQUENCES)
def test_a_writable_argument_sees_the_stores(ints, kind):
    items = SEQUENCES[kind]()
    ints.scale(items, 3, 5)
    assert list(items) == [5, 10, 15]


@pytest.mark.parametrize("items", [(1, 2, 3), range(1, 4), b"\1\2\3", np.broadcast_to(2, 3)])
def test_a_read_only_argument_is_copied(ints, items):
    ints.scale(items, 3, 5)
    assert ints.total(items, 3) == 6


def test_arrays_come_out_as_lists_bytes_and_none(ints, wide):
    assert ints.squares(4) == [0, 1, 4, 9]
    assert [ints.same(a) for a in ([], array("q"), None, np.arange(2))] == [[], [], None, [0, 1]]
    text = bytearray(b"a\0b")
    assert (wide.capitalise(b"xy"), wide.capitalise(text), text) == (b"Xy", b"A\0b", b"A\0b")
    for floats in ([3], np.array([3.0]), array("f", [3]), np.array([3], np.float16)):
        assert (wide.halve(floats), floats[0]) == (None, 1.5)


def test_an_array_that_is_passed_twice_is_one_array(ints):
    row, block = [0], np.zeros(2, int)
    assert ints.store_then_load(row, row) == 7
    assert ints.store_then_load([0], [0]) == 0
    ints.store_then_load(block[:], block[:])
    assert list(block) == [7, 0]


def test_nested_arrays_keep_their_rows(ints):
    first, second = [1, 2], array("q", [3])
    rows = [first, second, None]
    ints.swap_rows(rows)
    assert (rows[0] is second, rows[1] is first, first) == (True, True, [9, 2])
    assert ints.renew(rows) == rows == [[0, 1, 4], [9, 2], None]
    matrix = np.array([[1, 2], [3, 4]])
    ints.swap_rows(matrix)
    assert matrix.tolist() == [[3, 4], [9, 2]]
    assert ints.renew(memoryview(matrix).toreadonly()) == [[0, 1, 4], [9, 2]]


@pytest.mark.parametrize(
    ("name", "arguments", "error", "message"),
    [
        ("quotient", (1, 2.0), TypeError, "quotient() argument 'b' must be an int, not float"),
        ("quotient", (None, 2), TypeError, "argument 'a' must be an int, not NoneType"),
        ("quotient", (1 << 63, 1), OverflowError, "argument 'a' does not fit in 64 bits"),
        ("quotient", (1,), TypeError, "quotient(a, b): missing a required argument: 'b'"),
        ("quotient", (1, 2, 3), TypeError, "too many positional arguments"),
        ("mix", ("1", 1, 1), TypeError, "argument 'x' must be a float, not str"),
        ("mix", (1, 1, 10**400), OverflowError, "argument 'y' does not fit in a float"),
        ("same", (3,), TypeError, "'a' must be a sequence or a buffer of ints, not int"),
        ("same", ({1},), TypeError, "not set"),
        ("same", (np.ones(2),), TypeError, "'a'[0] must be an int, not float"),
        ("same", (np.ones((2, 2), int),), TypeError, "'a' must have 1 dimension, not 2"),
        ("same", (array("Q", [0, 1 << 63]),), OverflowError, "'a'[1] does not fit"),
        ("renew", ([[1], [2, "3"]],), TypeError, "'m'[1][1] must be an int, not str"),
        ("renew", (np.ones(2, int),), TypeError, "'m' must be a sequence of arrays"),
        ("halve", (np.ones(1, complex),), TypeError, "unsuitable format"),
        ("halve", (np.array([3]),), TypeError, "'a'[0] holds only ints"),
        ("square", (array("f", [1e30]),), OverflowError, "'a'[0] cannot hold"),
        ("square", (np.array([1000], np.float16),), OverflowError, "'a'[0] cannot hold"),
        ("capitalise", ("abc",), TypeError, "'text' must be bytes, not str"),
        ("capitalise", ([256],), OverflowError, "'text'[0] does not fit in a byte"),
        ("scale", (array("b", [100]), 1, 2), OverflowError, "'a'[0] cannot hold the 200"),
    ],
)
def test_a_wrong_argument_is_named(ints, wide, name, arguments, error, message):
    with pytest.raises(error) as caught:
        (vars(ints) | vars(wide))[name](*arguments)
    assert message in str(caught.value)


def test_a_panic_raises_and_changes_no_argument(ints, wide):
    panic = panic_of(ints.quotient, 1, 0)
    assert (panic.message, panic.position) == ("division by zero", "ints.cb:4:45")
    assert str(pickle.loads(pickle.dumps(panic))) == "division by zero at ints.cb:4:45"
    items = array("q", [1, 2])
    assert panic_of(ints.scale, items, 3, 5).message == "out-of-bounds array access"
    assert list(items) == [1, 2]
    assert panic_of(ints.total, None, 1).message == "nil dereference"
    assert panic_of(ints.squares, 1 << 60).message == "out of memory"
    assert (panic_of(ints.leave, 300).status, panic.status) == (300, None)
    text = bytearray("é\0".encode() * 1000)
    panic = panic_of(wide.fail, text)
    text.clear()  # which a view that the traceback kept would forbid
    assert panic.message == "é\0" * 1000


def test_each_module_has_globals_that_outlive_a_panic(interpret, wide):
    other = dragonet.load(programs.wide(), interpret=interpret)
    start = wide.tick(1)
    panic_of(wide.tick, 0)
    assert (wide.tick(1), other.tick(1)) == (start + 2, 1)
    assert [other.exchange(a) for a in ([1], [2, 3], None)] == [None, [1], [2, 3]]


def test_a_stack_overflow_is_a_panic(ints, monkeypatch):
    monkeypatch.setattr(interpreter, "STACK_SLOTS", 1 << 16)
    panic = panic_of(ints.depth, -1)
    assert (panic.message, panic.position) == ("stack overflow", "ints.cb:8:4")
    assert ints.depth(3) == 4


def test_threads_take_turns(ints, wide):
    def work(number):
        assert panic_of(ints.leave, number).status == number
        assert ints.churn([number], 20, 30) == number + 20
        return wide.tick(1)

    start = wide.tick(1)
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(work, range(100))) == list(range(start + 1, start + 101))


def test_output_goes_to_pythons_stream(ints):
    with redirect_stdout(io.StringIO()) as stream:
        print("before")
        ints.say(42)
        print("after")
    assert stream.getvalue() == "before\n42\nafter\n"


@pytest.mark.parametrize(
    ("target", "level", "gc"),
    [
        (target, level, gc)
        for target, level, gc in BUILDS
        if target in (host_target(), "llvm")
        and (FULL or (level, gc) in ((0, "mark-sweep"), (1, "refcount"), (2, "copying")))
    ],
)
def test_every_build_keeps_arguments_through_collections(target, level, gc, monkeypatch):
    tool("clang" if target == "llvm" else "cc")
    monkeypatch.setenv("DRAGONET_GC_STRESS", "1")
    monkeypatch.setenv("CFLAT_HEAP_WORDS", "400")
    program = programs.ints("churn", "renew", "depth")
    module = dragonet.load(program, target=target, level=level, gc=gc)
    for _ in range(2):
        assert module.churn([1, 2], 50, 10) == 51
        assert module.renew([[1], [2, 3], [4]]) == [[0, 1, 4], [2, 3], [4]]
        assert panic_of(module.churn, [0], 1, 1000).message == "out of memory"
    assert panic_of(module.depth, -1).message == "stack overflow"
    assert module.churn([0], 2, 2) == 2


def test_a_type_that_cannot_cross_is_refused_by_name(ints):
    with pytest.raises(dragonet.CompileError, match="'chain': its result has type &Node"):
        dragonet.load(programs.ints("chain"))
    with pytest.raises(AttributeError, match="'chain': its result has type &Node"):
        ints.chain(1)


def test_without_a_compiler_it_interprets(monkeypatch):
    monkeypatch.setenv("PATH", "")
    module = dragonet.load(programs.ints("quotient"))
    assert (repr(module), module.quotient(6, 3)) == ("<interpreted dragonet module: quotient>", 2)
    with pytest.raises(dragonet.CompileError, match="'gcc' was not found"):
        dragonet.load(programs.ints(), cc="gcc")


def test_a_tiger_file_exports_the_functions_that_it_declares(tmp_path):
    path = tmp_path / "greet.tig"
    path.write_text('let function greet(s: string): string = concat("hi ", s) in greet(""); 0 end')
    module = dragonet.load(path)
    assert (dir(module), module.greet(b"you")) == (["greet", "main"], b"hi you")


def test_c_files_define_the_externs(tmp_path):
    tool("cc")
    program, source = tmp_path / "p.cb", tmp_path / "twice.c"
    program.write_text("extern twice: (int) -> int; fn main() -> int { return twice(21); }")
    source.write_text("long factor = 2; long twice(long n) { return factor * n; }")
    assert dragonet.load(program, inputs=[source]).main() == 42
    with pytest.raises(dragonet.CompileError, match="nothing defines the extern 'twice'"):
        dragonet.load(program)
