"""Instruction selection for a function: tiles for its trees, and moves for its calls and phis."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeAlias

from dragonet.codegen.machine import code as machine
from dragonet.codegen.machine.code import PANIC, Code, FixedSlot, Instruction, jump
from dragonet.codegen.machine.conditions import OPPOSITE
from dragonet.codegen.machine.patterns import Call, lines
from dragonet.codegen.machine.symbols import Pool
from dragonet.codegen.machine.target import Target
from dragonet.codegen.selection.frequency import frequencies, probabilities
from dragonet.codegen.selection.hoisting import Hoister
from dragonet.codegen.selection.parallel_moves import sequentialise
from dragonet.codegen.selection.reducer import Reducer, Tile
from dragonet.codegen.selection.switches import Search, find_switches
from dragonet.codegen.selection.tiling import Tiler
from dragonet.codegen.selection.trees import Forest, Tree
from dragonet.lir.library import INTEGER_OVERFLOW
from dragonet.optimizer.analysis.loops import loop_nest
from dragonet.optimizer.ir.cfg import reverse_postorder
from dragonet.optimizer.ir.model import ZERO, Block, Function, Kind, Op, Value
from dragonet.optimizer.ir.operations import LITERALS

ANCHOR_WORDS = 3  # `struct frame_anchor` in stack_maps.c, without registers


class Context(NamedTuple):
    """What the functions of a module share."""

    target: Target
    tiler: Tiler
    pool: Pool
    optimizing: bool
    clobbers: dict[str, frozenset[int]]  # what a call changes, for the functions done so far


# Sees each tree, with its tiles and all the instructions that it became.
Watch: TypeAlias = Callable[[Tree, list[Tile], list[Instruction]], None]


def select(function: Function, context: Context, watch: Watch | None = None) -> Code:
    return _Selector(function, context, watch).run()


class _Selector:
    def __init__(self, function: Function, context: Context, watch: Watch | None) -> None:
        self.function = function
        self.context = context
        self.watch = watch
        self.target = target = context.target
        self.code = Code(function.name, function.span, target.files)
        self.forest = Forest(function, self.code, context.tiler, context.pool, target)
        self.reducer = Reducer(self.code, recording=watch is not None)
        self.every_register = frozenset(range(len(target.registers)))
        self.nest = loop_nest(function)
        self.blocks: dict[Block, machine.Block] = {}

    def run(self) -> Code:
        self.make_blocks()
        self.reducer.instructions = self.code.blocks[0].instructions
        self.enter()
        hoister = Hoister(self.code, self.nest, self.blocks, self.reducer)
        switches = find_switches(self.function)
        searched = {test.equal.source.terminator for chain in switches for test in chain}
        for block, made in self.blocks.items():
            self.reducer.instructions = made.instructions
            hoisting = made.loop and self.context.optimizing
            self.reducer.hoisted = partial(hoister.temporary, made) if hoisting else None
            for value, tree in self.forest.trees(block):
                if value in searched:
                    made.instructions.append(jump(value.span))  # until the search replaces it
                    continue
                self.reducer.span = value.span
                start = len(made.instructions)
                self.statement(value, tree)
                if self.watch:
                    self.watch(tree, self.reducer.tiles, made.instructions[start:])
                    self.reducer.tiles.clear()
        for block in self.blocks:
            if block.phis:
                self.leave_ssa(block)
        for chain in switches:
            self.code.blocks += Search(chain, self.blocks, self.forest, self.reducer).write()
        if switches:
            self.code.drop_unreachable()
        return self.code

    def make_blocks(self) -> None:
        order = reverse_postorder(self.function)
        chances = {block: probabilities(block, self.nest) for block in order}
        for block, frequency in frequencies(self.function, chances).items():
            self.blocks[block] = machine.Block(frequency, self.nest.innermost.get(block))
        for block, made in self.blocks.items():
            made.successors = [self.blocks[successor] for successor in block.successors]
            made.probabilities = chances[block]
        self.code.blocks = list(self.blocks.values())

    def temporary_of(self, value: Value) -> int:
        temporary: int = self.forest.leaf(value).aux
        return temporary

    def argument_places(self, values: Sequence[Value], side: machine.Area) -> list[int | FixedSlot]:
        """Each takes the next argument register of its class, or else the next words of stack."""
        unused = {name: iter(file.arguments) for name, file in self.target.files.items()}
        places, word = [], 0
        for value in values:
            register_class = value.kind.register_class
            used_up = list(unused) if self.target.positional_arguments else [register_class]
            registers = {name: next(unused[name], None) for name in used_up}
            place: int | FixedSlot | None = registers[register_class]
            if place is None:
                place = FixedSlot(side, word, register_class)
                word += self.target.files[register_class].slot_words
            places.append(place)
        return places

    def operand_at(self, place: int | FixedSlot) -> int:
        return self.code.fixed_slot(place) if isinstance(place, FixedSlot) else place

    def enter(self) -> None:
        reducer = self.reducer
        reducer.span = self.function.span
        parameters = self.function.parameters
        places = self.argument_places(parameters, "incoming")
        for parameter, place in zip(parameters, places, strict=True):
            if parameter in self.forest.use_counts:
                source = self.operand_at(place)
                reducer.move(self.temporary_of(parameter), source)
        if self.function.fixed_roots:
            nil = reducer.operand(self.forest.leaf(ZERO))
            for number in range(self.function.fixed_roots):
                reducer.move(self.code.fixed_slot(FixedSlot("root", number)), nil)

    def leave_ssa(self, block: Block) -> None:
        """On each edge into the block, the phis become one parallel move."""
        reducer = self.reducer
        reducer.hoisted = None
        for number, predecessor in enumerate(block.predecessors):
            reducer.instructions, reducer.span = [], predecessor.terminator.span
            incoming = {self.temporary_of(phi): phi.args[number] for phi in block.phis}
            copies = {t: self.temporary_of(v) for t, v in incoming.items() if v.op not in LITERALS}
            for destination, source in sequentialise(copies, self.code.temporary_like):
                reducer.move(destination, source)
            for destination, value in incoming.items():
                if value.op in LITERALS:
                    reducer.evaluate(self.forest.leaf(value), destination)
            source_block = self.blocks[predecessor]
            if len(predecessor.successors) == 1:
                source_block.instructions[-1:-1] = reducer.instructions
            else:
                edge = predecessor.successors.index(block)
                self.code.insert_on_edge(source_block, edge, reducer.instructions)

    def statement(self, value: Value, tree: Tree) -> None:
        reducer = self.reducer
        match value.op:
            case Op.JUMP:
                reducer.instructions.append(jump(value.span))
            case Op.CHECK:
                branch = reducer.reduce(tree)
                branch.relation, branch.aux = OPPOSITE[branch.relation], value.check.message
            case Op.CHECKED_ADD | Op.CHECKED_SUB | Op.CHECKED_MUL:
                reducer.reduce(tree, self.temporary_of(value)).aux = INTEGER_OVERFLOW
            case Op.CALL:
                self.call(value, tree)
            case Op.TAIL_CALL:
                transfer = self.transfer(value, tree)
                transfer.form = transfer.form._replace(exits=True)
            case Op.RETURN:
                result = self.target.files[value.args[0].kind.register_class].result
                self.pass_in([result], tree.children)
                leave = reducer.reduce(self.forest.node("RETURN", None))
                leave.form, leave.uses = leave.form._replace(exits=True), [result]
            case Op.PANIC:
                uses = list(self.target.general.arguments[: len(value.args)])
                self.pass_in(uses, tree.children)
                panic = Instruction(PANIC, "", None, uses, value.span, aux=value.message)
                reducer.instructions.append(panic)
            case Op.SET_ROOT:
                root = self.code.fixed_slot(FixedSlot("root", value.number))
                reducer.evaluate(tree.children[0], root)
            case _ if value.kind is Kind.NONE:
                reducer.reduce(tree)
            case _:
                reducer.evaluate(tree, self.temporary_of(value))

    def call(self, value: Value, tree: Tree) -> None:
        call = self.transfer(value, tree)
        collects = value.site.collects
        call.form = call.form._replace(calls=True, safepoint=collects, late=collects)
        if collects:
            call.text += "\n{here}.return:"
            if value.site.foreign:
                self.anchor_frame(call)
        if value in self.forest.use_counts:
            call.result = self.target.files[value.kind.register_class].result
            self.reducer.move(self.temporary_of(value), call.result)

    def transfer(self, value: Value, tree: Tree) -> Instruction:
        """Put the arguments in their places, and call or jump."""
        callee, *arguments = tree.children
        if callee.children:
            callee = self.forest.temporary(self.reducer.operand(callee))
        places = list(map(self.operand_at, self.argument_places(value.args[1:], "outgoing")))
        self.pass_in(places, tuple(arguments))
        foreign = value.site.foreign
        floats = [n for n, arg in enumerate(value.args[1:]) if foreign and arg.kind is Kind.FLOAT]
        node = self.forest.node(tree.op, Call(foreign, tuple(floats)), callee)
        transfer = self.reducer.reduce(node)
        transfer.uses += [place for place in places if place >= 0]
        known = self.context.clobbers.get(value.args[0].name) if callee.op == "FUNCTION" else None
        if known is None:
            known = self.every_register - self.target.callee_saved
        transfer.form = transfer.form._replace(clobbers=known | transfer.form.clobbers)
        return transfer

    def pass_in(self, places: list[int], trees: tuple[Tree, ...]) -> None:
        """Registers are filled last, so that no other tile has to work around them."""
        inner = [tree for tree in trees if tree.children]
        computed = dict(zip(inner, self.reducer.operands(inner), strict=True))
        for place, tree in reversed(list(zip(places, trees, strict=True))):
            if tree.children:
                self.reducer.move(place, computed[tree])
            else:
                self.reducer.evaluate(tree, place)

    def anchor_frame(self, call: Instruction) -> None:
        """The collector cannot see where C saves registers, so no general one lives across this."""
        for word in range(ANCHOR_WORDS):
            self.code.fixed_slot(FixedSlot("anchor", word))
        before, after = lines(self.target.link_anchor()), lines(self.target.unlink_anchor())
        call.text = f"{before}\n\t{call.text}\n\t{after}"
        clobbers = call.form.clobbers.union(self.target.general.allocatable)
        call.form = call.form._replace(clobbers=clobbers)
