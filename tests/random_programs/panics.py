"""Code that panics, mostly in a late pass of a loop, after output that must still appear."""

from tests.random_programs.statements import braced
from tests.random_programs.world import INT, MAX, MIN, OP, literal


def panic(code):
    world = code.world
    kind = world.choice((overrun, overrun, wild_index, nil_access, zero_divisor, bad_length))
    return kind(code)


def overrun(code):
    """A counted loop that goes past one end of an array."""
    world, size = code.world, code.world.size
    a, i = code.private("array", "[int]"), code.private("i")
    start, test, step, index = world.choice(
        (
            (0, f"{i} <= {code.hidden(size)}", 1, i),
            (0, f"{i} < {code.hidden(size)}", 1, f"{i} + 1"),
            (0, f"{i} < {code.hidden(size + 2)}", 2, i),
            (0, f"{i} < {code.hidden(size)}", 1, f"{size - 2} - {i}"),
            (size - 1, f"{i} >= 0", -1, f"{i} - 1"),
            (size - 1, f"{i} < {code.hidden(size)}", -1, i),
            (0, f"{i} < {code.hidden(size)}", -1, i),
            # The counter or the index wraps, and so is below the bound but not in the array.
            (size, f"{i} <= {code.hidden(size)}", MAX, f"{i} - 1"),
            (0, f"{i} < 3", 1, f"{i} * {1 << world.choice((32, 61, 62))}"),
        )
    )
    access = world.choice((f"{a}[{index}] = {i};", f"{code.variable(INT)} = {a}[{index}];"))
    body = [access, f"print_num({i});"][:: world.choice((1, -1))]
    head = f"{a} = [int; {code.hidden(size)}]; {i} = {start}; while {test}"
    return braced(head, [*body, f"{i} = {i} + {step};"])


def wild_index(code):
    size = code.world.size
    index = code.world.choice((-1, size, MIN, MAX, 1 << 32, 1 << 61, -(1 << 32)))
    return _at_last_pass(code, lambda late: f"ints(1)[{late} ? {code.hidden(index)} : 0]")


def nil_access(code):
    type_, fresh, use = code.world.choice(
        (
            ("&Node", "node(1, nil)", ".b"),
            ("&Node", "node(1, node(2, nil))", ".next.size"),
            ("&int", "cell(1)", ".*"),
            ("[int]", "ints(1)", "[0]"),
            (OP, "mix", "(print_num(1), 2)"),
        )
    )
    if code.world.chance(0.4):
        never_set = code.private("none", type_)
        return _at_last_pass(code, lambda late: f"{late} and {never_set}{use}")
    return _at_last_pass(code, lambda late: f"({late} ? nil : {fresh}){use}")


def zero_divisor(code):
    x, zero = code.leaf(), code.hidden(0)
    forms = ("{x} / not ({late})", "{late} and {x} / {zero}", "0 * ({x} / ({late} ? {zero} : -1))")
    form = code.world.choice(forms)
    return _at_last_pass(code, lambda late: form.format(x=x, zero=zero, late=late))


def bad_length(code):
    length = literal(code.world.choice((0, -1, MIN, 1 << 61, MAX)))
    return _at_last_pass(code, lambda late: f"[int; {late} ? {length} : 2] == nil")


def _at_last_pass(code, expression):
    """A loop around `expression(late)`, whose value may be unused: it must panic all the same."""
    i, trips = code.private("i"), code.world.randint(1, 4)
    target = code.world.choice((code.variable(INT), code.private("unused")))
    body = [f"print_num({i});", f"{target} = {expression(f'{i} == {trips - 1}')};"]
    return braced(f"{i} = 0; while {i} < {code.hidden(trips)}", [*body, f"{i} = {i} + 1;"])
