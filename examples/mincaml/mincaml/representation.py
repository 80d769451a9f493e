"""The type of LIR that stands for each type of MinCaml. No value is tagged, and no float boxed."""

from dragonet import Walk, lir, walk

from .types import Type


class Representation:
    def __init__(self, builder: lir.Builder) -> None:
        self._builder = builder
        self._known: dict[Type, lir.Type] = {}
        self._tuples: dict[tuple[lir.Type, ...], lir.Struct] = {}

    def of(self, type_: Type) -> lir.Type:
        return walk(self._translate(type_.find()))

    def _translate(self, type_: Type) -> Walk[lir.Type]:
        if type_ not in self._known:
            parts = []
            for argument in type_.arguments:
                parts.append((yield self._translate(argument.find())))
            self._known[type_] = self._compose(type_.constructor, *parts)
        return self._known[type_]

    def _compose(self, constructor: str, *parts: lir.Type) -> lir.Type:
        match constructor:
            case "float":
                return lir.FLOAT
            case "array":
                return lir.Array(*parts)
            case "->":
                return self._builder.closure_type(parts[:-1], parts[-1])
            case "*":
                if parts not in self._tuples:
                    fields = {f"item{number}": part for number, part in enumerate(parts)}
                    self._tuples[parts] = self._builder.struct("tuple", fields)
                return lir.Pointer(self._tuples[parts])
        return lir.INT  # also unit, bool, and a variable that nothing has constrained
