import re

import pytest

from dragonet.runtime.sources import COLLECTORS
from tests.running import STRESS, compiled, lowered, native

PRELUDE = """
extern print_num: (int) -> int;
struct Node { value: int, next: &Node }
fn cons(value: int, next: &Node) -> &Node {
  let node: &Node = new Node;
  node.value = value;
  node.next = next;
  return node;
}
fn chain(n: int) -> &Node {
  let list: &Node;
  while n > 0 { list = cons(n, list); n = n - 1; }
  return list;
}
fn sum(list: &Node) -> int {
  let total: int;
  while list != nil { total = total + list.value; list = list.next; }
  return total;
}
"""
STATISTICS = {"DRAGONET_GC_STATS": "1"}

every_collector = pytest.mark.parametrize("gc", COLLECTORS)


def program(body):
    return lowered(f"{PRELUDE}fn main() -> int {{ {body} return 0; }}")


def statistics(outcome):
    pattern = (
        r"gc: (\d+) collections, paused [\d.]+ ms \(longest [\d.]+ ms\), peak heap (\d+) bytes"
    )
    return tuple(map(int, re.search(pattern, outcome.err).groups()))


@every_collector
def test_the_heap_grows_and_a_long_list_is_kept_and_freed(gc):
    body = "print_num(sum(chain(3000000))); print_num(sum(chain(3000000)));"
    assert native(program(body), gc=gc) == ("4500001500000\n" * 2, 0, "")


@every_collector
@pytest.mark.parametrize("length", [3, 500, 20_000, 1_000_000])
def test_garbage_of_any_size_is_reused_and_starts_zeroed(gc, length):
    body = f"""
      let i: int, total: int, a: [int];
      while i < {40_000_000 // (length + 10)} {{
        a = [int; {length} + total];
        total = total + a[{length - 1}];
        a[{length - 1}] = 7;
        i = i + 1;
      }}
      print_num(total);"""
    outcome = native(program(body), env=STATISTICS, gc=gc, level=0)
    collections, peak = statistics(outcome)
    assert (outcome.out, collections > 0, peak < 32 << 20) == ("0\n", True, True)


@every_collector
def test_a_large_array_keeps_what_it_points_at(gc):
    body = """
      let table: [[&Node]] = [[&Node]; 10000], i: int, total: int;
      table[9999] = [&Node; 10000];
      while i < 10000 { table[9999][i] = chain(100); chain(100); i = i + 1; }
      while i > 0 { i = i - 1; total = total + sum(table[9999][i]); }
      print_num(total);"""
    assert native(program(body), gc=gc).out == "50500000\n"


@every_collector
def test_a_fixed_heap_runs_out(gc):
    with compiled(program("print_num(sum(chain(100)));"), gc=gc) as run:
        assert run(env={"CFLAT_HEAP_WORDS": "600"}) == ("5050\n", 0, "")
        outcome = run(env={"CFLAT_HEAP_WORDS": "200"})
    assert outcome == ("", 101, "panic: out of memory\n  at test.cb:5:21\n")


@every_collector
@pytest.mark.parametrize("element", ["int", "&Node"])
def test_an_absurd_array_is_out_of_memory(gc, element):
    body = f"let a: [{element}] = [{element}; 2305843009213693951];"
    assert native(program(body), gc=gc, level=0).panic == "out of memory"


@pytest.mark.parametrize("words", ["7", "0", "-2", "ten", "8 words"])
def test_a_bad_heap_size_is_refused(words):
    outcome = native(program(""), env={"CFLAT_HEAP_WORDS": words})
    assert outcome.status == 2
    assert "CFLAT_HEAP_WORDS must be a positive even number" in outcome.err


@every_collector
def test_stress_collects_at_every_allocation(gc):
    outcome = native(program("print_num(sum(chain(25)));"), env=STRESS | STATISTICS, gc=gc)
    assert (outcome.out, statistics(outcome)[0]) == ("325\n", 25)


def test_reference_counting_reports_the_cycles_that_it_leaked():
    body = "let ring: &Node = chain(2); ring.next.next = ring; chain(50);"
    outcome = native(program(body), gc="refcount", level=0)
    assert outcome == ("", 0, "gc: reference cycles leaked 2 objects (48 bytes)\n")


def test_the_log_follows_a_collection():
    text = """
      struct Pair { a: &int, b: &int }
      fn main() -> int {
        let p: &Pair = new Pair;
        p.a = new int; p.b = p.a; p.a = new int;
        return 0;
      }
    """
    env = {"CFLAT_HEAP_WORDS": "12", "CFLAT_GC_LOG": "1"}
    log = native(lowered(text), env=env, level=0).out
    assert "-- scanning header [Struct, size = 2, ptr offsets = 0 1]\n" in log
    assert "---- object forwarded to relative address 4\n" in log
    assert log.endswith(
        "(5 words still live)\n_cflat_alloc: second attempt to allocate 2 words...out of memory\n"
    )
