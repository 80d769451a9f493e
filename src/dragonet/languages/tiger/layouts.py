"""The LIR type of each Tiger type. What gives no value gives an int that nothing looks at."""

from dragonet import lir
from dragonet.languages.tiger.types import INT, STRING, UNIT, Array, Record, Type


class Layouts:
    def __init__(self, builder: lir.Builder, records: list[Record]) -> None:
        self._types: dict[Type, lir.Type] = {INT: lir.INT, UNIT: lir.INT, STRING: lir.BYTES}
        self._endless: set[Type] = set()
        self.structs = {record: builder.struct(record.name) for record in records}
        self._types.update((record, lir.Pointer(s)) for record, s in self.structs.items())
        for record, struct in self.structs.items():
            for name, field in record.fields.items():
                builder.field(struct, name, self.of(field.type))

    def of(self, type_: Type) -> lir.Type:
        arrays: dict[Array, None] = {}  # from `type_` inwards, those that have no layout yet
        inner = type_
        while isinstance(inner, Array) and inner not in self._types and inner not in arrays:
            arrays[inner] = None
            inner = inner.element
        if inner in arrays or inner in self._endless:
            self._endless.update(arrays)
            self._types.update(dict.fromkeys(arrays, lir.INT))
        else:
            for array in reversed(arrays):
                self._types[array] = lir.Array(self._types[array.element])
        return self._types[type_]

    def is_infinite(self, type_: Type) -> bool:
        """Whether this is an array of arrays all the way down, as in `type a = array of a`.

        LIR has no such type, and needs none: making an array takes an element, so there can never
        be a first one, and code that has one in hand never runs.
        """
        self.of(type_)
        return type_ in self._endless
