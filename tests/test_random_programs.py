"""The generator keeps its promises, and the shrinker finds a small case."""

from collections import Counter

from tests.environment import FULL
from tests.random_programs import generate
from tests.running import interpreted, lowered
from tests.shrinking import shrink


def test_programs_are_valid_and_end_and_panic_only_when_all_is_printed():
    count = 150 if FULL else 20
    panics = Counter()
    for seed in range(count):
        text = generate(seed)
        assert text == generate(seed)
        outcome = interpreted(lowered(text))
        assert outcome.out.count("\n") >= 8, seed
        if outcome.panic:
            panics[outcome.panic] += 1
            assert int(outcome.err.split(":")[-2]) > text.count("\n") - 8, seed
    assert 0 < panics.total() < count / 3
    assert len(panics) == 4 or not FULL


def test_shrinking():
    source = """
    struct S { used: int, unused: int }
    extern print_num: (int) -> int;
    fn idle() -> int { return 0; }
    fn f(a: int, p: &S, b: int) -> int {
      let i: int;
      while i < 3 { if a { print_num(i); } else if b { i = 2 + p.used / 77 * a; } i = i + 1; }
      return i;
    }
    fn main() -> int { let x: int = 4; print_num(x); return f(x, new S, idle()); }
    """
    small = shrink(source, lambda text: "used / 77" in text)
    expected = """
    struct S { used: int }
    fn f(p: &S) -> int { let i: int; i = p.used / 77; return i; }
    fn main() -> int { return 1; }
    """
    assert small.split() == expected.split()
