"""Enumerations whose members are quick to name.

In Python 3.11 the metaclass of `Enum` has a `__getattr__`, whose mere presence makes `Op.ADD` cost
several times an ordinary attribute. Passes name operations millions of times.
"""

from enum import Enum, EnumType
from typing import TypeVar

E = TypeVar("E", bound=type[Enum])

_KEPT = ("__getitem__", "__iter__", "__len__", "__members__", "__repr__")
_QuickEnumType = type("QuickEnumType", (type,), {name: vars(EnumType)[name] for name in _KEPT})


def quick(enumeration: E) -> E:
    if "__getattr__" in vars(EnumType):
        type.__setattr__(enumeration, "__class__", _QuickEnumType)
    return enumeration
