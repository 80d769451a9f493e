"""Three ways to run methods over a tree. None of them recurses, however deep the tree."""

from collections.abc import Callable, Generator, Iterator
from functools import cache, partial
from types import GeneratorType
from typing import Any

from dragonet.lexer.token import Token
from dragonet.parser.trees.actions import ALL_CHILDREN, Action, find_action, find_function
from dragonet.parser.trees.tree import Tree, make_tree
from dragonet.support.walk import Walk, walk


class Visitor:
    """Calls the method named for each rule or kind of token, in the order of the text.

    A method gets the node or the token. `leave_RULE` is called after the children of a node.
    """

    _not_actions = ("visit",)

    def visit(self, tree: Tree | Token) -> None:
        """Visit `tree` and all that is in it."""
        entering = cache(partial(find_function, self))
        leaving = cache(lambda rule: find_function(self, f"leave_{rule}"))
        # For each node that is open: its siblings to come, and the node.
        stack: list[tuple[Iterator[Any], Tree]] = []
        items: Iterator[Any] = iter([tree])
        while True:
            for item in items:
                if isinstance(item, Token):
                    if method := entering(item.kind):
                        method(item)
                elif isinstance(item, Tree):
                    if method := entering(item.rule):
                        method(item)
                    stack.append((items, item))
                    items = iter(item.children)
                    break
            else:
                if not stack:
                    return
                items, node = stack.pop()
                if method := leaving(node.rule):
                    method(node)


class Transformer:
    """Turns a tree into a value from the leaves up, as `actions` do during a parse.

    A node or a token with no method stays what it is. The tree itself is not changed.
    """

    _not_actions = ("transform",)

    def transform(self, tree: Tree | Token) -> Any:
        """The value of `tree`."""
        converters, actions = cache(partial(find_function, self)), _Actions(self)
        # For each node that is open: its siblings to come, the node, and their values so far.
        stack: list[tuple[Iterator[Any], Tree, list[Any]]] = []
        items: Iterator[Any] = iter([tree])
        values: list[Any] = []
        while True:
            for item in items:
                if isinstance(item, Token):
                    convert = converters(item.kind)
                    values.append(convert(item) if convert else item)
                elif isinstance(item, Tree):
                    stack.append((items, item, values))
                    items, values = iter(item.children), []
                    break
                else:
                    values.append(item)
            else:
                if not stack:
                    return values[0]
                children = values
                items, node, values = stack.pop()
                values.append(actions.apply(node, children))


class Interpreter:
    """Evaluates a tree from the root down. A method chooses which children to evaluate, and when.

    It gets the children unevaluated, by the rules for actions, and `value = yield child` evaluates
    one. A node with no method evaluates its children, and gives the list of their values; so does
    a list.
    """

    _not_actions = ("evaluate",)

    def evaluate(self, tree: Tree | Token) -> Any:
        """The value of `tree`. A method does not call this, but yields."""
        converters, actions = cache(partial(find_function, self)), _Actions(self)

        def value_of(item: Any) -> Walk[Any]:
            if isinstance(item, Token):
                convert = converters(item.kind)
                return convert(item) if convert else item
            if not isinstance(item, (Tree, list)):
                return item
            children = item if isinstance(item, list) else item.children
            if isinstance(item, Tree) and (action := actions.find(item)):
                result = action.call_on(item)
                return (yield from run(result)) if isinstance(result, GeneratorType) else result
            values = []
            for child in children:
                values.append((yield value_of(child)))
            return values

        def run(method: Generator[Any, Any, Any]) -> Walk[Any]:
            resume: Callable[[Any], Any] = method.send
            answer = None
            while True:
                try:
                    wanted = resume(answer)
                except StopIteration as returned:
                    return returned.value
                try:
                    resume, answer = method.send, (yield value_of(wanted))
                except Exception as error:
                    resume, answer = method.throw, error

        return walk(value_of(tree))


class _Actions:
    """The actions of an object, each planned once."""

    def __init__(self, owner: object) -> None:
        self._find = cache(lambda rule, *fields: find_action(owner, rule, fields))

    def find(self, node: Tree) -> Action | None:
        """`node` must have been asked for its children, which gives it their places too."""
        return self._find(node.rule, *node._places)

    def apply(self, node: Tree, values: list[Any]) -> Any:
        action = self.find(node)
        if action is None:
            return make_tree(node.rule, values, node._places, *node.span)
        if action.plan is ALL_CHILDREN:
            return action.function(*values)
        return action.call(values, node._places, *node.span)
