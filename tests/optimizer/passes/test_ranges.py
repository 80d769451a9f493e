import pytest

from tests.optimizer.figures import after, check, check_unchanged

COUNTING = """
    function main()
    entry:
      %n = call $read()
      &a = new_array %n of word
      jump head
    head:
      %i = phi entry: {first}, body: %next
      branch %i {relation} {bound} ? body : done
    body:
      {check}
      store 1 to &a[%i] in [int]
      %next = add %i, {step}
      jump head
    done:
      return 0
    """
CHECK = "check %i <u %n else BOUNDS"


def test_a_counter_below_the_length_needs_no_check():
    loop = {"first": 0, "relation": "<", "bound": "%n", "step": 1}
    check("ranges", COUNTING.format(**loop, check=CHECK), COUNTING.format(**loop, check=""))


@pytest.mark.parametrize(
    ("first", "relation", "bound", "step"),
    [
        (0, "<=", "%n", 1),
        (-1, "<", "%n", 1),
        (0, "<", "%n", -1),
        ("%n", ">=", 0, -1),
        (0, "!=", "%n", 2),
    ],
)
def test_a_counter_that_can_stray_keeps_it(first, relation, bound, step):
    text = COUNTING.format(first=first, relation=relation, bound=bound, step=step, check=CHECK)
    assert "check" in after("ranges", text)


def test_a_falling_counter_is_bounded_by_induction():
    text = COUNTING.format(first="%last", relation=">=", bound=0, step=-1, check=CHECK)
    text = text.replace("of word", "of word\n%last = add %n, -1")
    assert "check" not in after("ranges", text)


@pytest.mark.parametrize(("length", "stays"), [(199, False), (198, True)])
def test_narrowing_finds_the_bounds_of_loops_that_test_last(length, stays):
    text = f"""
        function main()
        entry:
          jump outer
        outer:
          %i = phi entry: 0, next_i: %i1
          jump inner
        inner:
          %j = phi outer: 0, next_j: %j1
          %sum = add %i, %j
          check %sum <u {length} else BOUNDS
          branch %j < %i ? next_j : below
        next_j:
          %j1 = add %j, 1
          jump inner
        below:
          branch %i < 99 ? next_i : done
        next_i:
          %i1 = add %i, 1
          jump outer
        done:
          return 0
        """
    assert ("check" in after("ranges", text)) == stays


@pytest.mark.parametrize(("other", "stays"), [("@count", False), ("$read", True)])
def test_narrowing_remembers_that_a_pointer_may_lead_to_c(other, stays):
    text = f"""
        function count()
        entry:
          jump loop
        loop:
          %i = phi entry: 0, again: %next
          branch %i < 99 ? again : done
        again:
          %next = add %i, 1
          jump loop
        done:
          return %i

        function main(%n)
        entry:
          branch %n < 0 ? other : go
        other:
          jump go
        go:
          %f = phi entry: @count, other: {other}
          %r = call %f()
          check %r <u 100 else BOUNDS
          return 0
        """
    assert ("check" in after("ranges", text)) == stays


def test_facts_cross_calls_and_fields():
    text = """
        function first(&box)
        entry:
          {nil_box}
          &items = load reference &box in Box.items
          {items}
          %x = load &items[3] in [int]
          return %x

        function main()
        entry:
          &box = new 2 words with header -1
          store 0 to reference &box in Box.items
          &items = new_array 4 of word
          store &items to reference &box in Box.items
          %n = call $read()
          store %n to &items[3] in [int]
          %x = call @first(&box) collects
          return %x
        """
    items = """
        check &items != 0 else NIL
        %length = length &items of word
        check 3 <u %length else BOUNDS
        """
    before = text.format(nil_box="check &box != 0 else NIL", items=items)
    check("ranges", before, text.format(nil_box="", items=""))


def test_a_field_that_is_read_before_it_is_set_may_be_nil():
    check_unchanged(
        "ranges",
        """
        function look(&box)
        entry:
          &next = load reference &box in Box.next
          check &next != 0 else NIL
          return 0

        function main()
        entry:
          &box = new 2 words with header -1
          store 0 to reference &box in Box.next
          %x = call @look(&box) collects
          store &box to reference &box in Box.next
          return 0
        """,
    )


def test_a_constant_argument_and_the_bounds_of_a_division_are_found():
    text = """
        function digit(%x, %base)
        entry:
          %r = rem %x, {}
          return %r

        function main()
        entry:
          %a = call @digit(200, 10) collects
          %b = call @digit(7, 10) collects
          return %b
        """
    check("ranges", text.format("%base"), text.format("10 with bits 8, 4"))


def test_a_test_that_leads_straight_into_a_loop_holds_inside_it():
    text = """
        function main()
        entry:
          %row = call $read()
          branch %row <u 8 ? loop : done
        loop:
          {}
          %more = call $read()
          branch %more != 0 ? loop : done
        done:
          return 0
        """
    check("ranges", text.format("check %row <u 10 else BOUNDS"), text.format(""))
