"""Escape analysis, and the activation records and static links that follow from it.

A variable *escapes* if a function nested in its own uses it. It then lives in its function's
*record*, on the heap, and the nested function finds that by its *static link*. Nothing is made that
is not needed: a variable that is a constant takes no place, a function with nothing to hold has no
record, a link skips such functions, and a function that reaches no outer record has no link.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any

from dragonet import Symbol, Walk, walk
from dragonet.languages.tiger import syntax
from dragonet.languages.tiger.environment import Environment
from dragonet.languages.tiger.syntax import Expression, Name, Node
from dragonet.languages.tiger.types import Type
from dragonet.lir import MAX_INT, MIN_INT

_FOLDED = {"+": operator.add, "-": operator.sub, "*": operator.mul}


class Variable:
    def __init__(self, symbol: Symbol[Type], frame: Frame, value: Expression | None) -> None:
        self.symbol = symbol
        self.frame = frame
        self.value = value  # in its `var` declaration
        self.escapes = False
        self.is_assigned = False
        self.constant: int | None = None

    @property
    def in_record(self) -> bool:
        return self.escapes and self.constant is None


class Frame:
    """What is known of one function, or of the main program, which has no `symbol`."""

    def __init__(self, symbol: Symbol[Any] | None, body: Expression, parent: Frame | None) -> None:
        self.symbol = symbol
        self.name = symbol.name if symbol else "main"
        self.body = body
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 0
        self.variables: list[Variable] = []  # the parameters first
        self.outer_variables: dict[Variable, None] = {}  # those of other frames that it uses
        self.callers: list[Frame] = []
        self.callees: list[Frame] = []
        self.reach = self.depth  # the depth of the outermost record that it needs
        self.has_record = False
        self.link: Frame | None = None  # whose record the static link points to
        self.keeps_link = False  # whether its record holds the link, for its nested functions

    def chain(self) -> Iterator[Frame]:
        """The frames along the static links, as far as the last whose record its own code uses."""
        owners = [variable.frame for variable in self.outer_variables if variable.in_record]
        owners += (callee.link for callee in self.callees if callee.link)
        depth = min((owner.depth for owner in owners), default=self.depth)
        outer = self.link
        while outer is not None and outer.depth >= depth:
            yield outer
            outer = outer.link


class Frames:
    """The frames of a checked program."""

    def __init__(self, tree: Expression, environment: Environment) -> None:
        self.environment = environment
        self.main = Frame(None, tree, None)
        self.all = [self.main]  # each before those nested in it
        self.functions: dict[Symbol[Any], Frame] = {}
        self.variables: dict[Symbol[Any], Variable] = {}
        # For the id of each outermost loop of a function, the outer variables that it uses.
        self.outer_variables_in: dict[int, dict[Variable, None]] = {}
        self._calls: list[tuple[Frame, Symbol[Any]]] = []
        walk(self._visit(tree, self.main, None))
        self._find_constants()
        self._propagate_reach()
        self._find_links()

    def variable(self, name: Name) -> Variable:
        return self.variables[self.environment.symbol_of(name)]

    def _visit(self, node: Node, frame: Frame, loop: dict[Variable, None] | None) -> Walk[None]:
        match node:
            case Name():
                self._use(node, frame, loop)
            case syntax.FunctionDeclaration(name, parameters, _, body):
                symbol = self.environment.symbol_of(name)
                frame = self.functions[symbol] = Frame(symbol, body, frame)
                self.all.append(frame)
                for parameter in parameters:
                    self._declare(parameter.name, frame)
                loop = None
            case syntax.VariableDeclaration(name, _, value):
                self._declare(name, frame, value)
            case syntax.For(name):
                self._declare(name, frame)
            case syntax.Assign(Name() as name):
                self.variable(name).is_assigned = True
            case syntax.Call(name):
                self._calls.append((frame, self.environment.symbol_of(name)))
        if loop is None and isinstance(node, (syntax.While, syntax.For)):
            loop = self.outer_variables_in[id(node)] = {}
        for child in syntax.children(node):
            yield self._visit(child, frame, loop)

    def _declare(self, name: Name, frame: Frame, value: Expression | None = None) -> None:
        symbol = self.environment.symbol_of(name)
        self.variables[symbol] = Variable(symbol, frame, value)
        frame.variables.append(self.variables[symbol])

    def _use(self, name: Name, frame: Frame, loop: dict[Variable, None] | None) -> None:
        symbol = self.environment.variable_of(name)
        if symbol is not None and (variable := self.variables[symbol]).frame is not frame:
            variable.escapes = True
            frame.outer_variables[variable] = None
            if loop is not None:
                loop[variable] = None

    def _find_constants(self) -> None:
        for variable in self.variables.values():
            if variable.value is not None and not variable.is_assigned:
                variable.constant = walk(self._fold(variable.value))

    def _fold(self, node: Expression) -> Walk[int | None]:
        """The value of plain arithmetic on numbers and on earlier constants."""
        match node:
            case syntax.Number(value):
                return value
            case Name():
                return self.variable(node).constant
            case syntax.Sequence([inner]):
                return (yield from self._fold_all(operator.pos, inner))
            case syntax.Negate(operand):
                return (yield from self._fold_all(operator.neg, operand))
            case syntax.Binary(symbol, left, right) if symbol in _FOLDED:
                return (yield from self._fold_all(_FOLDED[symbol], left, right))
        return None

    def _fold_all(self, operate: Callable[..., int], *operands: Expression) -> Walk[int | None]:
        values = []
        for operand in operands:
            values.append((yield self._fold(operand)))
        if None in values:
            return None
        result = operate(*values)
        return result if MIN_INT <= result <= MAX_INT else None

    def _propagate_reach(self) -> None:
        """A function reaches as far as those that it calls or holds.

        Each need is passed up the call graph, the outermost first, so each frame changes once.
        """
        for caller, callee in self._calls:
            if callee in self.functions:
                self.functions[callee].callers.append(caller)
                caller.callees.append(self.functions[callee])
        needs = [
            (variable.frame.depth, frame)
            for frame in self.all
            for variable in frame.outer_variables
            if variable.in_record
        ]
        for depth, user in sorted(needs, key=lambda need: need[0]):
            pending: list[Frame | None] = [user]
            while pending:
                frame = pending.pop()
                if frame is not None and depth < frame.reach:
                    frame.reach = depth
                    pending += (frame.parent, *frame.callers)

    def _find_links(self) -> None:
        nearest_record: dict[Frame | None, Frame | None] = {None: None}
        for frame in self.all:
            frame.has_record = any(variable.in_record for variable in frame.variables)
            outer = nearest_record[frame.parent]
            nearest_record[frame] = frame if frame.has_record else outer
            if outer is not None and frame.reach < frame.depth:
                frame.link = outer
                outer.keeps_link |= frame.reach < outer.depth
