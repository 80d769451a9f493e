"""Runs a program as it stands before each pass that consults an analysis, and at the end."""

from functools import cache
from importlib import import_module

from dragonet import lir
from dragonet.lir.library import OUT_OF_MEMORY, STACK_OVERFLOW
from dragonet.optimizer.ir import Block
from dragonet.optimizer.pipeline import optimize, steps
from dragonet.optimizer.printer import Printer
from tests.facts import aliases, calls, control, numbers, unseen
from tests.facts.machine import Machine, Refuted
from tests.facts.snapshot import Snapshot

FUEL = 100_000  # the values that one run may compute

# An observer watches the passes of these names, and those that import one of these names.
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
    aliases.watch_addresses: {"address_of"},
    unseen.watch_record_zeros: {"ValueRanges"},
    unseen.watch_dead_stores: {"dead-stores"},
    numbers.watch_ranges: {"ValueRanges"},
    numbers.watch_never_nil: {"Speculation"},
    numbers.watch_decisions: {"value-numbering", "constants", "loads"},
}
FINAL_OBSERVERS = [aliases.watch_llvm_regions, aliases.watch_references, numbers.watch_never_nil]


class FalseClaim(AssertionError):
    """`analysis` and `step` are also in the message."""

    analysis = step = None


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
        following = dict(zip(names, names[1:], strict=False))
        snapshot = None

        def observe(step, module):
            nonlocal snapshot
            if snapshot:
                self._run(snapshot.module, snapshot, _observers(step), f"before `{step}`", step)
            is_watched = step in following and _observers(following[step])
            snapshot = Snapshot(module) if is_watched else None

        module = optimize(program, level, observe=observe)
        self._run(module, None, FINAL_OBSERVERS, f"after `{names[-1]}`", names[-1])

    def _run(self, module, snapshot, observers, when, step):
        machine = Machine(module, self.stdin, self.fuel)
        for observer in observers:
            observer(machine, snapshot)
        if not machine.before and not machine.after:
            return
        try:
            outcome = machine.run()
            self._compare(outcome)
        except Refuted as refuted:
            error = FalseClaim(_message(refuted, when))
            error.analysis, error.step = refuted.analysis, step
            raise error from None
        self.outcomes[when] = outcome
        self.called_c |= machine.called_c

    def _compare(self, outcome):
        if not self.outcomes:
            return
        when, earlier = next(reversed(self.outcomes.items()))
        if is_complete(earlier) and is_complete(outcome):
            agree = earlier == outcome
        else:
            short, long = sorted((earlier, outcome), key=lambda each: len(each.out))
            agree = long.out.startswith(short.out)
            agree &= short.out == long.out or not is_complete(short)
        if not agree:
            claim = f"the program does as it did {when}: {earlier}"
            raise Refuted("behaviour", claim, f"it gives {outcome}")


def is_complete(outcome):
    """Passes may put off the panics that come from a limit."""
    return outcome.status is not None and outcome.panic not in (OUT_OF_MEMORY, STACK_OVERFLOW)


def run_final_form(module):
    machine = Machine(module)
    for observer in FINAL_OBSERVERS[1:]:
        observer(machine, None)
    return machine.run()


@cache
def _observers(step):
    name = step.rstrip("-0123456789")
    names = {name, *vars(import_module(f"dragonet.optimizer.passes.{name.replace('-', '_')}"))}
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
