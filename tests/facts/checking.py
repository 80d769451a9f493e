"""Runs a program as it stands before each pass that consults an analysis, and at the end."""

from importlib import import_module
from itertools import pairwise, takewhile
from operator import eq

from dragonet import lir
from dragonet.lir.library import LIBRARY, MATHS, OUT_OF_MEMORY, STACK_OVERFLOW
from dragonet.optimizer.ir.model import Block
from dragonet.optimizer.ir.printer import Printer
from dragonet.optimizer.pipeline import optimize, steps
from tests.facts import aliases, calls, control, numbers, unseen
from tests.facts.machine import Machine, Refuted
from tests.facts.snapshot import Snapshot
from tests.running import interpreted

FUEL = 100_000  # the values that one run may compute

# An observer watches the passes of these names, and those that import such a function or class.
# Those that add preheaders come first.
OBSERVERS = {
    control.watch_induction: {"counters_tested_in", "counter_tested_last", "Guards"},
    control.watch_guards: {"Guards"},
    control.watch_speculation: {"Speculation"},
    control.watch_graph: {"invariants"},
    calls.watch_call_graph: {"CallGraph", "Effects", "ValueRanges"},
    calls.watch_effects: {"Effects", "ValueRanges"},
    aliases.watch_regions: {"Effects", "address_of", "ValueRanges"},
    aliases.watch_points_to: {"PointsTo", "ValueRanges"},
    aliases.watch_escapes: {"scalar-replacement"},
    aliases.watch_addresses: {"address_of"},
    unseen.watch_record_zeros: {"ValueRanges"},
    unseen.watch_dead_stores: {"dead-stores"},
    numbers.watch_ranges: {"ValueRanges"},
    numbers.watch_never_nil: {"Speculation"},
    numbers.watch_decisions: {
        "value-numbering",
        "constants",
        "constant-globals",
        "loads",
        "ranges",
    },
    numbers.watch_threading: {"jump-threading"},
}
FINAL_OBSERVERS = [aliases.watch_llvm_regions, aliases.watch_references, numbers.watch_never_nil]


class FalseClaim(AssertionError):
    """Its message names the analysis, the step, the function, the claim and what was seen."""


def check_facts(program: lir.Program, stdin: bytes = b"", level: int = 2) -> None:
    """Raise `FalseClaim` if the optimiser relies on something that a run shows to be untrue."""
    Checker(stdin).check(program, level)


class Checker:
    def __init__(self, stdin=b"", fuel=FUEL):
        self.stdin = stdin
        self.fuel = fuel
        self.outcomes = {}  # by step
        self.called_c = set()

    def check(self, program, level):
        names = steps(level)
        following = dict(pairwise(names))
        snapshot = None

        def observe(step, module):
            nonlocal snapshot
            if snapshot:
                self._run(snapshot.module, snapshot, _observers(step), f"before `{step}`")
            is_watched = step in following and _observers(following[step])
            snapshot = Snapshot(module) if is_watched else None

        module = optimize(program, level, observe=observe)
        self._run(module, None, FINAL_OBSERVERS, f"after `{names[-1]}`")
        when, first = next(iter(self.outcomes.items()))
        is_known = program.externs.keys() <= LIBRARY.keys() | MATHS.keys()
        if is_complete(first) and is_known and not module.survives_panics:
            _require_same("in the interpreter", interpreted(program, self.stdin), when, first)

    def _run(self, module, snapshot, observers, when):
        machine = Machine(module, self.stdin, self.fuel, calls_exports=True)
        for observer in observers:
            observer(machine, snapshot)
        if not machine.before and not machine.after:
            return
        try:
            outcome = machine.run()
        except Refuted as refuted:
            raise FalseClaim(_message(refuted, when)) from None
        if self.outcomes:
            _require_same(*next(reversed(self.outcomes.items())), when, outcome)
        self.outcomes[when] = outcome
        self.called_c |= machine.called_c


def _require_same(then, earlier, when, outcome):
    """A run that was cut short has only to agree as far as it got."""
    short, long = sorted((earlier, outcome), key=lambda each: (len(each.out), is_complete(each)))
    if not (short == long if is_complete(short) else long.out.startswith(short.out)):
        claim = f"the program does as it did {then}: {_ending(earlier, outcome)}"
        raise FalseClaim(_message(Refuted("behaviour", claim, _ending(outcome, earlier)), when))


def _ending(outcome, other):
    start = len(list(takewhile(bool, map(eq, outcome.out, other.out))))
    text = f"from byte {start} it prints {outcome.out[start : start + 40]!r}"
    return f"{text}, with status {outcome.status} {outcome.err!r}"


def is_complete(outcome):
    """Passes may put off the panics that come from a limit."""
    return outcome.status is not None and outcome.panic not in (OUT_OF_MEMORY, STACK_OVERFLOW)


def run_final_form(module):
    machine = Machine(module)
    for observer in FINAL_OBSERVERS:
        observer(machine, None)
    return machine.run()


def _observers(step):
    name = step.rstrip("-0123456789")
    module = import_module(f"dragonet.optimizer.passes.{name.replace('-', '_')}")
    names = {name, *(key for key, imported in vars(module).items() if callable(imported))}
    return [observer for observer, triggers in OBSERVERS.items() if triggers & names]


def _message(refuted, when):
    function, place = refuted.function, refuted.place
    lines = [f"false claim of {refuted.analysis}, {when}"]
    if function:
        printer = Printer(function)
        lines[0] += f", in function {function.name}"
        if isinstance(place, Block):
            lines.append(f"  at:    {printer.labels[place]}")
        else:
            block = next((b for b in function.blocks if place in b.contents()), None)
            text = printer.statement(place, block) if block else printer.name(place)
            lines.append(f"  at:    {text}" + (f"    ({place.span})" if place.span else ""))
    return "\n".join([*lines, f"  claim: {refuted.claim}", f"  seen:  {refuted.seen}"])
