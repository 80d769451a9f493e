"""Panics, the stack, and input and output."""

import pytest

from dragonet.driver.options import LEVELS, TARGETS
from tests.environment import FULL
from tests.running import interpreted, lowered, native

PRELUDE = "extern print_num: (int) -> int; extern read_num: () -> int; struct S { next: &S }"
PRELUDE += "extern dragonet_flush: () -> int;\n"

every_level = pytest.mark.parametrize("level", LEVELS)
every_target = pytest.mark.parametrize("target", TARGETS)


@every_level
@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("a[3]", "out-of-bounds array access"),
        ("a[-1]", "out-of-bounds array access"),
        ("[int; zero][0]", "invalid allocation amount"),
        ("[int; 2305843009213693952][0]", "invalid allocation amount"),
        ("p.*", "nil dereference"),
        ("f()", "nil dereference"),
        ("1 / zero", "division by zero"),
    ],
)
def test_a_panic_keeps_the_output_and_says_where(expression, message, level):
    program = lowered(f"""{PRELUDE}fn main() -> int {{
      let a: [int] = [int; 3], zero: int = read_num(), p: &int, f: &() -> int;
      print_num(1);
      return {expression};
    }}""")
    outcome = native(program, level=level)
    assert (outcome.out, outcome.status) == ("1\n", 101)
    assert outcome.err.startswith(f"panic: {message}\n  at test.cb:5:")
    assert outcome == interpreted(program)


@every_target
@every_level
def test_recursion_goes_100_000_deep_with_roots_in_every_frame(level, target):
    program = lowered(f"""{PRELUDE}
      fn down(n: int) -> &S {{
        let s: &S = new S, litter: [int] = [int; 40];
        if n > 0 {{ s.next = down(n - 1); }}
        return s;
      }}
      fn main() -> int {{
        let s: &S = down(100000), n: int;
        while s != nil {{ s = s.next; n = n + 1; }}
        return print_num(n);
      }}""")
    assert native(program, level=level, target=target) == ("100001\n", 0, "")


@every_target
@pytest.mark.parametrize(("work", "level"), [("", 2), ("dragonet_flush();", 0)][: 2 if FULL else 1])
def test_endless_recursion_is_a_stack_overflow(work, level, target):
    program = lowered(f"""{PRELUDE}fn down(n: int) -> int {{
        {work} return print_num(down(n + 1)) / n;
      }}
      fn main() -> int {{ print_num(1); return down(0); }}""")
    outcome = native(program, level=level, target=target)
    assert (outcome.out, outcome.status) == ("1\n", 101)
    assert outcome.err.startswith("panic: stack overflow\n  at test.cb:2:")


def test_input_is_read_as_the_interpreter_reads_it():
    program = lowered(f"""{PRELUDE}extern read_char: () -> int; extern print_char: (int) -> int;
      fn main() -> int {{
        print_num(read_num()); print_num(read_num()); print_char(read_char() + 256);
        print_num(read_num()); print_num(read_char()); print_num(read_char());
        return 258;
      }}""")
    stdin = b" 12\n-9223372036854775808;\xff"
    expected = ("12\n-9223372036854775808\n;0\n255\n-1\n", 2, "")
    assert native(program, stdin) == interpreted(program, stdin) == expected
