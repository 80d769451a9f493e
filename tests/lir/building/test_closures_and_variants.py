"""What the builder makes of `$any`, globals and switches: boxes, closures, variants, `match`."""

import pytest

from dragonet import CompileError, lir
from dragonet.lir import ANY, FLOAT, INT, NULL, VOID
from dragonet.lir.building.closures import MAX_SLOTS
from tests.running import interpreted


@pytest.fixture
def builder():
    return lir.Builder()


@pytest.fixture
def main(builder):
    return builder.function("main")


def show(builder, code, value):
    if value.type is FLOAT:
        code.call(builder.extern("dragonet_print_float"), value)
        code.call(builder.extern("print_char"), 10)
    else:
        code.call(builder.extern("print_num"), value)


def output(builder):
    """Of the program, after a trip through both forms."""
    program = lir.read_json(lir.to_json(lir.read_text(lir.to_text(builder.finish()))))
    out, status, error = interpreted(program)
    assert (status, error) == (0, "")
    return " ".join(out.split())


def test_a_box_is_known_by_the_exact_type_of_its_value(builder, main):
    values = [main.copy(7), main.copy(0.5), main.data(b"a"), main.new(INT), main.copy(main)]
    values += (main.new(builder.struct(name, {"value": INT})) for name in "ab")
    for value in values:
        boxed = main.to_any(value)
        for other in values:
            show(builder, main, main.is_type(boxed, other.type))
        show(builder, main, main.binary("==", main.cast(boxed, value.type), value))
    expected = [f"{' '.join(str(int(a is b)) for b in values)} 1" for a in values]
    assert output(builder) == " ".join(expected)


@pytest.mark.parametrize("value", [NULL, 1.0])
def test_a_cast_to_another_type_panics(builder, main, value):
    main.cast(main.to_any(value), INT)
    assert interpreted(builder.finish()) == ("", 101, "panic: failed cast\n")


def test_closures_of_one_type_keep_their_own_captures(builder, main):
    closures = main.new_array(builder.closure_type([INT], FLOAT), 12)
    for count in range(12):
        types = [FLOAT if (count + number) % 3 else INT for number in range(count)]
        captures = {f"x{number}": type_ for number, type_ in enumerate(types)}
        code = builder.closure("sum", {"n": INT}, FLOAT, captures)
        total = code.unary("float", *code.parameters)
        for name, type_ in captures.items():
            term = code.unary("float", code.captured(name)) if type_ is INT else code.captured(name)
            total = code.binary("+", code.binary("*", total, 10), term)
        code.return_(total)
        main.set_element(closures, count, main.new_closure(code, *(n % 10 for n in range(count))))
    for count in range(12):
        show(builder, main, main.call(main.get_element(closures, count), 9))
    assert output(builder) == " ".join(f"{'901234567890'[: count + 1]}.0" for count in range(12))
    assert len(builder.finish().structs["closure"]) == MAX_SLOTS + 2


def test_a_closure_calls_itself_in_a_tail_call(builder, main):
    code = builder.closure("count", {"n": INT}, VOID, {"step": INT})
    (n,) = code.parameters
    with code.if_(code.binary(">", n, 0)):
        show(builder, code, n)
        code.tail_call(code.itself(), code.binary("-", n, code.captured("step")))
    main.call(main.new_closure(code, 2), 5)
    assert output(builder) == "5 3 1"
    assert "$tail_call count.closure(" in lir.to_text(builder.finish())


def test_a_case_without_fields_is_one_object(builder, main):
    colour = builder.variant("colour", {"red": {}, "green": {}, "blue": {}})
    values = [[main.new_case(colour, name) for name in colour.cases] for _ in range(2)]
    for a in values[0]:
        for b in values[1]:
            show(builder, main, main.binary("==", a, b))
    assert output(builder) == " ".join(str(int(a == b)) for a in range(3) for b in range(3))


def test_a_recursive_variant(builder, main):
    term = builder.variant("term", {"zero": {}, "one": {}, "number": {"value": FLOAT}})
    builder.case(term, "sum", {"left": term.type, "right": term.type})
    code = builder.function("value", {"term": term.type}, FLOAT)
    with code.match(*code.parameters, term) as case:
        with case("number") as number:
            code.return_(code.get_field(number, "value"))
        with case("sum") as sum_:
            sides = (code.call(code, code.get_field(sum_, side)) for side in ("left", "right"))
            code.return_(code.binary("+", *sides))
        with case("one"):
            code.return_(1)
        with case("zero"):
            pass
    tree = main.new_case(term, "number", value=0.5)
    for name in ("one", "zero", "one"):
        tree = main.new_case(term, "sum", right=main.new_case(term, name), left=tree)
    show(builder, main, main.call(code, tree))
    main.call(code, main.to_any(1))
    assert interpreted(builder.finish()) == ("2.5\n", 101, "panic: failed cast\n")


def test_a_match_of_ints_in_a_loop(builder, main):
    n = main.variable(INT)
    with main.loop():
        main.assign(n, main.binary("+", n, 1))
        with main.match(n) as case:
            with case(1, 3):
                show(builder, main, main.unary("-", n))
            with case(), main.match(n) as inner, inner(4):
                main.continue_()
            with case(5):
                main.break_()
        show(builder, main, n)
    assert output(builder) == "-1 1 2 -3 3"


@pytest.mark.parametrize(
    ("arms", "message"),
    [
        ([["a"]], "no default, and no arm for 'b', 'c'"),
        ([["a", "b"], ["b"]], "already has the case 'b'"),
        ([[], []], "already has a default"),
        ([["d"]], "'letter' has no case 'd'; it has a, b, c"),
    ],
)
def test_a_match_has_each_case_once(builder, main, arms, message):
    letter = builder.variant("letter", {"a": {}, "b": {}, "c": {"x": INT}})
    with pytest.raises(CompileError, match=message), main.match(NULL, letter) as case:
        for keys in arms:
            with case(*keys):
                pass


def test_code_between_the_arms_of_a_match_is_refused(main):
    with pytest.raises(CompileError, match="must be in a `with case"), main.match(1):
        main.copy(1)


def test_a_case_takes_exactly_its_fields(builder, main):
    shape = builder.variant("shape", {"box": {"w": INT, "inside": ANY}})
    with pytest.raises(CompileError, match="are w, inside, but those given are w, h"):
        main.new_case(shape, "box", w=1, h=2)
    with pytest.raises(CompileError, match=r"'inside' of new_case\(\): expected \$any, found int"):
        main.new_case(shape, "box", w=1, inside=2)
