"""Spilling: what it would cost, and the rewriting of the instructions that it touches.

A spilled temporary becomes a slot. An instruction that cannot take a slot there gets a short-lived
temporary instead, with a load before or a store after. A constant is rematerialised, not loaded.
"""

from collections.abc import Collection

from dragonet.codegen.allocation.liveness import MOST_LIVE, Liveness
from dragonet.codegen.machine.code import MOVE, Code, FixedSlot, Instruction, move

_UNSPILLABLE = 1e30
_REMATERIALISATION_COST = 0.4  # against a load
_LEFT_LIVE, _EVICTED_AT_ONCE = MOST_LIVE // 2, MOST_LIVE // 6


class Spiller:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.short_lived: set[int] = set()  # spilling one of these again would gain nothing

    def costs(self) -> list[float]:
        """For each temporary, its reads and writes, weighted by the frequency of their blocks."""
        costs = [0.0] * len(self.code.classes)
        for block in self.code.blocks:
            frequency = block.frequency
            for instruction in block.instructions:
                if instruction.is_self_move():
                    continue
                for operand in instruction.uses:
                    if operand >= 0:
                        costs[operand] += frequency
                if instruction.result is not None and instruction.result >= 0:
                    costs[instruction.result] += frequency
        for temporary in self.code.constants:
            costs[temporary] *= _REMATERIALISATION_COST
        for temporary in self.short_lived:
            costs[temporary] = _UNSPILLABLE
        return costs

    def victims(self, group: list[int], liveness: Liveness) -> list[int]:
        """Which of some coalesced temporaries to spill. The local ones may fit without the rest."""
        spillable = [temporary for temporary in group if temporary not in self.short_lived]
        return [t for t in spillable if liveness.crosses_blocks(t)] or spillable

    def spill(self, temporaries: Collection[int]) -> None:
        slots = {temporary: self.code.slot_of(temporary) for temporary in temporaries}
        spilled = slots.keys()
        for block in self.code.blocks:
            rewritten: list[Instruction] = []
            for instruction in block.instructions:
                result = instruction.result
                if result not in slots and spilled.isdisjoint(instruction.uses):
                    rewritten.append(instruction)
                elif result not in slots or result not in self.code.constants:
                    instruction.rename(slots)
                    self._legalise(instruction, rewritten)
            block.instructions = rewritten

    def relieve_pressure(self) -> None:
        """Where far more is live than any machine could hold, spill the cheapest without a graph.

        Each gets a slot of its own, since sharing would need the graph again.
        """
        costs = self.costs()
        liveness = Liveness(self.code, _LEFT_LIVE, costs)
        evicted = liveness.evicted.copy()
        first_temporary = self.code.first_temporary
        for block in self.code.blocks:
            live = liveness.live_out(block) - evicted
            for instruction in reversed(block.instructions):
                live.update(
                    u for u in instruction.uses if u >= first_temporary and u not in evicted
                )
                if len(live) > _LEFT_LIVE + _EVICTED_AT_ONCE:
                    cheapest = sorted(live, key=costs.__getitem__)[:-_LEFT_LIVE]
                    live.difference_update(cheapest)
                    evicted.update(cheapest)
                if instruction.result not in instruction.uses:
                    live.discard(instruction.result)
        for temporary in sorted(evicted - self.code.constants.keys()):
            slot = self.code.slot_of(temporary)
            self.code.slots[FixedSlot("private", ~slot, self.code.class_of(slot))] = slot
        self.spill(evicted)

    def _legalise(self, instruction: Instruction, output: list[Instruction]) -> None:
        """Emit an instruction, leaving it only the slots that it can take."""
        result, uses = instruction.result, instruction.uses
        allowed, result_allowed = self._slots_allowed(instruction)
        loaded: dict[int, int] = {}
        for number, operand in enumerate(uses):
            if operand < 0 and number not in allowed:
                if operand not in loaded:
                    loaded[operand] = self._reload(operand, instruction, output)
                uses[number] = loaded[operand]
        output.append(instruction)
        if result is not None and result < 0 and not result_allowed:
            instruction.result = self._short_lived(result)
            output.append(move(result, instruction.result, instruction.span))

    def _slots_allowed(self, instruction: Instruction) -> tuple[list[int], bool]:
        """Which of its uses may stay slots, and whether its result may."""
        form, result = instruction.form, instruction.result
        slots = [
            number
            for number, operand in enumerate(instruction.uses)
            if operand < 0 and ~operand not in self.code.constants
        ]
        if form is MOVE:
            return slots, True
        if form.in_place and result is not None and result < 0:
            updated = instruction.uses[: form.sharing]
            if result in updated:
                return [updated.index(result)], True
        tied = [0] if 0 in slots and instruction.copies_first_operand() else []
        folded = [n for n in slots if instruction.foldable >> n & 1 and n not in tied]
        return tied + folded[:1], False

    def _reload(self, slot: int, user: Instruction, output: list[Instruction]) -> int:
        temporary = self._short_lived(slot)
        if ~slot in self.code.constants:
            output.append(self.code.constants[~slot].copy())
            output[-1].result, output[-1].span = temporary, user.span
        else:
            output.append(move(temporary, slot, user.span))
        return temporary

    def _short_lived(self, slot: int) -> int:
        temporary = self.code.temporary_like(slot)
        self.short_lived.add(temporary)
        return temporary
