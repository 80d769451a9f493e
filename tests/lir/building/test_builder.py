import inspect
import subprocess
import sys
from functools import partial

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


def test_operators_of_one_int(builder, main, show):
    for operator in ("-", "~", "abs"):
        for number in (5, -5, lir.MIN_INT):
            show(main.unary(operator, number))
    low, high = lir.MIN_INT, lir.MAX_INT
    assert list(map(int, output(builder))) == [-5, 5, low, -6, 4, high, 5, 5, low]


def test_float_constants_stay_apart(builder, main, show):
    for number in (0.0, -0.0, 1, float("nan"), float("-inf")):
        main.call(builder.extern("dragonet_print_float"), main.binary("*", 1.0, number))
        show(0)
    assert output(builder) == ["0.00", "-0.00", "1.00", "nan0", "-inf0"]


def test_globals_and_functions_without_a_result(builder, main, show):
    first, second = (builder.global_("main", lir.INT) for _ in range(2))
    add = builder.function("add", {"n": lir.INT}, lir.VOID)
    add.set_global(first, add.checked("+", add.get_global(first), *add.parameters))
    main.call(add, 2)
    main.call(add, 3)
    show(main.get_global(first))
    show(main.get_global(second))
    assert output(builder) == ["5", "0"]


def test_an_export_keeps_its_name_and_needs_no_main(builder):
    builder.function("_mean", {"x": lir.FLOAT}, lir.FLOAT, export=True)
    assert "export fn _mean(x.1:$float) -> $float" in lir.to_text(builder.finish())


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
        (lambda builder, main: main.binary("**", 1, 2), r"unknown operator '\*\*'"),
        (lambda builder, main: main.call(1), "expected a function, found int"),
        (lambda builder, main: main.get_field(lir.NULL, "x"), "with a field 'x', found nil"),
        (lambda builder, main: main.get_element(1, 1), "expected an array"),
        (lambda builder, main: main.load(1), "expected a pointer"),
        (lambda builder, main: main.copy(1 << 63), "does not fit in 64 bits"),
        (lambda builder, main: main.break_(), "there is no loop"),
        (lambda builder, main: main.else_().__enter__(), "directly after an if_"),
        (lambda builder, main: main.jump(main.label("lost")), "there is no block 'lost.1'"),
        (lambda builder, main: main.place("entry"), "placed twice"),
        (lambda builder, main: main.return_(lir.NULL), "expected int, found nil"),
        (lambda builder, main: main.binary("%", 1.0, 2.0), "expected int, found .float"),
        (lambda builder, main: main.binary("+", 1.0, main.copy(1)), "expected .float, found int"),
        (lambda builder, main: main.binary("+", 1.0, 2**53 + 1), "expected .float, found int"),
        (lambda builder, main: main.copy(main.call(builder.function("f", (), lir.VOID))), "void"),
        (lambda builder, main: builder.function("f", (), lir.VOID).return_(0), "expected .void"),
        (lambda builder, main: main.tail_call(builder.function("f", (), lir.FLOAT)), "gives int"),
        (lambda builder, main: main.itself(), "'main' is not one"),
        (lambda builder, main: (g := builder.closure("g")).assign(g.itself(), lir.NULL), "no var"),
        (lambda builder, main: builder.function("main", export=True), "'main' is taken"),
        (lambda builder, main: builder.function("a b", export=True), "name of a C function"),
        (lambda builder, main: main.to_any(builder.extern("ldexp")), "found .int32"),
        (lambda builder, main: builder.extern("puts"), "needs a signature"),
        (lambda builder, main: builder.extern("a b", lir.Signature([], lir.INT)), "a C function"),
    ],
)
def test_misuse_is_explained(builder, main, misuse, message):
    with pytest.raises(CompileError, match=message):
        misuse(builder, main)
        builder.finish()


class Scene:
    """A function under way, with a right value for each argument of each method, and wrong ones."""

    def __init__(self):
        builder = self.builder = lir.Builder()
        builder.function("main")
        code = self.code = builder.closure("code", captures={"a": lir.INT})
        code.copy(1.5)
        counter = builder.global_("counter", lir.INT)
        shape = builder.variant("shape", {"dot": {"x": lir.INT}})
        anything = code.variable(lir.ANY)
        struct = builder.struct("s", {"x": lir.INT})
        n, label = code.variable(lir.INT), code.label()
        cell, record, array = code.new(lir.INT), code.new(struct), code.new_array(lir.INT, 1)
        signature = lir.Signature([lir.INT], lir.INT)
        # Its name and type are those of `n`.
        stranger = builder.function("other").variable(lir.INT)
        operands = [None, "x", 1j, b"x", [], lir.INT, 1 << 63, stranger]
        operands.append(lir.Builder().function("main"))
        ints = [*operands, 1.5, lir.NULL, array, code]
        names = [1, b"x", [], n, lir.INT]
        labels = [*names, None, "a b", ""]
        types = [None, "int", int, [], n, signature, lir.NULL.type]
        types.append(lir.Pointer(lir.Signature([struct], lir.INT)))
        results = [*types, struct, lir.BYTE, lir.INT32]
        storables = [*results, lir.VOID]
        lists = ["ab", 1, lir.INT, [lir.INT], ["ab"], {1: lir.INT}, *({"a": t} for t in storables)]
        span = None, [1, "a.cb", (1, 2, 3), Source("")]
        number, name = (1, ints), ("a", [*names, None])
        pointer = cell, [*operands, 1, lir.NULL, record, array, code]
        field = {"pointer": (record, [*operands, 1, cell, array]), "field": ("x", [*names, "y"])}
        element = {"array": (array, [*operands, 1, lir.NULL, cell]), "index": number}
        global_ = counter, [*operands, n, lir.Builder().global_("counter", lir.INT)]
        variant = shape, [*operands, struct, lir.Builder().variant("shape")]
        call = {
            "callee": (builder.extern("print_num"), [*operands, 1, lir.NULL, cell]),
            "arguments": number,
        }
        function = {
            "name": name,
            "parameters": ({}, [*lists, None]),
            "result": (lir.INT, results),
            "span": span,
        }
        test = {"value": (anything, [*operands, 1, array, code]), "type_": (lir.INT, storables)}
        self.arguments = {
            "struct": {"name": name, "fields": (None, lists)},
            "field": {
                "struct": (struct, [*types, lir.Pointer(struct), lir.Struct("none")]),
                "name": ("y", [*names, None, "x"]),
                "type_": (lir.INT, storables),
            },
            "extern": {
                "name": ("labs", [*labels, "main", "other"]),
                "signature": (signature, [*types[:5], lir.INT, lir.Signature([struct], lir.INT)]),
                "span": span,
            },
            "function": function,
            "closure": {**function, "captures": (None, lists)},
            "closure_type": {
                "parameters": (
                    [],
                    [None, "ab", lir.INT, {"a": lir.INT}, *([t] for t in storables)],
                ),
                "result": (lir.VOID, results),
            },
            "variant": {
                "name": name,
                "cases": (None, [1, "a", {1: {}}, *({"a": f} for f in lists)]),
            },
            "case": {"variant": variant, "name": ("a", [*names, "dot"]), "fields": (None, lists)},
            "global_": {"name": name, "type_": (lir.INT, storables)},
            "get_global": {"variable": global_},
            "set_global": {"variable": global_, "value": number},
            "checked": {"operator": ("+", [*labels, "/"]), "left": number, "right": number},
            "unary": {"operator": ("~", [*labels, "+"]), "operand": number},
            "to_any": {"value": (1, operands)},
            "is_type": test,
            "cast": test,
            "new_closure": {"function": (code, [*operands, n]), "captures": number},
            "captured": {"name": ("a", [*labels, "b"])},
            "new_case": {"variant": variant, "case": ("dot", labels)},
            "match": {"value": number, "variant": (None, variant[1][1:])},
            "switch": {
                "value": number,
                "cases": ({}, [None, [label], {"a": label}, {1 << 63: label}, {1: "a b"}]),
                "default": (label, labels),
            },
            "at": {"span": span},
            "variable": {"type_": (lir.INT, storables), "name": ("a", names)},
            "assign": {
                "variable": (n, [*operands, 1, lir.NULL, code, builder.extern("print_num")]),
                "value": number,
            },
            "copy": {"value": (1, operands)},
            "binary": {"operator": ("&", [*labels, "="]), "left": number, "right": number},
            "call": call,
            "tail_call": call,
            "data": {"content": (b"a", [None, "a", 3, [256], ["a"], n, lir.INT])},
            "new": {"type_": (struct, [*types, lir.BYTE])},
            "new_array": {"element": (lir.BYTE, [*types, struct]), "length": number},
            "length": {"array": element["array"]},
            "load": {"pointer": pointer},
            "store": {"pointer": pointer, "value": number},
            "get_field": field,
            "set_field": {**field, "value": number},
            "get_element": element,
            "set_element": {**element, "value": number},
            "if_": {"guard": number},
            "while_": {"guard": (lambda: 1, [*ints, n, 1])},
            "break_unless": {"guard": number},
            "return_": {"value": number},
            "panic": {"message": ("a", [*names, None, array, "a\nb"])},
            "label": {"name": ("a", names)},
            "place": {"label": (label, [*labels, "entry"])},
            "jump": {"label": (label, labels)},
            "branch": {"guard": number, "if_true": (label, labels), "if_false": (label, labels)},
        }


METHODS = {
    name: [p.name for p in parameters if p.kind not in (p.KEYWORD_ONLY, p.VAR_KEYWORD)][1:]
    for owner in (lir.Builder, lir.FunctionBuilder)
    for name, method in inspect.getmembers(owner, inspect.isfunction)
    for parameters in [inspect.signature(method).parameters.values()]
    if not name.startswith("_")
}


@pytest.mark.parametrize(
    ("method", "argument"), [(method, name) for method in METHODS for name in METHODS[method]]
)
def test_a_wrong_argument_is_named_at_its_call_and_leaves_no_trace(method, argument):
    scene = Scene()
    call = getattr(scene.builder, method, None) or getattr(scene.code, method)
    if method == "new_case":
        call = partial(call, x=1)
    right = {name: scene.arguments[method][name][0] for name in METHODS[method]}
    for wrong in scene.arguments[method][argument][1]:
        message = rf"argument '{argument}(\[0\])?' of {method}\(\): "
        with pytest.raises((TypeError, CompileError), match=message):
            call(*(right | {argument: wrong}).values())
    assert lir.to_text(scene.builder.finish()) == lir.to_text(Scene().builder.finish())
    with scene.code.loop():
        call(*right.values())


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda builder, main: main.call(main, 1), "takes 0 arguments, but is given 1"),
        (lambda builder, main: main.binary("==", 1, lir.NULL), "'right' .*expected int, found nil"),
        (lambda builder, main: main.while_(lambda: None).__enter__(), "'guard' of while_"),
        (lambda builder, main: lir.Builder().function("main", {"a": lir.INT}), "'main' must have"),
        (lambda builder, main: builder.extern("read_num", lir.Signature([], lir.BYTES)), "library"),
        (lambda builder, main: lir.Pointer("int"), "'target' of Pointer"),
        (lambda builder, main: lir.Array(int), "'element' of Array"),
        (lambda builder, main: lir.Struct(1), "'name' of Struct"),
        (lambda builder, main: lir.Signature(lir.INT, lir.INT), "'parameters' of Signature"),
        (lambda builder, main: lir.Signature(["int"], lir.INT), "'parameters' of Signature"),
        (lambda builder, main: lir.Signature([], None), "'result' of Signature"),
    ],
)
def test_arguments_that_do_not_suit_each_other_or_a_type(builder, main, misuse, message):
    with pytest.raises((TypeError, CompileError), match=message):
        misuse(builder, main)


def test_code_that_is_dropped_need_not_be_well_typed(builder, main):
    text = builder.function("text", {"n": lir.INT}, lir.BYTES)
    with text.if_(*text.parameters):
        text.return_(text.data(b"a"))
    with text.else_():
        text.return_(text.data(b"b"))
    text.return_(0)
    assert len(builder.finish().functions["text"].blocks) == 3


def test_public_names_exist_and_load_nothing_before_their_use():
    assert all(getattr(lir, name) is not None for name in lir.__all__)
    script = "import sys, dragonet.lir; print(*(m for m in sys.modules if 'dragonet' in m))"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert sorted(loaded.split()) == ["dragonet", "dragonet.lir"]
