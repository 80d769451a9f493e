"""Side-effect (mod/ref) analysis: a summary of each function, from the leaves of the call graph.

A set of regions is an int with one bit for each, so -1 is all of memory.

A summary joins those of all that a function may call, and a recursion shares one. C may do anything
if the module `is_open`, and else touches no object and no global. A store to an object that the
function has just allocated is left out, as no caller can know anything of that object yet.
"""

from __future__ import annotations

from collections import defaultdict
from functools import reduce
from operator import or_
from typing import NamedTuple

from dragonet.lir.library import LIBRARY, MATHS
from dragonet.optimizer.analysis.call_graph import CallGraph, Dispatch, Node
from dragonet.optimizer.analysis.loops import Loop, loop_nest
from dragonet.optimizer.ir.model import Access, Block, Function, Module, Op, Value
from dragonet.optimizer.ir.operations import ALLOCATIONS

_BYTES = 1  # the bit of every region of bytes, which the runtime's routines also use
_MOST_BITS = 1024  # further regions share bits, which only loses precision


class Summary(NamedTuple):
    reads: int = 0
    writes: int = 0  # of objects that existed before the call
    collects: bool = False
    external: bool = False  # calls C or the runtime, and so may read input or write output
    foreign: bool = False

    def joined(self, other: Summary) -> Summary:
        return Summary._make(map(or_, self, other))

    @property
    def is_pure(self) -> bool:
        """Whether a second call with the same arguments, on the same memory, would add nothing."""
        return not (self.writes or self.collects or self.external)


_ROUTINES = {
    routine.symbol: Summary(_BYTES, _BYTES * routine.writes_bytes, external=True)
    for routine in LIBRARY.values()
} | dict.fromkeys(MATHS, Summary())


class Effects:
    def __init__(self, module: Module) -> None:
        self.graph = CallGraph(module)
        self._is_open = module.is_open
        self._bits: dict[str, int] = {}
        self._summaries: defaultdict[Node | None, Summary] = defaultdict(Summary)
        for component in self.graph.components():
            parts = {summary for node in component for summary in self._parts(node)}
            self._summaries.update(dict.fromkeys(component, reduce(Summary.joined, parts)))

    def region(self, access: Access) -> int:
        if access.width == 1:
            return _BYTES
        if access.region not in self._bits:
            self._bits[access.region] = 2 << len(self._bits) % _MOST_BITS
        return self._bits[access.region]

    def of_call(self, call: Value) -> Summary:
        inside = self._summaries[self.graph.callee(call)]
        return inside.joined(self._outside(call)) if self.graph.may_be_external(call) else inside

    def writes(self, block: Block) -> int:
        """Of the objects that existed before the block."""
        regions, fresh = 0, set()
        for value in block.values:
            if value.op is Op.NEW:
                fresh.add(value)
            elif value.op is Op.STORE and value.args[1] not in fresh:
                regions |= self.region(value.access)
            elif value.op is Op.CALL:
                regions |= self.of_call(value).writes
        return regions

    def loop_writes(self, function: Function) -> dict[Loop, int]:
        """The regions that each loop may write, in its inner loops too."""
        regions: dict[Loop, int] = {}
        for loop in loop_nest(function).loops:
            parts = (*map(self.writes, loop.blocks), *(regions[inner] for inner in loop.children))
            regions[loop] = reduce(or_, parts)
        return regions

    def _parts(self, node: Node) -> list[Summary]:
        if isinstance(node, Dispatch):
            return [self._summaries[target] for target in node.targets]
        return [self._own(node), *map(self.of_call, self.graph.calls[node])]

    def _outside(self, call: Value) -> Summary:
        callee, site = call.args[0], call.site
        if callee.op is Op.EXTERN and not site.foreign:
            return _ROUTINES.get(callee.name, Summary(-1, -1, external=True))
        if site.foreign and self._is_open:
            return Summary(-1, -1, site.collects, external=True, foreign=True)
        return Summary(_BYTES, _BYTES, external=True, foreign=site.foreign)

    def _own(self, function: Function) -> Summary:
        reads = writes = 0
        collects = False
        for value in function.contents():
            if value.op is Op.LOAD:
                reads |= self.region(value.access)
            elif value.op is Op.STORE and value.args[1].op not in ALLOCATIONS:
                writes |= self.region(value.access)
            elif value.op in ALLOCATIONS:
                collects = True
            elif value.op is Op.PANIC and value.args:
                reads |= _BYTES
        return Summary(reads, writes, collects)
