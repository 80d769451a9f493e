"""invariants, rotation, versioning, promotion, scheduling, unrolling and block-moves."""

from tests.optimizer.figures import after, check, check_unchanged


def test_only_what_cannot_fault_leaves_a_loop_that_may_not_run():
    text = """
        function main(&s, %a, %n)
        entry:
          {}
          jump head
        head:
          %i = phi entry: 0, body: %next
          branch %i < %n ? body : done
        body:
          {}
          check &s != 0 else NIL
          %f = load &s in S.f
          %q = div %f, %square
          %next = add %i, %q
          jump head
        done:
          return %i
        """
    square = "%square = mul %a, %a"
    check("invariants", text.format("", square), text.format(square, ""))


def test_checks_leave_in_their_order_and_not_past_output():
    text = """
        function main(&s, &t, %n)
        entry:
          {}
          jump loop
        loop:
          {}
          %p = call $dragonet_print_num(%f)
          check &t != 0 else NIL
          branch %p < %n ? loop : done
        done:
          return 0
        """
    load = "check &s != 0 else NIL\n%f = load &s in S.f"
    check("invariants", text.format("", load), text.format(load, ""))


def test_a_load_of_what_the_loop_writes_stays():
    check_unchanged(
        "invariants",
        """
        function main(&s, &t)
        entry:
          jump loop
        loop:
          %f = load &s in S.f
          store 0 to &t in S.f
          branch %f != 0 ? loop : done
        done:
          return 0
        """,
    )


SUM = """
    function main(&a, %n)
    entry:
      check &a != 0 else NIL
      %length = length &a of word
      jump head
    head:
      %i = phi entry: 0, body: %next
      %sum = phi entry: 0, body: %more
      branch %i < %n ? body : done
    body:
      check %i <u %length else BOUNDS
      %x = load &a[%i] in [int]
      %more = add %sum, %x
      %next = add %i, 1
      jump head
    done:
      return %sum
    """


def test_the_test_moves_to_the_end():
    check(
        "rotation simplify-cfg",
        SUM,
        """
        function main(&a, %n)
        entry:
          check &a != 0 else NIL
          %length = length &a of word
          branch 0 < %n ? body : done
        body:
          %i = phi entry: 0, body: %next
          %sum = phi entry: 0, body: %more
          check %i <u %length else BOUNDS
          %x = load &a[%i] in [int]
          %more = add %sum, %x
          %next = add %i, 1
          branch %next < %n ? body : done
        done:
          %total = phi entry: 0, body: %more
          return %total
        """,
    )


def test_guards_choose_between_a_loop_without_checks_and_the_old_one():
    check(
        "versioning simplify-cfg",
        SUM,
        """
        function main(&a, %n)
        entry:
          check &a != 0 else NIL
          %length = length &a of word
          %last = add %n, -1
          branch 0 <u %length ? guard : slow
        guard:
          branch %last <u %length ? head : slow
        head:
          %i = phi guard: 0, body: %next
          %sum = phi guard: 0, body: %more
          branch %i < %n ? body : done
        body:
          %x = load &a[%i] in [int]
          %more = add %sum, %x
          %next = add %i, 1
          jump head
        slow: cold
          %j = phi entry: 0, guard: 0, checked: %j_next
          %slow_sum = phi entry: 0, guard: 0, checked: %slow_more
          branch %j < %n ? checked : done
        checked: cold
          check %j <u %length else BOUNDS
          %y = load &a[%j] in [int]
          %slow_more = add %slow_sum, %y
          %j_next = add %j, 1
          jump slow
        done:
          %total = phi head: %sum, slow: %slow_sum
          return %total
        """,
    )


def test_a_check_that_a_test_of_the_counter_protects_gets_no_guard():
    check_unchanged(
        "versioning",
        """
        function main(%length, %n)
        entry:
          jump head
        head:
          %i = phi entry: 0, latch: %next
          branch %i < %n ? body : done
        body:
          branch %i > 0 ? inside : latch
        inside:
          %before = add %i, -1
          check %before <u %length else BOUNDS
          jump latch
        latch:
          %next = add %i, 1
          jump head
        done:
          return 0
        """,
    )


COUNT_IN_FIELD = """
    function main(&s, &t)
    entry:
      check &s != 0 else NIL
      jump loop
    loop:
      %count = load &s in S.count
      %next = add %count, 1
      store %next to &s in S.count
      {}
      branch %next < 100 ? loop : done
    done:
      return 0
    """


def test_a_field_lives_in_a_variable_for_the_length_of_a_loop():
    check(
        "promotion simplify-cfg",
        COUNT_IN_FIELD.format(""),
        """
        function main(&s, &t)
        entry:
          check &s != 0 else NIL
          %first = load &s in S.count
          jump loop
        loop:
          %count = phi entry: %first, loop: %next
          %next = add %count, 1
          branch %next < 100 ? loop : done
        done:
          store %next to &s in S.count
          return 0
        """,
    )


def test_not_if_another_object_may_be_the_same():
    check_unchanged("promotion", COUNT_IN_FIELD.format("store 0 to &t in S.count"))


def test_a_step_joins_an_offset_and_waits_for_the_end_of_the_trip():
    text = """
        function main(&a, %n)
        entry:
          jump loop
        loop:
          %i = phi entry: 0, loop: %next
          {}
          store %x to &a[%i] in [int]
          {}
          branch %next < %n ? loop : done
        done:
          return 0
        """
    step = "%next = add %i, 1"
    before = text.format(f"{step}\n%x = load &a[%next] in [int]", "")
    check("scheduling", before, text.format("%x = load &a[%i]+8 in [int]", step))


SUMMING = """
    function main(&a)
    entry:
      jump head
    head:
      %i = phi entry: 0, body: %next
      %sum = phi entry: 7, body: %more
      branch %i < {trips} ? body : done
    body:
      %x = load &a[%i] in [int]
      %more = add %x, %sum
      %next = add %i, 1
      jump head
    done:
      return %sum
    """


def test_a_loop_of_a_few_trips_is_unrolled():
    check(
        "unrolling",
        SUMMING.format(trips=2),
        """
        function main(&a)
        entry:
          %x = load &a[0] in [int]
          %first = add %x, 7
          %y = load &a[1] in [int]
          %second = add %y, %first
          return %second
        """,
    )
    check_unchanged("unrolling", SUMMING.format(trips=100))


FILLING = """
    function main(&a, %n)
    entry:
      jump body
    body:
      %i = phi entry: 0, body: %next
      store {value} to &a[%i] in [int]
      %next = add %i, 1
      branch %next < %n ? body : done
    done:
      return %next
    """


def test_the_runtime_fills_all_but_the_last_element_of_a_long_range():
    check(
        "block-moves",
        FILLING.format(value=7),
        """
        function main(&a, %n)
        entry:
          %last = add %n, -1
          %distance = sub %last, 0
          %count = select 0 < %n ? %distance : 0
          branch %count < 32 ? body : bulk
        bulk:
          %r = call $dragonet_fill_words(&a, 0, 7, %count)
          jump body
        body:
          %i = phi entry: 0, body: %next, bulk: %last
          store 7 to &a[%i] in [int]
          %next = add %i, 1
          branch %next < %n ? body : done
        done:
          return %next
        """,
    )
    check_unchanged("block-moves", FILLING.format(value="%i"))


def test_a_loop_that_stops_at_equality_is_guarded_to_start_below_its_end():
    text = after(
        "versioning",
        """
        function main(&a, %from, %to)
        entry:
          check &a != 0 else NIL
          %n = length &a of word
          jump head
        head:
          %i = phi entry: %from, body: %next
          branch %i == %to ? end : body
        body:
          check %i <u %n else BOUNDS
          store 1 to &a[%i] in [int]
          %next = add %i, 1
          jump head
        end:
          return 0
        """,
    )
    assert "%4 = add %2, -1\n  branch %1 <= %4" in text
    assert text.count("store") == 2 == text.count("check")
