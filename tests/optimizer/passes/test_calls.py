"""inlining, recursion, tail-recursion, devirtualization and calls."""

from tests.optimizer.figures import after, check, check_unchanged


def test_a_small_function_is_inlined_and_then_dropped():
    check(
        "inlining simplify-cfg",
        """
        function magnitude(%x)
        entry:
          branch %x < 0 ? negative : positive
        negative:
          %y = neg %x
          return %y
        positive:
          return %x

        function main(%a)
        entry:
          %b = call @magnitude(%a) collects
          %c = add %b, 1
          return %c
        """,
        """
        function main(%a)
        entry:
          branch %a < 0 ? negative : join
        negative:
          %y = neg %a
          jump join
        join:
          %b = phi entry: %a, negative: %y
          %c = add %b, 1
          return %c
        """,
    )


def test_a_larger_function_is_inlined_only_into_a_loop():
    prints = "\n".join(f"%p{n} = call $print({n})" for n in range(20))
    text = f"""
        function many()
        entry:
          {prints}
          return 0

        function main(%n)
        entry:
          %a = call @many() collects
          jump loop
        loop:
          %b = call @many() collects
          branch %b < %n ? loop : done
        done:
          return 0
        """
    main = after("inlining", text).partition("function main")[2]
    assert main.count("@many") == 1
    assert main.index("@many") < main.index("$print(19)")


FACTORIAL = """
    function main(%n)
    entry:
      branch %n < 2 ? base : step
    base:
      return 1
    step:
      %m = add %n, -1
      %below = call @main(%m) collects
      %product = {op} %n, %below
      return %product
    """


def test_a_pending_product_moves_into_an_accumulator():
    check(
        "tail-recursion value-numbering",
        FACTORIAL.format(op="mul"),
        """
        function main(%first)
        entry:
          jump head
        head:
          %n = phi entry: %first, step: %m
          %so_far = phi entry: 1, step: %product
          branch %n < 2 ? base : step
        base:
          return %so_far
        step:
          %m = add %n, -1
          %product = mul %n, %so_far
          jump head
        """,
    )


def test_a_pending_difference_cannot():
    check_unchanged("tail-recursion", FACTORIAL.format(op="sub"))


def test_a_recursion_is_inlined_into_itself():
    result = after("recursion", FACTORIAL.format(op="sub"))
    assert result.count("call @main") == 1
    assert result.count(" = sub ") > 1


def test_an_endless_recursion_still_overflows_the_stack():
    check_unchanged(
        "tail-recursion calls",
        """
        function main(%n)
        entry:
          %r = call @main(%n)
          return %r
        """,
    )


TWO_FUNCTIONS = """
    function one()
    entry:
      return 1

    function fresh()
    entry:
      &p = new 2 words with header -1
      return 2
    """


def test_a_pointer_with_two_targets_is_tested():
    check(
        "devirtualization simplify-cfg",
        TWO_FUNCTIONS
        + """
        function main(%a)
        entry:
          %f = select %a < 0 ? @one : @fresh
          %r = call %f() collects
          return %r
        """,
        TWO_FUNCTIONS
        + """
        function main(%a)
        entry:
          %f = select %a < 0 ? @one : @fresh
          branch %f == @one ? first : second
        first:
          %x = call @one() collects
          jump join
        second:
          %y = call @fresh() collects
          jump join
        join:
          %r = phi first: %x, second: %y
          return %r
        """,
    )


def test_only_calls_that_allocate_collect_and_the_last_reuses_the_frame():
    check(
        "calls",
        TWO_FUNCTIONS
        + """
        function main(%a)
        entry:
          %x = call @one() collects
          branch %x < %a ? more : join
        more:
          %y = call @fresh() collects
          jump join
        join:
          %r = phi entry: %x, more: %y
          return %r
        """,
        TWO_FUNCTIONS
        + """
        function main(%a)
        entry:
          %x = call @one()
          branch %x < %a ? more : join
        more:
          tail_call @fresh() collects
        join:
          %r = phi entry: %x
          return %r
        """,
    )
