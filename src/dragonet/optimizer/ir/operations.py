"""The table of SSA operations, and the kinds of value that they take and give."""

from enum import IntEnum, auto


class RegisterClass(IntEnum):
    """A set of registers that can stand in for each other."""

    GENERAL = auto()


class Kind(IntEnum):
    """The type of an SSA value."""

    NONE = auto()  # the operation has no result
    WORD = auto()  # an int, or a pointer to a function
    REFERENCE = auto()  # nil, a heap object or constant data

    @property
    def register_class(self) -> RegisterClass:
        """Where a value of this kind is kept. `NONE` has no class."""
        return _REGISTER_CLASSES[self]


_REGISTER_CLASSES = {Kind.WORD: RegisterClass.GENERAL, Kind.REFERENCE: RegisterClass.GENERAL}
