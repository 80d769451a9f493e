"""Literals that a loop needs in registers: each gets a temporary before the loop.

The allocator may undo this at no cost, since it spills a constant by rematerialising it.
"""

from collections import defaultdict

from dragonet.codegen.machine.code import Block, Code
from dragonet.codegen.selection.reducer import Reducer
from dragonet.codegen.selection.trees import Tree
from dragonet.optimizer.analysis.loops import Loop, LoopNest
from dragonet.optimizer.ir import model as ir
from dragonet.optimizer.ir.operations import RegisterClass

_MANY_REGISTERS = 20  # with as many, a literal may wait in one through a whole nest of loops
_MOST_LITERALS = 12  # before one loop


class Hoister:
    def __init__(
        self, code: Code, nest: LoopNest, blocks: dict[ir.Block, Block], reducer: Reducer
    ) -> None:
        self._code = code
        self._reducer = reducer
        self._temporaries: dict[Block, dict[Tree, int]] = defaultdict(dict)
        self._preheaders: dict[Loop | None, Block] = {}  # where each loop's literals go
        many_registers = len(code.files[RegisterClass.GENERAL].allocatable) >= _MANY_REGISTERS
        calling = _loops_with_calls(nest)
        for loop in reversed(nest.loops):
            entries = set(loop.header.predecessors).difference(loop.latches)
            if loop.parent in self._preheaders:
                self._preheaders[loop] = self._preheaders[loop.parent]
            elif (
                len(entries) == 1 and loop not in calling and (many_registers or not loop.children)
            ):
                self._preheaders[loop] = blocks[entries.pop()]

    def temporary(self, block: Block, literal: Tree) -> int | None:
        """The one that holds a literal of this block, unless it is better made where it is."""
        preheader = self._preheaders.get(block.loop)
        if preheader is None or block.frequency <= preheader.frequency:
            return None
        temporaries = self._temporaries[preheader]
        if literal not in temporaries and len(temporaries) < _MOST_LITERALS:
            temporary = temporaries[literal] = self._code.temporary(literal.register_class)
            self._code.constants[temporary] = self._reducer.reduce(literal, temporary)
            preheader.instructions.insert(-1, self._reducer.instructions.pop())
        return temporaries.get(literal)


def _loops_with_calls(nest: LoopNest) -> set[Loop]:
    calling: set[Loop] = set()
    for loop in nest.loops:
        values = (value for block in loop.blocks if not block.cold for value in block.values)
        if not calling.isdisjoint(loop.children) or any(v.op is ir.Op.CALL for v in values):
            calling.add(loop)
    return calling
