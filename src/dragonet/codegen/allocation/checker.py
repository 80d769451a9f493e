"""A proof that an allocation is right, by symbolic execution (after regalloc2's checker).

The state says, for each register and slot, which operands of the unallocated code have their
current value there. Where paths join, only what holds on all of them is kept. Each instruction must
find its operands where it was told to look, and each stack map must cover the references that are
used afterwards: one that it leaves out is taken to be stale.

Liveness serves only to forget what is dead, which keeps the states small. Forgetting too much could
fail a right allocation, but never pass a wrong one.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from dragonet.codegen.allocation.frames import Placement
from dragonet.codegen.allocation.liveness import Liveness
from dragonet.codegen.machine.code import MOVE, Block, Code, Instruction, ranks
from dragonet.support.dataflow import solve

# An operand of the unallocated code, or the text of the instruction that makes a constant.
Symbol: TypeAlias = int | str
Facts: TypeAlias = frozenset[tuple[int, Symbol]]  # (place, a symbol that is there)


class AllocationError(AssertionError):
    pass


class _State:
    def __init__(self, facts: Iterable[tuple[int, Symbol]]) -> None:
        self.contents: dict[int, set[Symbol]] = defaultdict(set)
        self.places: dict[Symbol, set[int]] = defaultdict(set)
        for place, symbol in facts:
            self.add(place, symbol)

    def facts(self) -> Facts:
        return frozenset((place, s) for place, symbols in self.contents.items() for s in symbols)

    def add(self, place: int, symbol: Symbol) -> None:
        self.contents[place].add(symbol)
        self.places[symbol].add(place)

    def overwrite(self, place: int, symbols: Iterable[Symbol] = ()) -> None:
        for symbol in self.contents.pop(place, ()):
            self.places[symbol].discard(place)
        for symbol in symbols:
            self.add(place, symbol)

    def redefine(self, symbol: Symbol, places: Iterable[int] = ()) -> None:
        for place in self.places.pop(symbol, ()):
            self.contents[place].discard(symbol)
        for place in places:
            self.add(place, symbol)


class Checker:
    """Made before the allocation, to remember the code; `check` is called after it."""

    def __init__(self, code: Code) -> None:
        self._code = code
        self._constants = {t: instruction.text for t, instruction in code.constants.items()}
        self._constant_texts = set(self._constants.values())
        self._references = code.references | {~t for t in code.references}
        self._fixed_slots = list(code.slots.values())
        self._originals = {
            instruction: (instruction.result, [self._constants.get(u, u) for u in instruction.uses])
            for instruction in code.instructions()
            if instruction.result not in self._constants
        }
        self._sequences = {block: self._originals_in(block) for block in code.blocks}
        self._liveness = Liveness(code)
        self._places: dict[int, int] = {}
        self._maps: dict[Instruction, int] = {}

    def _originals_in(self, block: Block) -> list[Instruction]:
        return [instruction for instruction in block.instructions if instruction in self._originals]

    def check(self, placement: Placement, maps: dict[Instruction, int]) -> None:
        self._placement, self._places, self._maps = placement, placement.places, maps
        blocks = self._code.blocks
        if any(self._originals_in(block) != kept for block, kept in self._sequences.items()):
            raise AllocationError("an instruction was dropped or moved")
        self._check_classes(placement)
        preset = [*range(self._code.first_temporary), *self._fixed_slots]
        known: dict[Block, Facts] = {blocks[0]: frozenset((self._places[o], o) for o in preset)}

        # Facts only shrink, so what fails on the way to the fixed point also fails there.
        def transfer(block: Block) -> bool:
            state = _State(known[block])
            for instruction in block.instructions:
                self._step(instruction, state, block in placement.framed)
            facts, before = state.facts(), list(map(known.get, block.successors))
            for later in block.successors:
                known[later] = known[later] & facts if later in known else self._live(facts, later)
            return before != list(map(known.get, block.successors))

        solve(ranks(self._code), lambda block: block.successors, transfer)

    def _check_classes(self, placement: Placement) -> None:
        """Each operand is in a place of its class. Only those of arguments may overlap."""
        code, starts = self._code, {place for o, place in self._places.items() if o < 0}
        starts.add(code.first_temporary + placement.frame.first_saved)
        outgoing = {slot for fixed, slot in code.slots.items() if fixed.area == "outgoing"}
        for operand, place in self._places.items():
            file = code.file_of(operand)
            if operand >= 0 and place not in file.allocatable:
                raise AllocationError(f"operand {operand} is in a register of another class")
            rest = range(place + 1, place + file.slot_words)
            if operand < 0 and operand not in outgoing and not starts.isdisjoint(rest):
                raise AllocationError(f"the slot of operand {~operand} overlaps another")

    def _live(self, facts: Facts, block: Block) -> Facts:
        if block not in self._sequences:
            return facts
        kept = {*self._liveness.live_in(block), *self._fixed_slots, *self._constant_texts}
        return frozenset(fact for fact in facts if fact[1] in kept)

    def _step(self, instruction: Instruction, state: _State, framed: bool) -> None:
        sources = [self._places[operand] for operand in instruction.uses]
        target = None if instruction.result is None else self._places[instruction.result]
        self._check_frame(instruction, sources, target, framed)
        result, uses = self._originals.get(instruction, (None, []))
        if instruction in self._originals:
            for symbol, place in zip(uses, sources, strict=True):
                if symbol not in state.contents[place]:
                    raise self._error(instruction, f"operand {symbol} is not in place {place}")
        if instruction.form is MOVE and target is not None:
            class_of = self._code.class_of
            if class_of(instruction.uses[0]) != class_of(instruction.result or 0):
                raise self._error(instruction, "it joins two classes")
            state.overwrite(target, state.contents[sources[0]].copy())
            if result is not None:
                # A fixed slot is sought only in its own place, however many hold the same value.
                state.redefine(result, [target] if result < 0 else state.places[uses[0]].copy())
            return
        self._check_form(instruction, sources, target)
        for register in instruction.form.clobbers:
            state.overwrite(register)
        if instruction.form.safepoint:
            self._collect(instruction, state)
        if result is not None and target is not None:
            state.redefine(result)
            state.overwrite(target, [result])
        elif target is not None:
            state.overwrite(target, {instruction.text} & self._constant_texts)

    def _check_frame(
        self, instruction: Instruction, sources: list[int], target: int | None, framed: bool
    ) -> None:
        """A register that the function changes is either saved by it, or known to its callers."""
        allowed = (*self._placement.clobbers, *(self._placement.frame.saved if framed else ()))
        clobbers = instruction.form.clobbers if instruction.text else ()
        for place in (*clobbers, *([] if target is None else [target])):
            if place < self._code.first_temporary and place not in allowed:
                raise self._error(instruction, f"register {place} is changed without being saved")
        in_memory = max([*sources, target or 0]) >= self._code.first_temporary
        if (in_memory or instruction.form.calls) and not framed:
            raise self._error(instruction, "there is no frame")

    def _check_form(self, instruction: Instruction, sources: list[int], target: int | None) -> None:
        form, registers = instruction.form, self._code.first_temporary
        slots = [number for number, place in enumerate(sources) if place >= registers]
        if target is not None and target >= registers:
            legal = form.in_place and len(slots) == 1 and target in sources[: form.sharing]
        else:
            folded = [n for n in slots if n or not instruction.copies_first_operand()]
            legal = len(folded) <= 1 and all(instruction.foldable >> n & 1 for n in folded)
        if not legal:
            raise self._error(instruction, "it cannot take these slots")
        if form.sharing is not None and target in form.clobbers:
            raise self._error(instruction, "its result is in a register that it uses otherwise")
        if form.sharing is None or (form.tied and target in sources[: form.sharing]):
            return
        if {target, *form.clobbers}.intersection(sources[form.sharing :]):
            raise self._error(instruction, "an operand is overwritten before it is read")

    def _collect(self, safepoint: Instruction, state: _State) -> None:
        live = self._maps[safepoint]
        for place in [p for p in range(live.bit_length()) if live >> p & 1]:
            if not any(s in self._references or isinstance(s, str) for s in state.contents[place]):
                raise self._error(safepoint, f"its map has place {place}, which is no reference")
        for place, symbols in state.contents.items():
            if not live >> place & 1:
                for symbol in symbols & self._references:
                    symbols.remove(symbol)
                    state.places[symbol].remove(place)

    def _error(self, instruction: Instruction, problem: str) -> AllocationError:
        return AllocationError(f"at `{instruction.text or 'move'}` ({instruction.span}): {problem}")
