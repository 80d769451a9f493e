import subprocess
import sys

import pytest

from dragonet import CompileError, Source, Span, lir
from tests.running import interpreted


@pytest.fixture
def builder():
    return lir.Builder()


@pytest.fixture
def main(builder):
    return builder.function("main")


@pytest.fixture
def show(builder, main):
    return lambda value: main.call(builder.extern("print_num"), value)


def output(builder):
    """Of the program, after a trip through the text form."""
    return interpreted(lir.read_text(lir.to_text(builder.finish()))).out.split()


def test_loops_and_arms(builder, main, show):
    i = main.variable(lir.INT, "i")
    with main.while_(lambda: main.binary("<", i, 9)):
        main.assign(i, main.binary("+", i, 1))
        with main.if_(main.binary("==", i, 2)):
            main.continue_()
        with main.else_():
            with main.if_(main.binary(">", i, 3)), main.loop():
                show(-1)
                main.break_()
            with main.else_():
                show(i)
        with main.if_(main.binary("==", i, 4)):
            main.break_()
    assert output(builder) == ["1", "3", "-1"]


def test_functions_call_each_other_and_are_values(builder, main, show):
    even, odd = (builder.function(name, {"n": lir.INT}) for name in ("even?", "even!"))
    for code, other, base in ((even, odd, 1), (odd, even, 0)):
        (n,) = code.parameters
        with code.if_(n):
            code.return_(code.call(other, code.binary("-", n, 1)))
        code.return_(base)
    show(main.call(even, 7))
    show(main.call(main.copy(odd), 7))
    assert output(builder) == ["0", "1"]


def test_the_heap(builder, main, show):
    node = builder.struct("int", {"a b": lir.INT, "a-b": lir.BYTES})
    builder.field(node, "next", lir.Pointer(node))
    first, cell = main.new(node), main.new(lir.INT)
    main.set_field(first, "next", first)
    main.set_field(first, "a-b", main.data(b"hi"))
    nodes = main.new_array(lir.Pointer(node), 2)
    main.set_element(nodes, 1, first)
    text = main.get_field(main.get_field(main.get_element(nodes, 1), "next"), "a-b")
    main.store(cell, main.get_element(text, 1))
    show(main.load(cell))
    show(main.binary("==", main.get_element(nodes, 0), lir.NULL))
    show(main.length(main.new_array(lir.BYTE, 0)))
    show(main.binary("==", *(main.new(empty) for empty in [builder.struct("empty")] * 2)))
    assert output(builder) == ["105", "1", "0", "0"]


def test_any_string_is_a_name_and_none_hides_another(builder, main, show):
    names = ["", "main", "print_num", "__NULL", "x", "x.1", "x_2", "x", "_c.1", "λ", '"\n', "1"]
    variables = [main.variable(lir.INT, name) for name in names]
    for number, (name, variable) in enumerate(zip(names, variables, strict=True)):
        function = builder.function(name, [(name, lir.INT), (name, lir.INT)])
        function.return_(function.binary("-", *function.parameters))
        main.assign(variable, main.call(function, number + 1, 1))
    for variable in variables:
        show(variable)
    assert output(builder) == [str(number) for number in range(len(names))]


def test_a_copy_keeps_its_value(builder, main, show):
    x = main.variable(lir.INT)
    before = main.copy(x)
    main.assign(x, True)
    show(main.binary("-", before, x))
    assert output(builder) == ["-1"]


def test_a_panic_has_the_place_that_was_given(builder, main):
    source = Source("one\n two", "my.lang")
    with main.at(Span(source, 5, 8)):
        with main.at(Span(source, 0, 3)):
            main.binary("+", 1, 2)
        main.panic("oh no")
    assert interpreted(builder.finish()) == ("", 101, "panic: oh no\n  at my.lang:2:2\n")


def test_unreachable_code_is_dropped(builder, main, show):
    main.return_(3)
    show(1)
    assert list(builder.finish().functions["main"].blocks) == ["entry"]


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda builder, main: main.binary("%", 1, 2), "unknown operator '%'"),
        (lambda builder, main: main.call(1), "expected a function, found int"),
        (lambda builder, main: main.get_field(lir.NULL, "x"), "with a field 'x', found nil"),
        (lambda builder, main: main.get_element(1, 1), "expected an array"),
        (lambda builder, main: main.load(1), "expected a pointer"),
        (lambda builder, main: main.copy(1 << 63), "does not fit in 64 bits"),
        (lambda builder, main: main.break_(), "there is no loop"),
        (lambda builder, main: main.else_().__enter__(), "directly after an if_"),
        (lambda builder, main: main.jump(main.label("lost")), "there is no block 'lost.1'"),
        (lambda builder, main: main.place("entry"), "placed twice"),
        (lambda builder, main: main.return_(lir.NULL), "in the function 'main': .ret __NULL"),
        (lambda builder, main: builder.extern("puts"), "needs a signature"),
        (lambda builder, main: builder.extern("a b", lir.Signature([], lir.INT)), "a C function"),
    ],
)
def test_misuse_is_explained(builder, main, misuse, message):
    with pytest.raises(CompileError, match=message):
        misuse(builder, main)
        builder.finish()


def test_public_names_exist_and_load_nothing_before_their_use():
    assert all(getattr(lir, name) is not None for name in lir.__all__)
    script = "import sys, dragonet.lir; print(*(m for m in sys.modules if 'dragonet' in m))"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert sorted(loaded.split()) == ["dragonet", "dragonet.lir"]
