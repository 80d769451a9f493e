from tests.optimizer.figures import check, check_unchanged


def test_a_constant_goes_round_a_loop_past_the_branch_that_would_spoil_it():
    check(
        "constants simplify-cfg",
        """
        function main(%n)
        entry:
          jump head
        head:
          %j = phi entry: 1, same: 1, other: %k
          branch %n > 0 ? body : done
        body:
          %small = compare %j < 20
          branch %small != 0 ? same : other
        same:
          %p = call $print(%j)
          jump head
        other:
          %k = add %j, 2
          jump head
        done:
          %r = mul %j, 7
          return %r
        """,
        """
        function main(%n)
        entry:
          jump head
        head:
          branch %n > 0 ? body : done
        body:
          %p = call $print(1)
          jump head
        done:
          return 7
        """,
    )


def test_a_counter_is_no_constant():
    check_unchanged(
        "constants",
        """
        function main()
        entry:
          jump loop
        loop:
          %i = phi entry: 0, loop: %next
          %next = add %i, 1
          branch %next < 10 ? loop : done
        done:
          return %i
        """,
    )


def test_division_by_zero_is_left_to_its_check():
    check_unchanged(
        "constants",
        """
        function main()
        entry:
          check 0 != 0 else ZERO
          %q = div 1, 0
          return %q
        """,
    )
