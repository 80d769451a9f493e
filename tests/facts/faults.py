"""Faults to seed in the optimiser, each with a program on which it makes a false claim."""

import sys
from collections.abc import Callable
from functools import reduce
from importlib import import_module
from itertools import count
from typing import NamedTuple

from dragonet.optimizer.analysis.intervals import EMPTY, hull
from dragonet.optimizer.ir import operations
from dragonet.optimizer.ir.model import ZERO, Access, Kind, Op, Value
from tests.facts import aliases, calls, control, numbers, unseen
from tests.facts.snapshot import values_of
from tests.running import lowered

INPUT = b"7 1 7"
PRELUDE = """
extern print_num: (int) -> int;
extern read_num: () -> int;
struct Node { value: int, next: &Node }
"""
LOCALS = """
let n: int = read_num(), one: int = read_num(), m: int = read_num(), i: int, sum: int;
let a: [int], b: [int], p: &Node, q: &Node;
"""


class Fault(NamedTuple):
    target: str  # below dragonet.optimizer, as module:attribute
    spoil: Callable  # from the right attribute to the wrong one
    text: str  # main's body; functions follow `--`. Or a whole program in LIR
    observer: Callable | None  # None if the machine itself notices
    message: str  # a pattern
    keeps_output: bool = True

    def program(self):
        if "$ret" in self.text:
            return lowered(self.text, "test.lir")
        body, _, functions = self.text.partition("--")
        return lowered(f"{PRELUDE}{functions}\nfn main() -> int {{{LOCALS}{body}\nreturn 0; }}")

    def seed(self, monkeypatch):
        """Put the wrong attribute in place, also in each module that has imported the right one."""
        module, _, path = self.target.partition(":")
        *classes, name = path.split(".")
        owner = reduce(getattr, classes, import_module(f"dragonet.optimizer.{module}"))
        right = getattr(owner, name)
        wrong = self.spoil(right)
        prefixes = "dragonet.optimizer.", "tests.facts."
        importers = [each for key, each in sys.modules.items() if key.startswith(prefixes)]
        importers.remove(operations)  # the back end may yet import from it
        for each in [owner] if classes else importers:
            if getattr(each, name, None) is right:
                monkeypatch.setattr(each, name, wrong)


def by(wrong):
    return lambda right: wrong


def result(change):
    """Pass the result of a function through `change`."""
    return lambda right: lambda *args, **keys: change(right(*args, **keys))


def then(action):
    """Call `action` with the same arguments, afterwards."""

    def spoil(right):
        def wrong(*args):
            outcome = right(*args)
            action(*args)
            return outcome

        return wrong

    return spoil


def forget(**effects):
    return result(lambda summary: summary._replace(**effects))


def recursive(heading, body, returned="0"):
    """A function `f` that is not inlined. Its last parameter is its depth."""
    names = "".join(f"{part.partition(':')[0]}, " for part in heading.split(",") if part)
    again = f"f({names}k - 1) * f({names}k - 2)"
    return f"""-- fn f({heading}{"," * bool(heading)} k: int) -> int {{
        {body} if k > 0 {{ return {again} / 3; }} return {returned}; }}"""


def _new_region_each_time(right):
    numbers = count()
    return result(lambda access: access._replace(region=f"{access.region}{next(numbers)}"))(right)


def _all_zeros(function):
    return [store for store in values_of(function, Op.STORE) if store.args[0] is ZERO]


def _all_never_nil(function, ranges):
    function.never_nil |= {each for each in values_of(function) if each.kind is Kind.REFERENCE}


def _no_call_collects(module):
    for function in module.functions.values():
        for call in values_of(function, Op.CALL, Op.TAIL_CALL):
            call.aux = call.aux._replace(collects=False)


def _clear_arrays_in_own_region(function):
    for block in function.blocks:
        for array in [value for value in block.values if value.op is Op.NEW_ARRAY]:
            zero = Value(Op.STORE, Kind.NONE, [ZERO, array], Access(0, 8, "new"), array.span)
            block.values.insert(block.values.index(array) + 1, zero)


def _no_element_is_zero(walk, load):
    walk.ranges.definitions[load].include(EMPTY)


def _first_arm_dominates(tree, order):
    tree.frontiers  # noqa: B018 (so that the phis stay right)
    tree.parent = {block: block.predecessors[0] for block in tree.parent}


def _lose_a_target(graph, module):
    for dispatch in graph.dispatches.values():
        del dispatch.targets[1:]


def _keep_last_store(block, readers):
    stores = [value for value in block.values if value.op is Op.STORE]
    block.values = [value for value in block.values if value not in stores[:-1]]


def _first_block_of_a_loop_is_outside(nest, function):
    for loop in nest.loops:
        del nest.innermost[loop.blocks.pop(1)]


SUM = "while i < n { sum = sum + i; i = i + 1; } print_num(sum);"
ALLOCATES = "print_num(f(one));" + recursive("", "let c: [int] = [int; k + 9]; c[k + 1] = 1;")

FAULTS = {
    "a sum's range is too narrow": Fault(
        "analysis.intervals:TRANSFERS",
        lambda right: right | {Op.ADD: hull},
        "if n >= 0 and n < 10 { print_num(n + n); }",
        numbers.watch_ranges,
        r"value_ranges, before `ranges`.*lies in \[0, 9\].*it is 14",
    ),
    "widening stops short": Fault(
        "analysis.widening:widened",
        by(lambda old, new: old),
        SUM,
        numbers.watch_ranges,
        "value_ranges.*phi",
    ),
    "a test narrows too much": Fault(
        "analysis.intervals:refined",
        lambda right: lambda a, relation, b: right(a, "lt" if relation == "le" else relation, b),
        "if n <= 7 { print_num(n); }",
        numbers.watch_ranges,
        r"value_ranges.*operand 2 lies in \[-\d+, 6\].*it is 7",
    ),
    "an element is never the zero that it began as": Fault(
        "analysis.value_ranges:_Walk.load",
        then(_no_element_is_zero),
        "a = [int; n]; if m > 0 { a[0] = m; } print_num(a[one]);",
        numbers.watch_ranges,
        "value_ranges.*= load.*it is 0",
    ),
    "a loop that makes a new array on each trip is taken to fill one": Fault(
        "analysis.value_ranges:_Walk.load",
        then(_no_element_is_zero),
        """n = 1;
        while n < 5 {
            a = [int; n]; a[i] = 7;
            if i + 1 < n { return 1; }
            print_num(a[0]); i = i + 1; n = n + 1;
        }""",
        numbers.watch_ranges,
        r"value_ranges.*= load.*lies in \[7, 7\].*it is 0",
        keeps_output=False,
    ),
    "a length is taken to be small": Fault(
        "analysis.value_ranges:_Walk.allocate",
        lambda right: lambda walk, array, length: right(walk, array, walk.ranges.fixed((1, 5))),
        "a = [int; n]; b = [int; m]; if one { a = b; } print_num(a[one]);",
        numbers.watch_ranges,
        "value_ranges.*= length.*it is 7",
    ),
    "a parameter is taken to be small": Fault(
        "analysis.value_ranges:ValueRanges.enter",
        lambda right: (
            lambda ranges, callee, cells: right(ranges, callee, [ranges.fixed((0, 5))] * len(cells))
        ),
        "print_num(f(n));" + recursive("", ""),
        numbers.watch_ranges,
        r"value_ranges.*in function f.*at: +%0 .*it is 7",
    ),
    "the result of C is taken to be small": Fault(
        "analysis.value_ranges:unknown",
        by(lambda value: (0, 5)),
        "print_num(n);",
        numbers.watch_ranges,
        "value_ranges.*= call.*it is 7",
    ),
    "at most is taken for less": Fault(
        "analysis.inequalities:_AT_MOST",
        lambda right: right | {"le": -1},
        "if n <= m { if n + 0 < m { print_num(n); } else { print_num(m); } }",
        numbers.watch_ranges,
        "inequalities.*7 and 7",
    ),
    "a dividend has a bit too few": Fault(
        "passes.ranges:_bits",
        result(lambda bits: bits - (bits < 64)),
        "if n >= 0 and n < 8 { print_num(n / one); }",
        None,
        r"division bits.*\[0, 2\^2\).*it is 7",
    ),
    "every reference is never nil": Fault(
        "passes.ranges:_note_values",
        then(_all_never_nil),
        "if n < one { p = new Node; } print_num(p == nil);",
        numbers.watch_never_nil,
        "never nil",
    ),
    "two values are taken to differ": Fault(
        "analysis.relations:ANY_OUTCOME",
        lambda right: right & ~1,
        "if n == m { print_num(n); } else { print_num(m); }",
        numbers.watch_decisions,
        "decisions.*never holds.*7 and 7",
    ),
    "a check is taken to pass": Fault(
        "passes.value_numbering:_Numbering.check",
        by(lambda numbering, check: None),
        "sum = n / (m - 7);",
        numbers.watch_decisions,
        "decisions.*check.*always holds",
        keeps_output=False,
    ),
    "a constant is folded wrongly": Fault(
        "ir.folding:fold",
        lambda right: lambda op, args: right(Op.ADD if op is Op.MUL else op, args),
        "i = 3; print_num(i * i > one);",
        numbers.watch_decisions,
        "decisions.*gives 6.*this one is 9",
    ),
    "a store leaves what is known": Fault(
        "passes.loads:_Loads.store",
        by(lambda loads, store: None),
        "a = [int; n]; sum = a[one]; a[one] = 2; print_num(a[one] + sum < n);",
        numbers.watch_decisions,
        "decisions, before `loads`.*gives 0.*this one is 2",
    ),
    "each edge into a join takes the first arm": Fault(
        "passes.jump_threading:_outcome",
        by(lambda join, source, incoming: True),
        "if n < one or m < one { print_num(n); } else { print_num(m); }",
        numbers.watch_threading,
        "jump threading.*always holds",
    ),
    "no object escapes": Fault(
        "passes.scalar_replacement:_escaping",
        lambda right: lambda value: [] if value.op is Op.STORE else right(value),
        "p = new Node; p.next = new Node; print_num(f(p, one));"
        + recursive("c: &Node", "print_num(c.next == c);"),
        aliases.watch_escapes,
        "escapes.*does not escape",
        keeps_output=False,
    ),
    "arguments do not flow": Fault(
        "analysis.points_to:PointsTo._pass",
        by(lambda classes, arguments, callee: None),
        "print_num(f(new Node, one));" + recursive("c: &Node", "print_num(c == nil);"),
        aliases.watch_points_to,
        "points_to, before `regions`",
    ),
    "different names are different objects": Fault(
        "analysis.addresses:may_be_same_object",
        by(lambda first, second: first is second),
        "a = [int; n]; b = one ? a : [int; m]; a[one] = 1; b[one] = 1; print_num(a[one]);",
        aliases.watch_addresses,
        "addresses.*never overlaps",
    ),
    "each access has its own region": Fault(
        "analysis.type_based_aliases:Regions.element",
        _new_region_each_time,
        "a = [int; n]; a[1] = 0; print_num(a[one]);",
        aliases.watch_regions,
        "of regions, .*never overlap",
    ),
    "the zeros of a short array have their own region": Fault(
        "passes.scheduling:run",
        then(_clear_arrays_in_own_region),
        """while i < n {
            a = [int; 2]; a[0] = a[i - i / 2 * 2] + 1; sum = sum + a[0]; i = i + 1;
        }
        print_num(sum);""",
        aliases.watch_llvm_regions,
        r"regions for LLVM, after .*`new` and `\[int\]` never overlap",
    ),
    "a layout lacks its references": Fault(
        "analysis.type_based_aliases:Layout",
        lambda right: lambda fields, references: right(fields, ()),
        "while i < n { q = new Node; q.next = p; p = q; i = i + 1; } print_num(p.next == nil);",
        aliases.watch_references,
        "type_based_aliases.*holds a reference",
    ),
    "a pointer reaches too few functions": Fault(
        "analysis.call_graph:CallGraph.__init__",
        then(_lose_a_target),
        """let h: &(int) -> int = one ? f : g; print_num(h(n)); h = one ? g : f; print_num(h(n));
        -- fn f(k: int) -> int { return k + k; } fn g(k: int) -> int { return 2 * k; }""",
        calls.watch_call_graph,
        "call_graph, before `closures`.*cannot reach",
    ),
    "calls read nothing": Fault(
        "analysis.effects:Effects._own",
        forget(reads=0),
        "print_num(f(new Node, one));" + recursive("c: &Node", "", "c.value"),
        calls.watch_effects,
        "effects.*does not read `Node.value`",
    ),
    "calls write nothing": Fault(
        "analysis.effects:Effects._own",
        forget(writes=0),
        "print_num(f(new Node, one));" + recursive("c: &Node", "c.value = k;"),
        calls.watch_effects,
        "effects.*does not write `Node.value`",
    ),
    "calls do not allocate": Fault(
        "analysis.effects:Effects._own",
        forget(collects=False),
        ALLOCATES,
        calls.watch_effects,
        "effects.*does not collect",
    ),
    "calls do not print": Fault(
        "analysis.effects:Effects._outside",
        forget(external=False),
        "print_num(n);",
        calls.watch_effects,
        "effects.*does not leave the program",
    ),
    "calls run no C": Fault(
        "analysis.effects:Effects._outside",
        forget(foreign=False),
        "print_num(labs(0)); -- extern labs: (int) -> int;",
        calls.watch_effects,
        "effects.*does not run C",
    ),
    "no pointer leads to C": Fault(
        "analysis.externs:Externs.indirect_call",
        forget(foreign=False),
        """extern labs: (int) -> int
        fn main() -> int { let f:&(int) -> int, x:int
        entry:
          f = $copy labs
          x = $call f(x)
          $ret x
        }""",
        None,
        "call sites.*runs no C.*labs",
    ),
    "C is taken to get no object": Fault(
        "analysis.externs:Externs.__init__",
        then(lambda externs, program: setattr(externs, "is_open", False)),
        "a = [int; n]; print_num(strlen(a)); -- extern strlen: ([int]) -> int;",
        None,
        "externs.*strlen is given a pointer",
    ),
    "no call is marked as collecting": Fault(
        "passes.calls:run_on_module",
        then(_no_call_collects),
        ALLOCATES,
        None,
        "call sites.*cannot collect",
    ),
    "the collector is taken to read nothing": Fault(
        "passes.dead_stores:SAFEPOINTS",
        by(frozenset()),
        "p = new Node; p.next = new Node; print_num(f(p, one));"
        + recursive("c: &Node", "", "c.next.value"),
        None,
        "safepoints.*field 0 is unset",
    ),
    "no zero of a record is seen": Fault(
        "analysis.initialization:dead_initializers",
        by(_all_zeros),
        "p = new Node; print_num(f(p, one));" + recursive("c: &Node", "", "c.value"),
        unseen.watch_record_zeros,
        "of initialization.*is never seen",
    ),
    "any store hides the ones before it": Fault(
        "passes.dead_stores:_remove_overwritten",
        by(_keep_last_store),
        "a = [int; n]; a[1] = 2; a[2] = 3; print_num(a[one] < n);",
        unseen.watch_dead_stores,
        "dead stores.*slot 1",
    ),
    "every stride is one": Fault(
        "analysis.induction:_plus",
        result(lambda stride: stride._replace(least=1, most=1)),
        "while i < n { sum = sum + i; i = i + 2; } print_num(sum);",
        control.watch_induction,
        "induction.*it adds 2",
    ),
    "a counter makes a trip more than is said": Fault(
        "analysis.induction:_counter",
        result(lambda counter: counter and counter._replace(offset=counter.offset - 1)),
        SUM,
        control.watch_induction,
        "induction.*from 0 to 5.*it is 6",
    ),
    "a trip count is one too low": Fault(
        "passes.unrolling:_trips",
        result(lambda trips: max(trips - 1, 0)),
        "while i < 4 { sum = sum + n; i = i + 1; } print_num(sum);",
        control.watch_induction,
        "induction.*at most 3 trips.*it makes 4",
    ),
    "a load that varies leaves its loop": Fault(
        "analysis.guards:Guards.is_invariant_load",
        by(lambda guards, load: True),
        "a = [int; n]; while i < m { sum = sum + (a[one] < n); a[i] = 2; i = i + 1; }"
        "print_num(sum);",
        control.watch_guards,
        "guards.*stays 0.*it is 2",
    ),
    "a guard misses the last element": Fault(
        "analysis.guards:Guards.guard_ends",
        lambda right: lambda plan, index, low, high, size: right(plan, index, low, high - 1, size),
        "a = [int; n]; while i <= m { sum = sum + a[i]; i = i + 1; } print_num(sum);",
        control.watch_guards,
        "guards.*fails on 7 and 7",
        keeps_output=False,
    ),
    "every load is safe": Fault(
        "analysis.speculation:Speculation.is_valid",
        by(lambda speculation, address, block: True),
        "a = [int; n]; a[one] = n; while i < n { if m < i { sum = sum + a[m]; } i = i + 1; }"
        "print_num(sum);",
        control.watch_speculation,
        "speculation.*slot 7",
    ),
    "one arm dominates a join": Fault(
        "analysis.dominance:Dominators.__init__",
        then(_first_arm_dominates),
        "if read_num() { print_num(1); } if read_num() == 0 { print_num(2); }",
        control.watch_graph,
        "dominance",
    ),
    "every global is stored before it is loaded": Fault(
        "analysis.initialization:initialized_globals",
        by(lambda module: {each.access for each in values_of(module.functions["main"], Op.STORE)}),
        """extern print_num: (int) -> int
        global g: int
        fn main() -> int { let old:int, two:int
        entry:
          old = $get_global g
          two = $const 2
          $set_global g two
          old = $cmp lte old two
          $ret old
        }""",
        numbers.watch_decisions,
        "decisions.*another value can stand for this one",
    ),
    "a panic is the end of an exported function's state": Fault(
        "ir.model:Module.survives_panics",
        by(False),
        """global g: int
        export fn f(x:int) -> int { let old:int, one:int
        entry:
          old = $get_global g
          $set_global g x
          one = $const 1
          one = $arith checked_sub x one
          $set_global g one
          $ret old
        }
        fn main() -> int { let zero:int
        entry:
          $ret zero
        }""",
        unseen.watch_dead_stores,
        "dead stores.*is never seen",
    ),
    "a cast can run anywhere": Fault(
        "analysis.speculation:SPECULATABLE",
        lambda right: right | {Op.CAST},
        """extern read_num: () -> int
        struct s { a: int }
        fn main() -> int { let object:$any, p:&s, field:&int, n:int
        entry:
          n = $call read_num()
          $branch n test make
        make:
          p = $alloc_single s
          object = $copy p
          $jump test
        test:
          n = $is_type object &s
          $branch n use end
        use:
          p = $cast object &s
          field = $gfp p s::a
          n = $load field
          $store field n
          $jump end
        end:
          $ret n
        }""",
        control.watch_speculation,
        "speculation.*the cast",
    ),
    "nothing overflows": Fault(
        "passes.ranges:_fits",
        by(lambda op, a, b: True),
        """extern read_num: () -> int
        fn main() -> int { let n:int, big:int
        entry:
          n = $call read_num()
          big = $const 9223372036854775807
          n = $arith checked_add n big
          $ret n
        }""",
        numbers.watch_ranges,
        "value_ranges.*never overflows",
        keeps_output=False,
    ),
    "a loop lacks a block": Fault(
        "analysis.loops:LoopNest.__init__",
        then(_first_block_of_a_loop_is_outside),
        "while read_num() < i { i = i - 1; } while n { if i { print_num(n); } n = n - 1; }",
        control.watch_graph,
        "of loops",
    ),
    "no variable is live at a join": Fault(
        "ssa.construction:_liveness",
        by(lambda reads, writes, tree: lambda block: False),
        "if one { n = 2; } print_num(n);",
        None,
        "behaviour.*in the interpreter",
        keeps_output=False,
    ),
    "a late pass drops a check": Fault(
        "passes.scheduling:_repeat_lengths",
        by(lambda b: setattr(b, "values", [v for v in b.values if v.op is not Op.CHECK])),
        "a = [int; n]; a[one] = n; print_num(a[m]);",
        None,
        "checks.*slot 7 of object 1 of length 7",
        keeps_output=False,
    ),
}
