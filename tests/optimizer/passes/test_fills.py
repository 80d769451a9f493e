"""New arrays that are wholly stored before they are read, and the loops that are left idle."""

import pytest

from dragonet.lir.model import MAX_INT
from dragonet.optimizer.array_initialization import LARGEST_WINDOW
from dragonet.optimizer.pipeline import optimize
from dragonet.optimizer.printer import format_module
from tests.optimizer.figures import after, check, check_unchanged
from tests.running import lowered

FILLED = """
    function peek(&box)
    entry:
      &items = load reference &box in Box.items
      %x = load &items[0] in [int]
      return %x

    function main(&box, &other, %n)
    entry:
      %last = add %n, -1
      jump home
    home:
      &a = new_array %n of word
      {placeholder}
      {before}
      {approach}
    start:
      jump head
    head:
      %i = phi start: {first}, latch: %next
      %back = add %i, -1
      branch {test} ? body : done
    body:
      {early}
      branch %i == 3 ? aside : write
    write:
      store 7 to &a[{index}] in [int]
      jump latch
    latch:
      %next = add %i, {step}
      jump head
    aside:
      {aside}
    done:
      %x = load &a[0] in [int]
      {finally}
    """
USUAL = {
    "placeholder": "store 5 to &a[0] in [int]",
    "before": "",
    "approach": "jump start",
    "first": 0,
    "test": "%i < %n",
    "early": "",
    "aside": "jump write",
    "index": "%i",
    "step": 1,
    "finally": "return %x",
}
KEEP = "store &a to reference &box in Box.items"
WHOLE = {
    "upward": {},
    "to the last index": {"test": "%last >= %i"},
    "until equal": {"test": "%i != %n"},
    "from one": {"first": 1, "test": "%i <= %n", "index": "%back"},
    "downward": {"first": "%last", "test": "%i >= 0", "step": -1},
    "downward from the length": {"first": "%n", "test": "%i > 0", "step": -1, "index": "%back"},
    "unless the array is empty": {"approach": "branch %n < 1 ? done : start"},
    "or gives the array up": {"aside": "return 0"},
    "reads behind itself": {"early": "%y = load &a[%back] in [int]"},
    "calls what cannot reach it": {"before": "%y = call @peek(&box)"},
    "is kept, and another is read": {"before": KEEP, "early": "%y = load &other[%i] in [int]"},
}
FLAWED = {
    "starts late": {"first": 1},
    "stops early": {"test": "%i < %last"},
    "stops early going down": {"first": "%last", "test": "%i > 0", "step": -1},
    "starts late going down": {"first": "%last", "test": "%i > 0", "step": -1, "index": "%back"},
    "strides": {"step": 2},
    "skips a trip": {"aside": "jump latch"},
    "breaks off": {"aside": "jump done"},
    "is read first": {"before": "%y = load &a[0] in [int]"},
    "reads where it is": {"early": "%y = load &a[%i] in [int]"},
    "reads ahead": {
        "first": "%last",
        "test": "%i >= 0",
        "step": -1,
        "early": "%y = load &a[%back] in [int]",
    },
    "is kept, and a call reads it": {"before": KEEP, "early": "%y = call @peek(&box)"},
    "is kept, and read by another name": {
        "before": KEEP,
        "early": "&b = load reference &other in Box.items\n%y = load &b[0] in [int]",
    },
    "is kept, and left half done": {"before": KEEP, "aside": "return 0"},
    "is kept, and left for the next array": {"before": KEEP, "aside": "jump home"},
    "is lent to a call": {"early": "%y = call $look(&a)"},
    "is skipped for one element": {"approach": "branch %n < 2 ? done : start"},
    "is entered half way too": {
        "approach": "branch %n < 9 ? start : head",
        "first": "0, home: 4",
    },
    "has a bound that wraps": {"before": f"%far = add %n, {MAX_INT}", "test": "%i < %far"},
    "is left for code that reads its own store": {
        "aside": "store 5 to &a[%back] in [int]\n%y = load &a[%back] in [int]\nreturn %y",
    },
    "is done before its placeholder is stored": {
        "placeholder": "",
        "approach": "branch %n < 9 ? start : again\nagain:\nstore 5 to &a[0] in [int]\njump start",
        "finally": "branch %x == 7 ? again : out\nout:\nreturn %x",
    },
    "is too far away to be searched": {"early": "store 1 to &other[0] in [int]\n" * LARGEST_WINDOW},
}


def filled(changes):
    return FILLED.format(**USUAL | changes)


@pytest.mark.parametrize("name", WHOLE)
def test_a_loop_that_stores_each_element_hides_what_came_before(name):
    result = after("dead-fills", filled(WHOLE[name]))
    assert "store 5" not in result
    assert "store 7" in result


@pytest.mark.parametrize("name", FLAWED)
def test_a_loop_with_a_flaw_does_not(name):
    assert "store 5" in after("dead-fills", filled(FLAWED[name]))


def test_ranges_leave_out_the_zeros_that_are_never_seen():
    assert "return 7" in after("ranges", filled({"placeholder": ""}))
    assert "return 7" not in after("ranges", filled({"placeholder": "", "first": 1}))


UNROLLED = """
    function main()
    entry:
      &a = new_array 2 of word
      {placeholder}
      store 7 to &a[0] in [int]
      %x = call $read()
      {last}
      %y = load &a[%x] in [int]
      store 9 to &a[0] in [int]
      return %y
    """


def test_an_unrolled_loop_counts_too():
    first, last = "store 5 to &a[0] in [int]", "store 7 to &a[1] in [int]"
    before, expected = (UNROLLED.format(placeholder=each, last=last) for each in (first, ""))
    check("dead-fills", before, expected)


@pytest.mark.parametrize(
    "last",
    [
        "",
        "store 7 to &a[2] in [int]",
        "%z = call $look(&a)\nstore 7 to &a[1] in [int]",
    ],
)
def test_an_unrolled_loop_with_a_flaw_does_not(last):
    first = "store 5 to &a[0] in [int]"
    check_unchanged("dead-fills", UNROLLED.format(placeholder=first, last=last))


@pytest.mark.parametrize("side", [3, 8, 100])
@pytest.mark.parametrize("placeholder", ["row[0] of 0", "row[1] of 1"])
def test_a_tiger_matrix_needs_no_checks_whatever_its_placeholder(side, placeholder):
    text = f"""
        let type row = array of int
            type matrix = array of row
            var side := {side}
            var m := matrix[side] of {placeholder}
            function paths(k: int): int =
              if k > 0 then paths(k - 1) - paths(k - 2) else
                let var sum := 0 in
                  for i := 0 to side - 1 do for j := 0 to side - 1 do sum := sum + m[j][i];
                  sum
                end
        in for i := 0 to side - 1 do m[i] := row[side] of 0;
           exit(paths(ord(getchar())))
        end"""
    listing = format_module(optimize(lowered(text, "test.tig"), 2, verify=True))
    assert "nil dereference" not in listing
    assert "out-of-bounds" not in listing


IDLE = """
    function main(%n)
    entry:
      jump head
    head:
      %i = phi entry: 0, body: %next
      branch {test} ? body : done
    body:
      {work}
      %next = add %i, {step}
      jump head
    done:
      return {result}
    """


def idle(test="%i < %n", work="", step=1, result=0):
    return IDLE.format(test=test, work=work, step=step, result=result)


@pytest.mark.parametrize(("test", "step"), [("%i < %n", 1), ("%i <= 99", 1), ("%n < %i", -1)])
def test_an_idle_loop_goes(test, step):
    check("dead-loops simplify-cfg", idle(test, step=step), "function main(%n)\nentry:\nreturn 0")


@pytest.mark.parametrize(
    "changes",
    [
        {"result": "%i"},
        {"work": "check %i != 5 else ZERO"},
        {"work": "%x = call $read()"},
        {"test": "%i <= %n"},
        {"test": "%i <= 9223372036854775807"},
        {"test": "%n < 5"},
        {"step": 2},
        {"step": 0},
    ],
    ids=str,
)
def test_a_loop_that_matters_or_may_never_end_stays(changes):
    check_unchanged("dead-loops", idle(**changes))


TANGLED_IDLE = """
    function main(%n, %k)
    entry:
      jump head
    head:
      %i = phi entry: 0, latch: %next
      {first}
    test:
      branch %i < %n ? body : done
    body:
      {second}
    latch:
      %next = add %i, 1
      jump head
    done:
      return 0
    """
EXIT = "branch %i == %k ? out : {}\nout:\nreturn 1"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (EXIT.format("test"), "jump latch"),
        ("jump test", EXIT.format("latch")),
        ("branch %k == 0 ? latch : test", "jump latch"),
        ("jump test", "branch %k == 0 ? body : latch"),
    ],
    ids=["earlier exit", "later exit", "way around the test", "inner loop"],
)
def test_a_loop_with_another_way_to_go_stays(first, second):
    check_unchanged("dead-loops", TANGLED_IDLE.format(first=first, second=second))
