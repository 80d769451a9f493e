"""Emitting the tiles that were chosen for a tree, subtrees first, in Sethi-Ullman order."""

from collections.abc import Callable
from typing import NamedTuple

from dragonet.codegen.machine.code import Code, Instruction, move
from dragonet.codegen.machine.conditions import Condition
from dragonet.codegen.machine.patterns import Hole, Rule
from dragonet.codegen.selection.tiling import IN_REGISTER
from dragonet.codegen.selection.trees import Tree
from dragonet.optimizer.ir.model import SWAPPED
from dragonet.text.source import Span

_RESULT, *_OPERANDS = (Hole(f"{{{number}}}") for number in range(16))


class Tile(NamedTuple):
    tree: Tree
    rule: Rule
    cost: int  # with that of the rules for its operands' text
    instruction: Instruction


class _Cover:
    """What filling in the templates of one tile has found."""

    __slots__ = ("cost", "foldable", "relation", "subtrees")

    def __init__(self) -> None:
        self.subtrees: list[Tree] = []  # the operands, which other tiles compute
        self.foldable = self.cost = 0
        self.relation: Condition | None = None

    def fill(self, tree: Tree, goal: str) -> str:
        rule, commuted = tree.state.choices[goal]
        below = tree.children if rule.op else (tree,)
        aux = tree.aux
        if commuted:
            below, aux = below[::-1], aux and SWAPPED[aux]
        if rule.op in ("TEST", "FTEST"):
            self.relation = aux
        self.cost += rule.cost
        texts: list[str] = []
        for child_goal in rule.children:
            child = below[len(texts)]
            if child_goal in IN_REGISTER:
                number = len(self.subtrees)
                if child_goal == "any":
                    self.foldable |= 1 << number
                self.subtrees.append(child)
                texts.append(_OPERANDS[number])
            else:
                texts.append(self.fill(child, child_goal))
        template = rule.template if isinstance(rule.template, str) else rule.template(aux)
        return template.format(*texts, r=_RESULT, aux=aux)


class Reducer:
    def __init__(self, code: Code, recording: bool) -> None:
        self._code = code
        self._recording = recording
        self.instructions: list[Instruction] = []  # where it emits
        self.span: Span | None = None  # of the tree in hand
        self.tiles: list[Tile] = []  # kept only when recording
        self.hoisted: Callable[[Tree], int | None] | None = None  # see `hoisting.py`

    def operand(self, tree: Tree) -> int:
        """Evaluate a tree to some temporary."""
        if tree.op == "TEMP" and tree.aux >= 0:
            temporary: int = tree.aux
            return temporary
        code, value = self._code, tree.value
        if value is None and self.hoisted and not tree.children:
            hoisted = self.hoisted(tree)
            if hoisted is not None:
                return hoisted
        result = code.temporary_for(value.kind) if value else code.temporary(tree.register_class)
        self.evaluate(tree, result)
        return result

    def evaluate(self, tree: Tree, destination: int) -> None:
        if tree.op == "TEMP":
            self.move(destination, tree.aux)
        elif destination < 0:
            self.move(destination, self.operand(tree))
        else:
            self.reduce(tree, destination)

    def move(self, destination: int, source: int) -> None:
        self.instructions.append(move(destination, source, self.span))

    def reduce(self, tree: Tree, result: int | None = None) -> Instruction:
        """Emit the tile at the root of `tree`: a statement, unless there is a `result`."""
        goal = "stmt" if result is None else "reg"
        cover = _Cover()
        text = cover.fill(tree, goal)
        rule = tree.state.choices[goal].rule
        uses = self.operands(cover.subtrees)
        for number, register in enumerate(rule.inputs):
            if register is not None:
                self.move(register, uses[number])
                uses[number] = register
        span = (tree.value and tree.value.span) or self.span
        written = result if rule.output is None else rule.output
        instruction = Instruction(
            rule.form, text, written, uses, span, cover.foldable, cover.relation
        )
        self.instructions.append(instruction)
        if result is not None and rule.output is not None:
            self.move(result, rule.output)
        if self._recording:
            self.tiles.append(Tile(tree, rule, cover.cost, instruction))
        return instruction

    def operands(self, trees: list[Tree]) -> list[int]:
        """Evaluate trees, the neediest first, so that few results wait while it runs."""
        inner = [tree for tree in trees if tree.children]
        if not inner:
            return list(map(self.operand, trees))
        if len(inner) > 1:
            inner.sort(key=Tree.need, reverse=True)
        done = {tree: self.operand(tree) for tree in inner}
        return [done[tree] if tree.children else self.operand(tree) for tree in trees]
