"""Closures, variants, switches and tail calls from the builder, through the whole pipeline."""

import pytest

from dragonet import lir
from dragonet.optimizer.ir.model import Op
from dragonet.optimizer.pipeline import optimize
from tests.facts import check_facts
from tests.optimizer.evaluator import assert_meaning_kept


@pytest.fixture
def builder():
    return lir.Builder()


def unknown(builder, f):
    """A 0 that the optimiser knows nothing of."""
    return f.call(builder.extern("read_num"))


def checked(builder):
    program = builder.finish()
    assert_meaning_kept(program)
    check_facts(program)
    return program


def values(program, op, level=2):
    functions = optimize(program, level).functions.values()
    return [value for function in functions for value in function.contents() if value.op is op]


def test_known_closures_are_neither_called_nor_allocated(builder):
    unary = builder.closure_type([lir.INT], lir.INT)
    composed = builder.closure(
        "composed", {"x": lir.INT}, lir.INT, captures={"f": unary, "g": unary}
    )
    composed.tail_call(
        composed.captured("f"), composed.call(composed.captured("g"), *composed.parameters)
    )
    compose = builder.function("compose", {"f": unary, "g": unary}, unary)
    compose.return_(compose.new_closure(composed, *compose.parameters))
    total = builder.function("total", {"f": unary, "n": lir.INT, "sum": lir.INT})
    f, n, sum_ = total.parameters
    with total.if_(total.binary("==", n, 0)):
        total.return_(sum_)
    total.tail_call(total, f, total.binary("-", n, 1), total.binary("+", sum_, total.call(f, n)))

    main = builder.function("main")
    k, result = main.binary("+", unknown(builder, main), 3), main.copy(0)
    for sign in "+-*&|":  # too many for devirtualisation
        step = builder.closure(f"step{ord(sign)}", {"x": lir.INT}, lir.INT, captures={"k": lir.INT})
        step.return_(step.binary(sign, *step.parameters, step.captured("k")))
        twice = main.call(compose, main.new_closure(step, k), main.new_closure(step, 2))
        main.assign(result, main.call(total, twice, k, result))
    main.return_(result)
    program = checked(builder)
    assert values(program, Op.NEW) == values(program, Op.TAIL_CALL) == []
    assert [call.args[0].name for call in values(program, Op.CALL)] == ["dragonet_read_num"]


def test_a_field_is_not_loaded_above_the_test_of_its_type(builder):
    small, large = (
        builder.struct("small", {}),
        builder.struct("large", {"a": lir.INT, "b": lir.INT}),
    )
    main = builder.function("main")
    zero, object_ = unknown(builder, main), main.to_any(main.new(small))
    with main.if_(zero):
        record = main.new(large)
        main.set_field(record, "b", zero)
        main.assign(object_, main.to_any(record))
    total, trips = main.copy(0), main.copy(0)
    with main.while_(lambda: main.binary("<", trips, main.binary("+", zero, 3))):
        with main.if_(main.is_type(object_, lir.Pointer(large))):
            field = main.get_field(main.cast(object_, lir.Pointer(large)), "b")
            main.assign(total, main.binary("+", total, field))
        main.assign(trips, main.binary("+", trips, 1))
    main.return_(total)
    program = checked(builder)
    assert len(values(program, Op.HEADER)) == 1
    assert values(program, Op.CHECK) == []


def test_types_of_one_layout_are_told_apart(builder):
    first, second = (builder.struct(name, {"x": lir.INT}) for name in ("first", "second"))
    main = builder.function("main")
    main.return_(main.get_field(main.cast(main.to_any(main.new(first)), lir.Pointer(second)), "x"))
    assert [each.check.message for each in values(checked(builder), Op.CHECK)] == ["failed cast"]


@pytest.mark.parametrize("subject", [-5000, -1, 0, 3, 4, 11, 12, 100, lir.MAX_INT])
def test_a_switch_finds_its_case(builder, subject):
    main = builder.function("main")
    with main.match(main.binary("+", unknown(builder, main), subject)) as case:
        for result, number in enumerate([*range(4), *range(5, 12), -5000, 100, lir.MAX_INT], 1):
            with case(number):
                main.return_(result)
    main.return_(0)
    checked(builder)


def test_a_loop_of_tail_calls_counts_no_levels(builder):
    forever = builder.function("forever", {"n": lir.INT})
    forever.tail_call(forever, forever.binary("+", *forever.parameters, unknown(builder, forever)))
    main = builder.function("main")
    main.return_(main.call(forever, 0))
    program = builder.finish()
    assert values(program, Op.CHECK) == values(program, Op.TAIL_CALL) == []


@pytest.mark.parametrize("through_pointer", [False, True])
@pytest.mark.parametrize("types", [[], [lir.INT] * 9, [lir.FLOAT, lir.INT] * 7])
def test_tail_calls_stay_at_every_level(builder, types, through_pointer):
    parameters = {"n": lir.INT} | {f"x{number}": type_ for number, type_ in enumerate(types)}
    functions = [builder.function(name, parameters) for name in ("a", "b", "c")]
    for f, other in zip(functions, functions[1:] + functions[:1], strict=True):
        n, *rest = f.parameters
        with f.if_(f.binary("==", n, 0)):
            f.return_(rest[-1] if rest else 1)
        callee = f.copy(other)
        if through_pointer:
            with f.if_(f.binary("&", n, 4)):
                f.assign(callee, f)
        f.tail_call(callee if through_pointer else other, f.binary("-", n, 1), *rest[2:], *rest[:2])
    main = builder.function("main")
    numbers = [float(n) if type_ is lir.FLOAT else n for n, type_ in enumerate(types)]
    main.return_(main.call(functions[0], main.binary("+", unknown(builder, main), 20), *numbers))
    program = checked(builder)
    for level in 0, 1, 2:
        for function in optimize(program, level).functions.values():
            contents = function.contents()
            assert function.name == "main" or not any(each.op is Op.CALL for each in contents)
            assert all(len(each.args) <= 9 for each in contents if each.op is Op.TAIL_CALL)
