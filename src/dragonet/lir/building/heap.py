"""The function builder's structs, single values, arrays and `$any`.

Inner pointers never leave this module, so what is built here cannot misuse them.
"""

from collections.abc import Callable
from typing import NamedTuple

from dragonet.lir import model, types
from dragonet.lir.building.declarations import Value
from dragonet.lir.building.emitter import Emitter, Operand
from dragonet.lir.library import BYTES
from dragonet.lir.types import ANY, BYTE, INT, STORABLE, Array, Pointer, Struct, Type


class _Place(NamedTuple):
    """A field, an element or a single value, which is about to be loaded or stored."""

    type: Type
    address: Callable[[], Value]  # emits what computes a pointer to it


class Heap(Emitter):
    def data(self, content: bytes) -> Value:
        """A byte array that exists for the whole run. Equal contents are one object."""
        return self._result(BYTES, model.Data, self._argument("data", "content").bytes_(content))

    def new(self, type_: Type) -> Value:
        """A pointer to a new struct, or to a new single value. It is all 0 or nil."""
        argument = self._argument("new", "type_")
        if not types.is_allocatable(argument.type_(type_)):
            raise argument.mismatch(f"a struct, {STORABLE}", type_)
        return self._result(Pointer(type_), model.AllocSingle, type_)

    def new_array(self, element: Type, length: Operand) -> Value:
        """A new array, all 0 or nil. It may be empty; a negative length panics."""
        if element is not BYTE:
            self._argument("new_array", "element").storable(element)
        name = self._value(length, "new_array", "length", INT).name
        return self._result(Array(element), model.AllocArray, name, element, True)

    def length(self, array: Operand) -> Value:
        """The number of an array's elements. Nil panics."""
        array = self._value(array, "length", "array")
        if not isinstance(array.type, Array) and self._label in self._reached:
            raise self._argument("length", "array").mismatch("an array", array.type)
        return self._result(INT, model.Length, array.name)

    def load(self, pointer: Operand) -> Value:
        """The single value that `pointer` points to. Nil panics."""
        return self._load(self._single(pointer, "load"))

    def store(self, pointer: Operand, value: Operand) -> None:
        """Change the single value that `pointer` points to. Nil panics."""
        self._store(self._single(pointer, "store"), value, "store")

    def get_field(self, pointer: Operand, field: str) -> Value:
        """A field of the struct that `pointer` points to. Nil panics."""
        return self._load(self._field(pointer, field, "get_field"))

    def set_field(self, pointer: Operand, field: str, value: Operand) -> None:
        """Change a field of the struct that `pointer` points to. Nil panics."""
        self._store(self._field(pointer, field, "set_field"), value, "set_field")

    def get_element(self, array: Operand, index: Operand) -> Value:
        """An element of an array. Nil, or an index out of bounds, panics."""
        return self._load(self._element(array, index, "get_element"))

    def set_element(self, array: Operand, index: Operand, value: Operand) -> None:
        """Change an element of an array. Nil, or an index out of bounds, panics."""
        self._store(self._element(array, index, "set_element"), value, "set_element")

    def _load(self, place: _Place) -> Value:
        return self._result(types.loaded(place.type), model.Load, place.address().name)

    def _store(self, place: _Place, value: Operand, method: str) -> None:
        value = self._value(value, method, "value", types.loaded(place.type))
        self._instructions.append(model.Store(place.address().name, value.name, self._span))

    def _single(self, operand: Operand, method: str) -> _Place:
        pointer = self._value(operand, method, "pointer")
        target = pointer.type.target if isinstance(pointer.type, Pointer) else None
        if target is None or not types.is_storable(types.loaded(target)):
            wanted = f"a pointer to {STORABLE}"
            raise self._argument(method, "pointer").mismatch(wanted, pointer.type)
        return _Place(target, lambda: pointer)

    def _field(self, operand: Operand, field: str, method: str) -> _Place:
        pointer = self._value(operand, method, "pointer")
        self._argument(method, "field").text(field)
        struct = pointer.type.target if isinstance(pointer.type, Pointer) else None
        if not isinstance(struct, Struct):
            wanted = f"a pointer to a struct with a field '{field}'"
            raise self._argument(method, "pointer").mismatch(wanted, pointer.type)
        if field not in self._fields.get(struct, ()):
            raise self._argument(method, "field").error(f"'{struct}' has no field '{field}'")
        name, type_ = self._fields[struct][field]
        operands = pointer.name, struct.name, name
        return _Place(type_, lambda: self._result(Pointer(type_), model.Gfp, *operands))

    def _element(self, array: Operand, index: Operand, method: str) -> _Place:
        array = self._value(array, method, "array")
        if not isinstance(array.type, Array):
            raise self._argument(method, "array").mismatch("an array", array.type)
        type_ = array.type.element
        operands = array.name, self._value(index, method, "index", INT).name, True
        return _Place(type_, lambda: self._result(Pointer(type_), model.Gep, *operands))

    # Values of any type

    def to_any(self, value: Operand) -> Value:
        """`value` as an `$any`. A number, an array or a function pointer is put in a new box."""
        object_ = self._value(value, "to_any", "value")
        if not types.fits(type_ := object_.type, ANY):
            object_ = self.new(
                self._declarations.box(self._argument("to_any", "value").type_(type_))
            )
            self.set_field(object_, "value", value)
        return self._result(ANY, model.Copy, object_.name)

    def is_type(self, value: Operand, type_: Type) -> Value:
        """1 if `cast` would succeed, and else 0."""
        value, pointer = self._any(value, type_, "is_type")
        if pointer is ANY:
            return self.copy(1)
        return self._result(INT, model.IsType, value.name, pointer)

    def cast(self, value: Operand, type_: Type) -> Value:
        """Undo `to_any`. It panics on nil, and unless the value had exactly this type."""
        value, pointer = self._any(value, type_, "cast")
        if pointer is ANY:
            return self._result(ANY, model.Copy, value.name)
        object_ = self._result(pointer, model.Cast, value.name, pointer)
        return object_ if pointer is type_ else self.get_field(object_, "value")

    def _any(self, operand: Operand, type_: Type, method: str) -> tuple[Value, Type]:
        """The operand, and the pointer that stands for `type_` in an `$any`."""
        value = self._value(operand, method, "value", ANY)
        self._argument(method, "type_").storable(type_)
        return value, type_ if types.fits(type_, ANY) else Pointer(self._declarations.box(type_))
