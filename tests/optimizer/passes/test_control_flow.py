"""simplify-cfg, jump-threading, selects and sinking."""

from tests.optimizer.figures import check, check_unchanged


def test_straight_lines_merge_and_empty_blocks_go():
    check(
        "simplify-cfg",
        """
        function main(%a)
        entry:
          branch %a < 0 ? empty : hollow
        empty:
          jump join
        hollow:
          jump join
        join:
          %same = phi empty: %a, hollow: %a
          jump last
        last:
          return %same
        """,
        """
        function main(%a)
        entry:
          return %a
        """,
    )


def test_nested_joins_become_one():
    check(
        "simplify-cfg",
        """
        function main(%a)
        entry:
          branch %a == 0 ? outer : second
        second:
          branch %a == 1 ? inner : third
        third:
          jump inner
        inner:
          %x = phi second: 11, third: 12
          jump outer
        outer:
          %y = phi entry: 10, inner: %x
          return %y
        """,
        """
        function main(%a)
        entry:
          branch %a == 0 ? outer : second
        second:
          branch %a == 1 ? outer : third
        third:
          jump outer
        outer:
          %y = phi entry: 10, second: 11, third: 12
          return %y
        """,
    )


def test_a_conjunction_becomes_two_branches():
    check(
        "jump-threading value-numbering simplify-cfg",
        """
        function main(%a, %b)
        entry:
          branch %a > 0 ? right : join
        right:
          %second = compare %b > 0
          jump join
        join:
          %both = phi entry: 0, right: %second
          branch %both != 0 ? yes : no
        yes:
          return 1
        no:
          return 2
        """,
        """
        function main(%a, %b)
        entry:
          branch %a > 0 ? right : no
        right:
          branch %b > 0 ? yes : no
        yes:
          return 1
        no:
          return 2
        """,
    )


def test_a_disjunction_keeps_its_value_for_later_uses():
    check(
        "jump-threading value-numbering simplify-cfg",
        """
        function main(%a, %b)
        entry:
          branch %a != 0 ? join : right
        right:
          jump join
        join:
          %either = phi entry: %a, right: %b
          branch %either != 0 ? yes : no
        yes:
          return %either
        no:
          return -1
        """,
        """
        function main(%a, %b)
        entry:
          branch %a != 0 ? yes : right
        right:
          branch %b != 0 ? yes : no
        yes:
          %either = phi entry: %a, right: %b
          return %either
        no:
          return -1
        """,
    )


CHOICE = """
    function main(&t, %key)
    entry:
      {check}
      branch %key < 0 ? left : right
    left:
      %a = load &t in T.a
      jump join
    right:
      %b = neg %key
      jump join
    join:
      %x = phi left: %a, right: %b
      return %x
    """


def test_a_diamond_becomes_a_select():
    check(
        "selects",
        CHOICE.format(check="check &t != 0 else NIL"),
        """
        function main(&t, %key)
        entry:
          check &t != 0 else NIL
          %a = load &t in T.a
          %b = neg %key
          %x = select %key < 0 ? %a : %b
          return %x
        """,
    )


def test_a_load_that_may_fault_stays_in_its_arm():
    check_unchanged("selects", CHOICE.format(check=""))


def test_a_value_sinks_to_the_arm_that_needs_it_but_not_into_a_loop():
    text = """
        function main(%low, %high)
        entry:
          {early}
          %shared = neg %low
          %step = neg %high
          branch %low < %high ? work : loop
        work:
          {late}
          %r = add %middle, %shared
          return %r
        loop:
          %p = call $print(%step, %shared)
          jump loop
        """
    middle = "%sum = add %low, %high\n%middle = div %sum, 2"
    check("sinking", text.format(early=middle, late=""), text.format(early="", late=middle))
