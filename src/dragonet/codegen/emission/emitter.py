"""Writing a function as assembly: registers for operands, labels for blocks, and the rest of each
instruction's work, such as the copy for a tied result and the code that goes out of line."""

from typing import NamedTuple, TypeAlias

from dragonet.codegen.allocation.frames import Placement
from dragonet.codegen.emission.debugging import frame_description
from dragonet.codegen.emission.stack_maps import StackMaps
from dragonet.codegen.emission.traces import inner_loops
from dragonet.codegen.machine import code as machine
from dragonet.codegen.machine.code import JUMP, MOVE, PANIC, PROLOGUE, Block, Code, Instruction
from dragonet.codegen.machine.conditions import OPPOSITE, Condition
from dragonet.codegen.machine.patterns import OUT_OF_LINE, Name, lines
from dragonet.codegen.machine.symbols import Pool
from dragonet.codegen.machine.target import Frame, Target
from dragonet.lir.library import STACK_OVERFLOW
from dragonet.optimizer.ir.layout import WORD
from dragonet.optimizer.ir.operations import RegisterClass
from dragonet.text.source import Span

NO_FRAME = Frame(1, ())  # only the return address, which a call has pushed


# Runs of lines of assembly, each with the place in the source that it comes from.
Texts: TypeAlias = list[tuple[str, Span | None]]


class Output(NamedTuple):
    """What the functions of a module write to."""

    target: Target
    pool: Pool
    stack_maps: StackMaps
    classes: set[RegisterClass]  # those that some function uses
    debug: bool
    shared: bool = False  # for a shared library, which cannot catch a fault in the stack's guard


class Emitter:
    def __init__(
        self, code: Code, placement: Placement, maps: dict[Instruction, int], output: Output
    ) -> None:
        self.code = code
        self.placement = placement
        self.places = placement.places
        self.maps = maps
        self.output = output
        self.target = target = output.target
        self.pool = output.pool
        self.first_word = code.first_temporary
        self.names: dict[int | None, Name] = {None: Name("")}
        for operand, place in self.places.items():
            in_register = place < self.first_word
            self.names[operand] = (
                target.registers[place] if in_register else target.slot(self.offset(place))
            )
        anchor = code.slots.get(machine.FixedSlot("anchor", 0))
        self.anchor = None if anchor is None else self.offset(self.places[anchor])

        self.texts: Texts = []
        self.labels: dict[Block, str] = {}
        self.cold: list[tuple[bool, str, Span | None]] = []  # with whether it runs in the frame
        self.panics: dict[tuple[bool, str, str], str] = {}
        self.framed = False
        self.described: bool | None = False  # what the call-frame information last said of that
        self.far = False

    def offset(self, place: int) -> int:
        return (place - self.first_word) * WORD

    def emit(self, order: list[Block], aligning: bool) -> Texts:
        self.far = self.exceeds_reach()
        targets, loops = _jump_targets(order), inner_loops(order) if aligning else {}
        self.labels = {block: self.pool.label() for block in order if block in targets or self.far}
        if self.output.shared and any(each.form.calls for each in self.code.instructions()):
            self.check_stack()
        for block, following in zip(order, [*order[1:], None], strict=True):
            self.framed = block in self.placement.framed
            self.framed &= block.instructions[0].form is not PROLOGUE
            self.describe_frame()
            if block in loops:
                self.write(lines(self.target.align_loop(loops[block])), None)
            if block in self.labels:
                self.texts.append((f"{self.labels[block]}:", None))
            self.block(block, following)
        for framed, text, span in self.cold:
            self.framed = framed
            self.describe_frame()
            self.texts.append((text, span))
        return self.texts

    def check_stack(self) -> None:
        label, span = self.pool.label(), self.code.span
        panic = self.panic(STACK_OVERFLOW, self.pool.position(span))
        trampoline = self.out_of_line(f"{label}:\n\t{panic}", span)
        self.write(lines(self.target.check_stack(label)) + trampoline, span)

    def exceeds_reach(self) -> bool:
        """Whether a conditional branch might not reach across the function, by a safe estimate."""
        reach = self.target.branch_reach
        if reach is None:
            return False
        frame = self.placement.frame
        extras = 8 + len(frame.saved)
        sizes = (
            i.text.count("\n") + (2 * extras if i.form.exits or i.form is PROLOGUE else 8)
            for i in self.code.instructions()
        )
        return sum(sizes) > reach

    def describe_frame(self) -> None:
        if self.output.debug and self.described != self.framed:
            self.described = self.framed
            description = frame_description(self.placement.frame, self.framed, self.target)
            self.texts.append((description, None))

    def write(self, text: str, span: Span | None) -> None:
        if text:
            self.texts.append((f"\t{text}", span))

    def block(self, block: Block, following: Block | None) -> None:
        names, texts = self.names, self.texts
        name_of = names.__getitem__
        for instruction in block.instructions:
            form = instruction.form
            if form is MOVE:
                self.move(instruction.result or 0, instruction.uses[0], instruction.span)
            elif form.tied:
                self.tied(instruction)
            elif form.late or form.exits or not instruction.text:
                self.control(instruction, block, following)
            else:
                text = instruction.text.format(
                    names[instruction.result], *map(name_of, instruction.uses)
                )
                texts.append(("\t" + text, instruction.span))

    def move(self, destination: int, source: int, span: Span | None) -> None:
        to, from_ = self.places[destination], self.places[source]
        file, names = self.code.file_of(source), self.names
        if to < self.first_word and from_ < self.first_word:
            text = file.move(names[destination], names[source])
        elif to < self.first_word:
            text = file.load(names[destination], self.offset(from_))
        elif from_ < self.first_word:
            text = file.store(names[source], self.offset(to))
        else:
            load = file.load(file.scratch, self.offset(from_))
            text = f"{load}; {file.store(file.scratch, self.offset(to))}"
        self.texts.append(("\t" + (lines(text) if ";" in text else text), span))

    def tied(self, instruction: Instruction) -> None:
        result, uses, relation = instruction.result or 0, instruction.uses, instruction.relation
        place = self.places[result]
        if instruction.form.commutative and place == self.places[uses[1]]:
            uses, relation = [uses[1], uses[0], *uses[2:]], relation and OPPOSITE[relation]
        fill = self.fill if instruction.aux is None else self.fill_check
        text = fill(instruction, uses, relation)
        first = self.places[uses[0]]
        if place != first:
            if max(place, first) < self.first_word and (
                fused := self.target.three_address(text, self.names[result], self.names[uses[0]])
            ):
                text = fused
            else:
                self.move(result, uses[0], instruction.span)
        self.texts.append(("\t" + text, instruction.span))

    def fill(
        self, instruction: Instruction, uses: list[int], relation: Condition | None, label: str = ""
    ) -> str:
        """The text that stays in line. The rest, and the stack map, are put aside."""
        template, span = instruction.text, instruction.span
        operands = [self.names[instruction.result], *map(self.names.__getitem__, uses)]
        if not instruction.form.late:
            return template.format(*operands)
        condition = relation and self.target.conditions[relation]
        if "{here}" not in template:
            return template.format(*operands, cc=condition, label=label)
        here = self.pool.label()
        position = self.pool.position(span) if "{position}" in template else None
        text = template.format(
            *operands, cc=condition, label=label, here=here, position=position, anchor=self.anchor
        )
        if instruction.form.safepoint:
            frame = self.placement.frame if self.framed else NO_FRAME
            self.output.stack_maps.add(f"{here}.return", frame, self.maps[instruction])
        text, _, cold = text.partition(OUT_OF_LINE)
        return f"{text}{self.out_of_line(cold, span)}" if cold else text

    def out_of_line(self, cold: str, span: Span | None) -> str:
        """Put code after the function. Where that is out of reach, return it behind a jump."""
        if not self.far:
            self.cold.append((self.framed, cold, span))
            return ""
        past = self.pool.label()
        return f"\n\t{lines(self.target.jump(past))}\n{cold}\n{past}:"

    def control(self, instruction: Instruction, block: Block, following: Block | None) -> None:
        form, span, frame = instruction.form, instruction.span, self.placement.frame
        if form is JUMP:
            self.jump(block.successors[0], following, span)
        elif form is PROLOGUE:
            self.write(lines(self.target.prologue(frame)), span)
            self.framed = True
            self.describe_frame()
        elif form is PANIC and instruction.uses:
            self.write(lines(self.target.panic_with_bytes(self.pool.position(span))), span)
        elif form is PANIC:
            self.write(self.panic(instruction.aux, self.pool.position(span)), span)
        elif instruction.aux is not None:
            self.write(self.fill_check(instruction, instruction.uses, instruction.relation), span)
        elif block.jumps_by_table() and instruction is block.instructions[-1]:
            table = self.pool.table([self.labels[successor] for successor in block.successors])
            self.write(self.fill(instruction, instruction.uses, None, table), span)
        elif block.successors and instruction is block.instructions[-1]:
            self.branch(instruction, block, following)
        else:
            if form.exits and self.framed:
                self.write(lines(self.target.epilogue(frame)), span)
                self.described = None
            self.write(self.fill(instruction, instruction.uses, instruction.relation), span)

    def jump(self, block: Block, following: Block | None, span: Span | None) -> None:
        if block is not following:
            self.write(lines(self.target.jump(self.labels[block])), span)

    def branch(self, instruction: Instruction, block: Block, following: Block | None) -> None:
        (taken, other), relation = block.successors, instruction.relation
        if taken is following or (
            other is not following and block.probabilities[0] < block.probabilities[1]
        ):
            taken, other, relation = other, taken, OPPOSITE[relation]
        if taken is not other:
            label, trampoline = self.labels[taken], ""
            if self.far:
                onward, label = lines(self.target.jump(label)), self.pool.label()
                trampoline = self.out_of_line(f"{label}:\n\t{onward}", instruction.span)
            text = self.fill(instruction, instruction.uses, relation, label)
            self.write(text + trampoline, instruction.span)
        self.jump(other, following, instruction.span)

    def fill_check(
        self, instruction: Instruction, uses: list[int], relation: Condition | None
    ) -> str:
        """The text of an instruction whose `{label}` leads to a panic."""
        span, message = instruction.span, instruction.aux
        position = self.pool.position(span)
        label, trampoline = self.panics.get((self.framed, message, position)), ""
        if label is None or self.far:
            label = self.panics[self.framed, message, position] = self.pool.label()
            trampoline = self.out_of_line(f"{label}:\n\t{self.panic(message, position)}", span)
        return self.fill(instruction, uses, relation, label) + trampoline

    def panic(self, message: str, position: str) -> str:
        return self.target.panic(self.pool.text(message), position).replace("; ", "\n\t")


def _jump_targets(order: list[Block]) -> set[Block]:
    """The blocks that need a label."""
    return {
        successor
        for block, following in zip(order, [*order[1:], None], strict=True)
        for successor in block.successors
        if successor is not following or block.jumps_by_table()
    }
