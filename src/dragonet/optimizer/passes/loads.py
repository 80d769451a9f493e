"""Redundant load elimination: a forward analysis of the values that places are known to hold.

A load or a store makes its place known. A store to a place that may be the same, a call that
writes the region, or entry to a loop that does, makes it unknown. Where paths that all know a
place meet, a phi holds it. The result of a pure call is kept in the same way.
"""

from typing import NamedTuple, TypeAlias

from dragonet.optimizer.analysis.addresses import Address, address_of
from dragonet.optimizer.analysis.effects import Effects
from dragonet.optimizer.analysis.loops import loop_nest
from dragonet.optimizer.editing.dead_code import skip_copies, sweep
from dragonet.optimizer.ir.cfg import reverse_postorder
from dragonet.optimizer.ir.model import Block, Function, Kind, Module, Op, Value

MOST_KNOWN = 40  # bounds the work for each value; the oldest are forgotten


class _Content(NamedTuple):
    value: Value
    regions: int  # that it depends on


_Known: TypeAlias = dict[Address | tuple[Value, ...], _Content]


def run_on_module(module: Module) -> None:
    effects = Effects(module)
    for function in module.functions.values():
        reuse_loads(function, effects)


def reuse_loads(function: Function, effects: Effects) -> None:
    _Loads(function, effects).run()


class _Loads:
    def __init__(self, function: Function, effects: Effects) -> None:
        self.function = function
        self.effects = effects
        self.loop_writes = effects.loop_writes(function)
        self.loops = {loop.header: loop for loop in loop_nest(function).loops}
        self.at_exit: dict[Block, _Known] = {}
        self.known: _Known = {}
        self.changed = False

    def run(self) -> None:
        for block in reverse_postorder(self.function):
            self.known = self.at_entry(block)
            for value in block.values:
                if value.op is Op.LOAD:
                    skip_copies(value)
                    self.reuse(address_of(value), value, self.effects.region(value.access))
                elif value.op is Op.STORE:
                    self.store(value)
                elif value.op is Op.CALL:
                    self.call(value)
            self.at_exit[block] = self.known
        if self.changed:
            sweep(self.function)

    def at_entry(self, block: Block) -> _Known:
        sources = [self.at_exit[each] for each in block.predecessors if each in self.at_exit]
        if len(sources) < len(block.predecessors):
            loop = self.loops.get(block)
            if loop is None or len(sources) + len(loop.latches) < len(block.predecessors):
                return {}
            written = self.loop_writes[loop]
            return {
                place: content
                for place, content in sources[0].items()
                if not content.regions & written and all(s.get(place) == content for s in sources)
            }
        if len(sources) < 2:
            return sources[0].copy() if sources else {}
        known: _Known = {}
        for place, first in sources[0].items():
            if all(place in source for source in sources):
                known[place] = self.merge(block, [source[place].value for source in sources], first)
        return known

    def merge(self, block: Block, values: list[Value], first: _Content) -> _Content:
        if values.count(first.value) == len(values):
            return first
        kind = next((value.kind for value in values if value.kind is not Kind.WORD), Kind.WORD)
        block.phis.append(Value(Op.PHI, kind, values))
        self.changed = True
        return _Content(block.phis[-1], first.regions)

    def reuse(self, place: Address | tuple[Value, ...], value: Value, regions: int) -> None:
        if place in self.known:
            value.replace_with(self.known[place].value)
            self.changed = True
        else:
            self.remember(place, _Content(value, regions))

    def remember(self, place: Address | tuple[Value, ...], content: _Content) -> None:
        if len(self.known) >= MOST_KNOWN:
            del self.known[next(iter(self.known))]
        self.known[place] = content

    def store(self, store: Value) -> None:
        skip_copies(store)
        address, region = address_of(store), self.effects.region(store.access)
        for place in [place for place, content in self.known.items() if content.regions & region]:
            if not isinstance(place, Address) or place.may_overlap(address):
                del self.known[place]
        if store.access.width > 1:  # a byte keeps only part of its value
            self.remember(address, _Content(store.args[0], region))

    def call(self, call: Value) -> None:
        summary = self.effects.of_call(call)
        if summary.is_pure:
            skip_copies(call)
            self.reuse(tuple(call.args), call, summary.reads)
        elif summary.writes:
            self.known = {p: c for p, c in self.known.items() if not c.regions & summary.writes}
