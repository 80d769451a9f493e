from tests.optimizer.figures import check, check_unchanged


def test_a_dominating_value_is_reused_and_a_sibling_is_not():
    check(
        "value-numbering",
        """
        function main(%a, %b)
        entry:
          %sum = add %a, %b
          branch %sum < 5 ? left : right
        left:
          %again = add %b, %a
          %x = mul %again, %a
          return %x
        right:
          %y = mul %sum, %a
          return %y
        """,
        """
        function main(%a, %b)
        entry:
          %sum = add %a, %b
          branch %sum < 5 ? left : right
        left:
          %x = mul %sum, %a
          return %x
        right:
          %y = mul %sum, %a
          return %y
        """,
    )


def test_copies_and_dead_values_go():
    check(
        "value-numbering",
        """
        function main(%a)
        entry:
          %b = copy %a
          %c = copy %b
          %unused = mul %c, %c
          return %c
        """,
        """
        function main(%a)
        entry:
          return %a
        """,
    )


def test_rules_chain():
    check(
        "value-numbering",
        """
        function main(%a, %m)
        entry:
          %b = add 3, %a
          %c = sub %b, 3
          %q = div %c, %m
          %p = mul %m, %q
          %r = sub %a, %p
          return %r
        """,
        """
        function main(%a, %m)
        entry:
          %r = rem %a, %m
          return %r
        """,
    )


def test_branches_and_checks_decide_what_they_imply():
    check(
        "value-numbering",
        """
        function main(&p, %i, %n)
        entry:
          check &p != 0 else NIL
          %less = compare %i < %n
          branch %less == 0 ? out : in
        in:
          check &p != 0 else NIL
          %known = compare %n >= %i
          check %i <u %n else BOUNDS
          return %known
        out:
          return 5
        """,
        """
        function main(&p, %i, %n)
        entry:
          check &p != 0 else NIL
          branch %i >= %n ? out : in
        in:
          check %i <u %n else BOUNDS
          return 1
        out:
          return 5
        """,
    )


def test_a_successor_may_wrap():
    check_unchanged(
        "value-numbering",
        """
        function main(%a)
        entry:
          %b = add %a, 1
          %c = compare %b > %a
          return %c
        """,
    )
