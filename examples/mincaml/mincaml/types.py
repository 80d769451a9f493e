"""Types as a union-find structure, and Robinson's unification on it."""

from __future__ import annotations

_SHOWN_DEPTH = 4


class Type:
    """A constructor with its arguments, or with no constructor a type variable.

    The arguments of `->` are the parameters and then the result.
    """

    def __init__(self, constructor: str = "", *arguments: Type) -> None:
        self.constructor = constructor
        self.arguments = arguments
        self.link: Type | None = None  # the type that a variable has been found to be

    def find(self) -> Type:
        """The type at the end of the links."""
        while self.link and self.link.link:
            self.link = self.link.link
        return self.link or self

    def __str__(self) -> str:
        return _spelt(self, 0)


UNIT, BOOL, INT, FLOAT = map(Type, ["unit", "bool", "int", "float"])


def unify(first: Type, second: Type) -> bool:
    """Make two types equal by giving values to their variables, or say that none will do."""
    pairs, seen = [(first, second)], set()
    while pairs:
        left, right = (each.find() for each in pairs.pop())
        if left is right or (left, right) in seen:
            continue
        seen.add((left, right))
        if left.constructor and not right.constructor:
            left, right = right, left
        if not left.constructor:
            if _occurs(left, right):
                return False
            left.link = right
        elif (left.constructor, len(left.arguments)) == (right.constructor, len(right.arguments)):
            pairs += zip(left.arguments, right.arguments, strict=True)
        else:
            return False
    return True


def _occurs(variable: Type, type_: Type) -> bool:
    """The occurs check: no type can be a part of itself."""
    pending, parts = [type_], {type_}
    while pending:
        new = {argument.find() for argument in pending.pop().arguments} - parts
        parts |= new
        pending += new
    return variable in parts


def _spelt(type_: Type, depth: int) -> str:
    type_ = type_.find()
    if not type_.arguments:
        return type_.constructor or "_"
    if depth == _SHOWN_DEPTH:
        return "…"
    parts = [_spelt(argument, depth + 1) for argument in type_.arguments]
    if type_.constructor == "array":
        return f"{parts[0]} array"
    text = f" {type_.constructor} ".join(parts)
    return f"({text})" if depth else text
