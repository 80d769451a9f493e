"""Between Python's numbers, sequences and buffers, and the items of an array of numbers."""

import struct
import sys
from array import array
from collections.abc import MutableSequence, Sequence
from typing import Any, TypeAlias

from dragonet.lir.types import BYTE, FLOAT, INT, Array, Type

Items: TypeAlias = (
    "array[Any] | memoryview"  # contiguous and writable, with the format of `code_of`
)

_WANTED = {"q": "an int", "d": "a float", "B": "an int"}
_RANGES = {"q": "64 bits with a sign", "d": "a float", "B": "a byte"}
# The formats of buffers that need no conversion.
NATIVE_FORMATS = {
    "q": ("q", "l") if struct.calcsize("l") == 8 else ("q",),
    "d": ("d",),
    "B": ("B", "b", "c"),
}
_NATIVE_ORDER = "@=<" if sys.byteorder == "little" else "@=>!"


def code_of(type_: Type) -> str:
    """As `array` and `struct` name it. A reference to an array crosses as a number."""
    return "d" if type_ is FLOAT else "B" if type_ is BYTE else "q"


def number(value: Any, code: str, place: str) -> Any:
    try:
        return array(code, (value,))[0]
    except TypeError:
        raise wrong_type(place, _WANTED[code], value) from None
    except OverflowError:
        raise OverflowError(f"{place} does not fit in {_RANGES[code]}") from None


def wrong_type(place: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{place} must be {wanted}, not {type(value).__name__}")


def view_of(value: Any) -> memoryview | None:
    try:
        return None if type(value) is list else memoryview(value)
    except (TypeError, ValueError):  # NumPy has arrays that give no buffer
        return None


def items_of(value: Any, type_: Array, place: str) -> Items:
    """A view of the value's own memory where that will do, and otherwise a copy."""
    code, view = code_of(type_.element), view_of(value)
    if view is None:
        if isinstance(value, str) or not isinstance(value, Sequence):
            kinds = "ints" if type_.element is INT else "floats"
            wanted = "bytes" if code == "B" else f"a sequence or a buffer of {kinds}"
            raise wrong_type(place, wanted, value)
    else:
        with view:
            if view.ndim != 1:
                raise TypeError(f"{place} must have 1 dimension, not {view.ndim}")
            if not _is_alike(view, code):
                value = _values(value, view, place)
            elif view.readonly or not view.contiguous or not view:
                return array(code, view.tobytes())
            else:
                return view.cast("B").cast(code)  # type: ignore[call-overload, no-any-return]
    try:
        return array(code, value)
    except (TypeError, OverflowError):
        pass
    return array(code, (number(item, code, f"{place}[{n}]") for n, item in enumerate(value)))


def store_back(value: Any, items: Items, place: str) -> None:
    """Show the value that `items_of` has copied what has changed, unless it is read-only."""
    if isinstance(items, memoryview):
        return
    view = view_of(value)
    if isinstance(value, list):
        value[:] = items.tolist()
    elif view is None:
        for index, item in enumerate(items if isinstance(value, MutableSequence) else ()):
            value[index] = item
    elif not view.readonly:
        with view:
            if _is_alike(view, items.typecode) and len(view.format) == 1:
                view[:] = memoryview(items).cast("B").cast(view.format)  # type: ignore[call-overload]
                return
            pairs = enumerate(
                zip(array(items.typecode, _values(value, view, place)), items, strict=True)
            )
            changes = {
                n: _fitted(new, view.format, f"{place}[{n}]")
                for n, (old, new) in pairs
                if repr(old) != repr(new)
            }
        for index, item in changes.items():
            value[index] = item


def _is_alike(view: memoryview, code: str) -> bool:
    kind = view.format.lstrip(_NATIVE_ORDER)
    return kind in NATIVE_FORMATS[code] and view.itemsize == (1 if code == "B" else 8)


def _values(value: Any, view: memoryview, place: str) -> list[Any]:
    try:
        return view.tolist()
    except NotImplementedError:  # such as another order of bytes, which its owner can read
        if isinstance(value, memoryview) or "Z" in view.format:  # a complex number
            raise TypeError(f"{place} has items of the unsuitable format {view.format!r}") from None
        return list(value)


def _fitted(item: float, format_: str, place: str) -> float:
    kind = format_[-1]
    if isinstance(item, float) and kind not in "efdgO":
        if not item.is_integer():
            raise TypeError(f"{place} holds only ints, but the function stored {item} there")
        item = int(item)
    try:
        if kind not in "gO":  # which hold any number, and which `struct` does not know
            struct.pack("=f" if kind == "f" else format_, item)  # a native float would become inf
    except (struct.error, OverflowError):
        raise OverflowError(f"{place} cannot hold the {item} that the function stored") from None
    return item
