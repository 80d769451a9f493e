"""Cutting a block of SSA values into expression trees, with their Sethi-Ullman numbers.

A value joins the tree of its only user if it can wait until then: no call lies between them, nor
a store if it reads memory, and it cannot panic. Any other value is the root of a tree, and a TEMP
leaf where it is used.

The operators are those of SSA form, but for these:

    ADDRESS[Access](object) or (object, index)      TEST[Relation](a, b)
    LOAD(address), LOAD_BYTE, LOAD_HALF (32 bits)   BRANCH(test), CHECK(test), COMPARE(test)
    STORE(value, address), STORE_BYTE               SELECT(if_false, if_true, test)
    FLOAD(address), FSTORE(value, address)          FTEST[Condition](a, b), a test of floats
    FZERO, which is the FCONST 0.0                  DATA, for the globals too
    FSELECT(if_true, if_false, test)
    SWITCH(index), which jumps through the table of addresses at `{label}`

and, where the target has rules for them, UPDATE_ADD(value, address) and its like, for a load, an
operation and a store to the same place; FMAX(a, b) for `a if a > b else b`, and FMIN likewise.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any

from dragonet.codegen.machine.code import Code, FixedSlot
from dragonet.codegen.machine.conditions import OPPOSITE, Condition
from dragonet.codegen.machine.patterns import Float
from dragonet.codegen.machine.symbols import GLOBALS_LABEL, Pool, extern_symbol, function_symbol
from dragonet.codegen.machine.target import Target
from dragonet.codegen.selection.tiling import SYMMETRIC, State, Tiler
from dragonet.lir.arithmetic import BITS
from dragonet.optimizer.ir.layout import HEADER_OFFSET, WORD, Element
from dragonet.optimizer.ir.model import (
    ZERO,
    Access,
    Block,
    Function,
    Kind,
    Op,
    Value,
    constant,
    float_of,
)
from dragonet.optimizer.ir.operations import (
    LITERALS,
    MAY_PANIC,
    READS,
    SAFEPOINTS,
    WRITES,
    RegisterClass,
)

# The most values that one tree may span. Waiting longer would keep its operands alive for too
# long. This also bounds the height of a tree, so plain recursion over one is safe.
WINDOW = 24

_NAMES = {op: op.name for op in Op}
_FLOAT_CONDITIONS: dict[Op, Condition] = {Op.FEQ: "feq", Op.FLT: "fgt", Op.FLE: "fge"}  # swapped
_HEADER = Access(HEADER_OFFSET, 8, "header")


class Tree:
    __slots__ = ("aux", "children", "op", "register_class", "state", "value")

    def __init__(self, op: str, aux: Any, children: tuple[Tree, ...], state: State) -> None:
        self.op = op
        self.aux = aux  # of a TEMP, its operand
        self.children = children
        self.state = state
        self.value: Value | None = None  # the one that it computes
        self.register_class = RegisterClass.GENERAL  # of its result, where it has no `value`

    def need(self) -> int:
        """The registers that it takes to evaluate, neediest child first. A leaf takes none."""
        if not self.children:
            return 0
        needs = sorted([child.need() for child in self.children], reverse=True)
        return max(1, *[need + held for held, need in enumerate(needs) if need], 0)


class Forest:
    """Makes the trees of one function, and labels each node with its state as it goes."""

    def __init__(
        self, function: Function, code: Code, tiler: Tiler, pool: Pool, target: Target
    ) -> None:
        self._code = code
        self._tiler = tiler
        self._pool = pool
        self._target = target
        operands = [value.args for block in function.blocks for value in block.contents()]
        self.use_counts = Counter(chain.from_iterable(operands))
        self._leaves: dict[Value, Tree] = {}
        self._roots: dict[Value, Tree] = {}
        # For each root that its user may take: where its first value stands, and if it loads.
        self._movable: dict[Value, tuple[int, bool]] = {}
        self._position = self._last_barrier = self._last_store = self._start = 0
        self._loads = False

    def trees(self, block: Block) -> Iterable[tuple[Value, Tree]]:
        roots = self._roots = {}
        self._last_barrier = self._position
        for value in (*block.values, block.terminator):
            op = value.op
            self._position = self._start = self._position + 1
            self._loads = op in READS
            tree = roots[value] = _BUILDERS.get(op, Forest._plain)(self, value)
            tree.value = value
            if op in SAFEPOINTS:
                self._last_barrier = self._position
            elif op in WRITES:
                self._last_store = self._position
            elif self.use_counts.get(value) == 1 and op not in MAY_PANIC:
                self._movable[value] = self._start, self._loads
        return roots.items()

    def leaf(self, value: Value) -> Tree:
        """A literal, or the temporary that holds a value."""
        tree = self._leaves.get(value)
        if tree is None:
            if value.op in LITERALS:
                tree = self._literal(value)
                tree.register_class = value.kind.register_class
            else:
                tree = self.temporary(self._code.temporary_for(value.kind))
            self._leaves[value] = tree
        return tree

    def temporary(self, operand: int) -> Tree:
        return Tree("TEMP", operand, (), self._tiler.temporary)

    def node(self, op: str, aux: Any, *children: Tree) -> Tree:
        states = tuple([child.state for child in children])
        return Tree(op, aux, children, self._tiler.state(op, aux, states))

    def _literal(self, literal: Value) -> Tree:
        match literal.op:
            case Op.CONST:
                return self.node("CONST", literal.number)
            case Op.FCONST if literal.number:
                label = self._pool.float(literal.number)
                return self.node("FCONST", Float(float_of(literal), label))
            case Op.FCONST:
                return self.node("FZERO", None)
            case Op.DATA:
                return self.node("DATA", self._pool.array(literal.data))
            case Op.GLOBALS:
                return self.node("DATA", GLOBALS_LABEL)
            case Op.FUNCTION:
                return self.node("FUNCTION", function_symbol(literal.name))
        return self.node("EXTERN", extern_symbol(literal.name))

    def _can_take(self, value: Value) -> bool:
        if value not in self._movable:
            return False
        start, loads = self._movable[value]
        return (
            start > self._last_barrier
            and start > self._position - WINDOW
            and not (loads and start < self._last_store)
        )

    def _operand(self, value: Value) -> Tree:
        if value not in self._movable or not self._can_take(value):
            return self._leaves.get(value) or self.leaf(value)
        start, loads = self._movable.pop(value)
        if start < self._start:
            self._start = start
        self._loads |= loads
        return self._roots.pop(value)

    def _plain(self, value: Value) -> Tree:
        return self.node(_NAMES[value.op], value.aux, *map(self._operand, value.args))

    def _generic(self, value: Value) -> Tree:
        """One that the selector handles for every target. Only its children are tiled."""
        return Tree(_NAMES[value.op], value.aux, tuple(map(self._operand, value.args)), _UNTILED)

    def _copy(self, value: Value) -> Tree:
        source = self._operand(value.args[0])
        return Tree(source.op, source.aux, source.children, source.state)

    def _get_root(self, value: Value) -> Tree:
        return self.temporary(self._code.fixed_slot(FixedSlot("root", value.number)))

    def _shift(self, value: Value) -> Tree:
        shifted, count = value.args
        if count.op is Op.CONST:
            count = constant(count.number % BITS)
        return self.node(_NAMES[value.op], None, self._operand(shifted), self._operand(count))

    def _test(self, relation: Condition, value: Value) -> Tree:
        """A test of the 1 or 0 that floats gave is the test of those floats."""
        first, second = map(self._operand, value.args[:2])
        if first.op == "COMPARE" and value.args[1] is ZERO and relation in ("eq", "ne"):
            (test,) = first.children
            if test.op == "FTEST":
                condition = test.aux if relation == "ne" else OPPOSITE[test.aux]
                return self.node("FTEST", condition, *test.children)
        return self.node("TEST", relation, first, second)

    def _float_comparison(self, value: Value) -> Tree:
        first, second = map(self._operand, value.args)
        if value.op is not Op.FEQ:
            first, second = second, first
        test = self.node("FTEST", _FLOAT_CONDITIONS[value.op], first, second)
        return self.node("COMPARE", None, test)

    def _conditional(self, value: Value) -> Tree:
        return self.node(_NAMES[value.op], None, self._test(value.relation, value))

    def _check(self, value: Value) -> Tree:
        return self.node("CHECK", None, self._test(value.check.relation, value))

    def _select(self, value: Value) -> Tree:
        if_true, if_false = map(self._operand, value.args[2:])
        test = self._test(value.relation, value)
        if value.kind is not Kind.FLOAT:
            return self.node("SELECT", None, if_false, if_true, test)
        if test.aux in ("fgt", "not_fgt") and "FMAX" in self._tiler.operators:
            arms = (if_true, if_false) if test.aux == "fgt" else (if_false, if_true)
            if test.children in (arms, arms[::-1]):
                return self.node("FMAX" if test.children == arms else "FMIN", None, *arms)
        return self.node("FSELECT", None, if_true, if_false, test)

    def _address(self, access: Access, operands: list[Value]) -> Tree:
        base, *index = map(self._operand, operands)
        if index and access.offset not in self._target.indexed_offsets:
            distance = index.pop()
            if access.width > 1:
                shift = constant(access.width.bit_length() - 1)
                distance = self.node("SHL", None, distance, self.leaf(shift))
            base = self.node("ADD", None, base, distance)
        if access.offset not in self._target.offsets:
            base = self.node("ADD", None, base, self.leaf(constant(access.offset)))
            access = access._replace(offset=0)
        return self.node("ADDRESS", access, base, *index)

    def _load(self, value: Value) -> Tree:
        op = "LOAD" if value.access.width == WORD else "LOAD_BYTE"
        op = "FLOAD" if value.kind is Kind.FLOAT else op
        return self.node(op, None, self._address(value.access, value.args))

    def _header(self, value: Value) -> Tree:
        return self.node("LOAD", None, self._address(_HEADER, value.args))

    def _length(self, value: Value) -> Tree:
        op = "LOAD" if value.element is Element.WORD else "LOAD_HALF"
        return self.node(op, None, self._address(_HEADER, value.args))

    def _store(self, value: Value) -> Tree:
        stored, *place = value.args
        tree, address = self._operand(stored), self._address(value.access, place)
        if stored.kind is Kind.FLOAT:
            return self.node("FSTORE", None, tree, address)
        if value.access.width != WORD:
            return self.node("STORE_BYTE", None, tree, address)
        if (update := f"UPDATE_{tree.op}") in self._tiler.operators:
            readings = [tree.children, tree.children[::-1]]
            for old, other in readings if tree.op in SYMMETRIC else readings[:1]:
                if old.op == "LOAD" and _same(old.children[0], address):
                    return self.node(update, None, other, address)
        return self.node("STORE", None, tree, address)


def _same(first: Tree, second: Tree) -> bool:
    """Whether two addresses are alike. What both use is a leaf, and so the same object."""
    return bool(first.aux == second.aux) and first.children == second.children


_UNTILED = State()
_GENERIC = (Op.SET_ROOT, Op.CALL, Op.TAIL_CALL, Op.RETURN, Op.JUMP, Op.PANIC)
_BUILDERS: dict[Op, Callable[[Forest, Value], Tree]] = {
    **dict.fromkeys(_GENERIC, Forest._generic),
    **dict.fromkeys((Op.SHL, Op.SHR, Op.SAR), Forest._shift),
    **dict.fromkeys(_FLOAT_CONDITIONS, Forest._float_comparison),
    Op.COPY: Forest._copy,
    Op.GET_ROOT: Forest._get_root,
    Op.COMPARE: Forest._conditional,
    Op.BRANCH: Forest._conditional,
    Op.CHECK: Forest._check,
    Op.SELECT: Forest._select,
    Op.LOAD: Forest._load,
    Op.HEADER: Forest._header,
    Op.LENGTH: Forest._length,
    Op.STORE: Forest._store,
}
