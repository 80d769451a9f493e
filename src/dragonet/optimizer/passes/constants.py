"""Sparse conditional constant propagation (Wegman and Zadeck).

Every value is presumed constant and every edge dead until shown otherwise, so this finds constants
that go round a loop, or that only a dead branch would spoil.
"""

from dragonet.optimizer.analysis.relations import decide, evident_outcomes
from dragonet.optimizer.analysis.uses import defining_blocks, users
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.cfg import fold_branch, phi_positions, remove_unreachable
from dragonet.optimizer.ir.folding import fold
from dragonet.optimizer.ir.model import Block, Function, Op, Value, constant
from dragonet.optimizer.ir.operations import FOLDS, LITERALS


def run(function: Function) -> None:
    propagation = _Propagation(function)
    propagation.solve()
    for block in function.blocks:
        taken = [(block, successor) in propagation.edges for successor in block.successors]
        if taken.count(True) == 1 < len(taken):
            fold_branch(block, taken[0])
    remove_unreachable(function)
    for value, known in propagation.known.items():
        if known is not value:
            value.replace_with(known)
    sweep(function)


class _Propagation:
    def __init__(self, function: Function) -> None:
        self.entry = function.blocks[0]
        self.users = users(function)
        self.block_of = defining_blocks(function)
        self.position = phi_positions(function)
        # The lattice: a value is absent at first, then maps to a literal, and at last to itself.
        self.known = {parameter: parameter for parameter in function.parameters}
        self.reached: set[Block] = set()
        self.edges: set[tuple[Block, Block]] = set()
        self.pending_edges: list[tuple[Block, Block]] = []
        self.changed: list[Value] = []

    def solve(self) -> None:
        self.reach(self.entry)
        while self.pending_edges or self.changed:
            if self.changed:
                self.revisit_users(self.changed.pop())
            else:
                self.follow(*self.pending_edges.pop())

    def reach(self, block: Block) -> None:
        self.reached.add(block)
        for value in block.values:
            self.known[value] = self.evaluate(value)
        self.leave(block)

    def follow(self, source: Block, target: Block) -> None:
        self.edges.add((source, target))
        for phi in target.phis:
            self.meet(phi, phi.args[self.position[source, target]])
        if target not in self.reached:
            self.reach(target)

    def leave(self, block: Block) -> None:
        taken, test = block.successors, block.terminator
        if test.op is Op.BRANCH and (holds := self.decide(test)) is not None:
            taken = [taken[0 if holds else 1]]
        self.pending_edges += [(block, each) for each in taken if (block, each) not in self.edges]

    def revisit_users(self, value: Value) -> None:
        """A value is known before its users are reached, so it changes only to vary."""
        for user in self.users[value]:
            block = self.block_of[user]
            if block not in self.reached or self.known.get(user) is user:
                continue
            if user is block.terminator:
                self.leave(block)
            elif user.op is not Op.PHI:
                self.lower(user, self.evaluate(user))
            elif any(
                argument is value and (source, block) in self.edges
                for source, argument in zip(block.predecessors, user.args, strict=True)
            ):
                self.lower(user, user)

    def meet(self, phi: Value, argument: Value) -> None:
        incoming = self.known.get(argument, argument)
        self.lower(phi, incoming if incoming.op in LITERALS else phi)

    def lower(self, value: Value, known: Value) -> None:
        before = self.known.setdefault(value, known)
        if before is not known and before is not value:
            self.known[value] = value
            self.changed.append(value)

    def evaluate(self, value: Value) -> Value:
        if value.op in FOLDS:
            return fold(value.op, [self.known.get(each, each) for each in value.args]) or value
        if value.op is Op.COMPARE and (holds := self.decide(value)) is not None:
            return constant(int(holds))
        return value

    def decide(self, test: Value) -> bool | None:
        left, right = test.args
        possible = evident_outcomes(self.known.get(left, left), self.known.get(right, right))
        return decide(test.relation, possible)
