"""Recursion that Python's stack does not limit, by trampolining generators.

Write a recursive function as a generator, with `yield` before each recursive call:

    def depth(node: Node) -> Walk[int]:
        if node.is_leaf:
            return 1
        return 1 + max((yield depth(node.left)), (yield depth(node.right)))

    walk(depth(root))
"""

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

T = TypeVar("T")

Walk: TypeAlias = Generator[Any, Any, T]


def walk(call: Walk[T]) -> T:
    """Run `call` and the calls that it yields. Exceptions travel as in ordinary recursion."""
    callers: list[Walk[Any]] = []
    result: Any = None
    error: Exception | None = None
    while True:
        try:
            callee = call.send(result) if error is None else call.throw(error)
        except StopIteration as returned:
            if not callers:
                value: T = returned.value
                return value
            call, result, error = callers.pop(), returned.value, None
        except Exception as raised:
            if not callers:
                raise
            call, error = callers.pop(), raised
        else:
            callers.append(call)
            call, result, error = callee, None, None
