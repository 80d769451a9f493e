"""loads, dead-stores, scalar-replacement, regions and count-references."""

from tests.optimizer.figures import after, check, check_unchanged


def test_a_store_forgets_only_what_it_may_overwrite():
    check(
        "loads",
        """
        function main(&a, &b, &s, %i, %k)
        entry:
          %next = add %i, 1
          %x = load &a[%next] in [int]
          store 7 to &s in S.f
          store 8 to &b[%i] in [int]
          %same = load &a[%next] in [int]
          %seven = load &s in S.f
          store 9 to &b[%k] in [int]
          %changed = load &a[%next] in [int]
          %p = call $print(%x, %same, %seven, %changed)
          return 0
        """,
        """
        function main(&a, &b, &s, %i, %k)
        entry:
          %next = add %i, 1
          %x = load &a[%next] in [int]
          store 7 to &s in S.f
          store 8 to &b[%i] in [int]
          store 9 to &b[%k] in [int]
          %changed = load &a[%next] in [int]
          %p = call $print(%x, %x, 7, %changed)
          return 0
        """,
    )


def test_paths_that_both_know_a_place_meet_in_a_phi():
    text = """
        function main(&s)
        entry:
          %old = load &s in S.f
          branch %old < 0 ? reset : join
        reset:
          store 0 to &s in S.f
          jump join
        join:
          %new = {}
          return %new
        """
    check("loads", text.format("load &s in S.f"), text.format("phi entry: %old, reset: 0"))


def test_a_call_forgets_the_regions_that_its_callee_writes():
    text = """
        function bump(&s)
        entry:
          store 1 to &s+8 in S.g
          return 0

        function main(&s)
        entry:
          store 5 to &s in S.f
          store 6 to &s+8 in S.g
          %r = call @bump(&s) collects
          {}
          %g = load &s+8 in S.g
          %sum = add {}, %g
          return %sum
        """
    check("loads", text.format("%f = load &s in S.f", "%f"), text.format("", "5"))


def test_a_loop_forgets_what_it_writes():
    check_unchanged(
        "loads",
        """
        function main(&s)
        entry:
          store 0 to &s in S.f
          jump loop
        loop:
          %f = load &s in S.f
          %next = add %f, 1
          store %next to &s in S.f
          branch %next < 10 ? loop : done
        done:
          return 0
        """,
    )


def test_a_byte_is_not_what_was_stored():
    check_unchanged(
        "loads",
        """
        function main(&text, %x)
        entry:
          store %x to byte &text[0] in [$byte]
          %low = load byte &text[0] in [$byte]
          return %low
        """,
    )


def test_a_zero_goes_unless_the_collector_may_see_it():
    text = """
        function main(%x)
        entry:
          &p = new 3 words with header -1
          {}
          store 0 to reference &p+8 in P.next
          store %x to &p in P.x
          &q = call @main(0) collects
          store &q to reference &p+8 in P.next
          return &p
        """
    check("dead-stores", text.format("store 0 to &p in P.x"), text.format(""))


def test_an_object_that_stays_home_becomes_variables():
    check(
        "scalar-replacement",
        """
        function main(%x)
        entry:
          &pair = new_array 2 of word
          branch %x < 0 ? set : join
        set:
          store %x to &pair[1] in [int]
          jump join
        join:
          %second = load &pair[1] in [int]
          return %second
        """,
        """
        function main(%x)
        entry:
          branch %x < 0 ? set : join
        set:
          jump join
        join:
          %second = phi entry: 0, set: %x
          return %second
        """,
    )


def test_an_object_that_is_stored_or_indexed_by_a_variable_stays():
    check_unchanged(
        "scalar-replacement",
        """
        function main(&owner, %i)
        entry:
          &p = new 2 words with header -1
          store &p to reference &owner in Owner.p
          &a = new_array 2 of word
          %x = load &a[%i] in [int]
          return %x
        """,
    )


def test_arrays_that_never_meet_get_regions_of_their_own():
    text = """
        function clear(&any)
        entry:
          store 0 to &any[0] in [int]
          return 0

        function main(%i)
        entry:
          &a = new_array 9 of word
          &b = new_array 9 of word
          &c = new_array 9 of word
          %x = call @clear(&a) collects
          %y = call @clear(&b) collects
          store 1 to &a[%i] in [int]
          store 2 to &b[%i] in [int]
          store 3 to &c[%i] in [int]{}
          return 0
        """
    check("regions", text.format(""), text.format("#1"))


def test_counting_calls_the_runtime_for_references_alone():
    text = """
        function main(&p, &q)
        entry:
          store 1 to &p in P.x
          store &q to reference &p+8 in P.next
          return 0
        """
    assert after("count-references", text).splitlines()[2:5] == [
        "  store 1 to &0 in P.x",
        "  %2 = add &0, 8",
        "  %3 = call $dragonet_store_reference(%2, &1)",
    ]


def test_an_object_that_only_a_replaced_one_holds_is_replaced_too():
    check(
        "scalar-replacement",
        """
        function main(%x)
        entry:
          &inner = new 2 words with header -1
          store %x to &inner in Inner.value
          &outer = new 2 words with header -2
          store &inner to reference &outer in Outer.inner
          &held = load reference &outer in Outer.inner
          check &held != 0 else NIL
          %value = load &held in Inner.value
          return %value
        """,
        """
        function main(%x)
        entry:
          return %x
        """,
    )
