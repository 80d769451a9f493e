"""Scalar promotion: a place that a loop updates is held in a variable, and stored at the exits.

This puts globals in registers, and the struct in which a cflat program keeps its state. A panic
needs no store, unless the module survives it. If so, a loop that may panic keeps its stores, and
only loses its loads.

The place must be the same on every trip, and safe to load ahead of the loop. No call in the loop
may touch its region, and no other access may overlap it.
"""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

from dragonet.optimizer.analysis.addresses import Address, address_of, address_operands
from dragonet.optimizer.analysis.effects import Effects
from dragonet.optimizer.analysis.loops import Loop, add_preheaders, loop_nest
from dragonet.optimizer.analysis.speculation import Speculation
from dragonet.optimizer.analysis.uses import defining_blocks
from dragonet.optimizer.ir.cfg import split_edge
from dragonet.optimizer.ir.model import Block, Function, Kind, Module, Op, Value
from dragonet.optimizer.ir.operations import ALLOCATIONS, MAY_PANIC
from dragonet.optimizer.ssa.construction import Variables

MOST_PLACES = 6  # of one loop
MOST_INNER_LOOPS = 8


class _Place(NamedTuple):
    loop: Loop
    model: Value  # one of its stores
    keeps_stores: bool

    @property
    def kind(self) -> Kind:
        return Kind.REFERENCE if self.model.access.references else self.model.args[0].kind

    def access(self, op: Op, kind: Kind, *stored: Value) -> Value:
        store = self.model
        return Value(op, kind, [*stored, *address_operands(store)], store.access, store.span)


def run_on_module(module: Module) -> None:
    effects, survives_panics = Effects(module), module.survives_panics
    for function in module.functions.values():
        if loop_nest(function).loops:
            _Promotion(function, effects, survives_panics).run()


class _Promotion:
    def __init__(self, function: Function, effects: Effects, survives_panics: bool) -> None:
        self.survives_panics = survives_panics
        self.function = function
        self.effects = effects
        self.nest = add_preheaders(function)
        self.block_of = defining_blocks(function)
        self.speculation = Speculation(function)
        self.promoted: dict[Value, _Place] = {}  # by load or store
        self.exits: defaultdict[tuple[Block, Block], list[_Place]] = defaultdict(list)

    def run(self) -> None:
        for loop in reversed(self.nest.loops):
            if loop.inner_count <= MOST_INNER_LOOPS and not loop.header.cold:
                self.choose(loop)
        if self.promoted:
            self.rewrite()

    def choose(self, loop: Loop) -> None:
        blocks = [b for each in self.nest.loops[loop.first : loop.number + 1] for b in each.blocks]
        edges = [(b, to) for b in blocks for to in b.successors if not self.nest.contains(loop, to)]
        places = [group for region in self.regions(blocks) for group in self.places(region, loop)]
        keeps_stores = self.survives_panics and any(
            value.op in MAY_PANIC or value.op in ALLOCATIONS for b in blocks for value in b.values
        )
        for accesses in places[:MOST_PLACES]:
            place = _Place(
                loop, next(each for each in accesses if each.op is Op.STORE), keeps_stores
            )
            self.promoted.update(dict.fromkeys(accesses, place))
            for edge in () if keeps_stores else edges:
                self.exits[edge].append(place)

    def regions(self, blocks: list[Block]) -> list[list[Value]]:
        """The loads and stores of each region that no call touches."""
        accesses: defaultdict[int, list[Value]] = defaultdict(list)
        touched = 0
        for block in blocks:
            for value in block.values:
                if value.op is Op.CALL:
                    summary = self.effects.of_call(value)
                    touched |= summary.reads | summary.writes
                elif value.op in (Op.LOAD, Op.STORE) and value not in self.promoted:
                    accesses[self.effects.region(value.access)].append(value)
        return [values for region, values in accesses.items() if not region & touched]

    def places(self, accesses: list[Value], loop: Loop) -> list[list[Value]]:
        """The accesses to each place that is stored to, if all the places are fixed and apart."""
        groups: defaultdict[Address, list[Value]] = defaultdict(list)
        for access in accesses:
            homes = [
                self.block_of[each] for each in address_operands(access) if each in self.block_of
            ]
            if access.access.width == 1 or any(self.nest.contains(loop, home) for home in homes):
                return []
            groups[address_of(access)].append(access)
        if len(groups) > MOST_PLACES or any(a.may_overlap(b) for a, b in combinations(groups, 2)):
            return []
        return [
            group
            for group in groups.values()
            if any(each.op is Op.STORE for each in group)
            and self.speculation.is_safe(group[0], loop.preheader)
        ]

    def stays(self, value: Value) -> bool:
        place = self.promoted.get(value)
        return place is None or (place.keeps_stores and value.op is Op.STORE)

    def rewrite(self) -> None:
        variables = Variables()
        for place in dict.fromkeys(self.promoted.values()):
            preheader = place.loop.preheader
            preheader.values.append(place.access(Op.LOAD, place.kind))
            variables.write(place, preheader, preheader.values[-1])
        for block in self.function.blocks:
            for value in block.values:
                if value in self.promoted and value.op is Op.STORE:
                    variables.write(self.promoted[value], block, value.args[0])
                elif value in self.promoted:
                    value.replace_with(variables.read(self.promoted[value], block, value.kind))
            block.values = [value for value in block.values if self.stays(value)]
        for edge, places in self.exits.items():
            block = split_edge(self.function, *edge)
            for place in places:
                last = variables.read(place, block, place.kind)
                block.values.append(place.access(Op.STORE, Kind.NONE, last))
        variables.resolve(self.function)
