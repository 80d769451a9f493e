"""inlining, recursion, tail-recursion, devirtualization, parameters and calls."""

from tests.optimizer.figures import after, check, check_unchanged


def test_a_small_function_is_inlined_and_then_dropped():
    check(
        "inlining",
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


def test_the_only_call_in_a_loop_is_inlined_even_if_it_is_long():
    prints = "\n".join(f"%p{n} = call $print({n})" for n in range(600))
    text = f"""
        function step()
        entry:
          {prints}
          return 0

        function main()
        entry:
          jump loop
        loop:
          %more = call @step() collects
          branch %more != 0 ? loop : done
        done:
          return 0
        """
    assert "step" not in after("inlining", text)


def test_calls_that_run_once_do_not_multiply_the_size_of_their_caller():
    prints = "\n".join(f"%p{n} = call $print({n})" for n in range(10))
    calls = "\n".join(f"%c{n} = call @ten() collects" for n in range(1000))
    text = f"function ten()\nentry:\n{prints}\nreturn 0\nfunction main()\nentry:\n{calls}\nreturn 0"
    assert 1000 < after("inlining", text).count("call") < 3000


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
          %room = phi entry: 4294967296, step: %less
          %less = add %room, -1
          check %less != 0 else "stack overflow"
          branch %n < 2 ? base : step
        base:
          return %so_far
        step:
          %m = add %n, -1
          %product = mul %n, %so_far
          jump head
        """,
    )


TOWERS = """
    function main(%n)
    entry:
      branch %n == 0 ? base : step
    base:
      return {base}
    step:
      %m = add %n, -1
      %first = call @main(%m) collects
      %second = call @main(%m) collects
      return 0
    """


def test_the_last_call_of_a_procedure_is_a_tail_call():
    check(
        "tail-recursion",
        TOWERS.format(base=0),
        """
        function main(%all)
        entry:
          jump head
        head:
          %n = phi entry: %all, step: %m
          branch %n == 0 ? base : step
        base:
          return 0
        step:
          %m = add %n, -1
          %first = call @main(%m) collects
          jump head
        """,
    )


def test_not_if_the_results_differ():
    check_unchanged("tail-recursion", TOWERS.format(base=1))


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


def test_an_unused_parameter_goes_unless_a_pointer_may_reach_the_function():
    text = """
        function second({parameters})
        entry:
          return %b

        function main(%x)
        entry:
          {argument}
          %r = call @second({arguments})
          return {result}
        """
    whole = {"parameters": "%a, %b", "argument": "%y = neg %x", "arguments": "%y, %x"}
    cut = {"parameters": "%b", "argument": "", "arguments": "%x"}
    check("parameters", text.format(**whole, result="%r"), text.format(**cut, result="%r"))
    check_unchanged("parameters", text.format(**whole, result="@second"))
