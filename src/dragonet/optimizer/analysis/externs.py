"""What C can do to a program, judging by the types of the externs that the program uses.

C is taken to keep to those types, and to reach only what it is handed. So it can call back, or
supply a pointer to a function, only where such a type leads to a signature. An `$any` is opaque to
it. It can also call the exported functions, whose types count like those of externs.
"""

from dragonet.lir import model as lir
from dragonet.lir.library import LIBRARY, MATHS
from dragonet.lir.types import (
    FLOAT,
    INT,
    INT32,
    VOID,
    Array,
    Pointer,
    Signature,
    Struct,
    Type,
    parts_of,
)
from dragonet.optimizer.ir.model import CallSite
from dragonet.support.graphs import postorder


class Externs:
    def __init__(self, program: lir.Program) -> None:
        self._maths = {name for name, each in program.externs.items() if MATHS.get(name) is each}
        called_names, taken_names = _used_externs(program)
        called, taken = (
            {program.externs[name] for name in names if name not in LIBRARY}
            for names in (called_names - self._maths, taken_names)
        )
        used = called | taken
        exports = {each.signature for each in program.functions.values() if each.exported}
        crossing = _crossing_signatures(used, exports, program.structs)
        self._calls_back = bool(crossing or (used and exports))
        parts = {part for signature in used | exports for part in parts_of(signature)}
        self.is_open = self._calls_back or not parts <= {INT, INT32, FLOAT, VOID}
        self._of_c = taken | {signature for signature, is_from_c in crossing if is_from_c}

    def direct_call(self, name: str) -> CallSite:
        """C collects only by calling back, which the runtime and the maths library never do."""
        if name in LIBRARY or name in self._maths:
            return CallSite(collects=False)
        return CallSite(self._calls_back, foreign=True)

    def indirect_call(self, signature: Type) -> CallSite:
        return CallSite(True, signature in self._of_c, signature)


def _used_externs(program: lir.Program) -> tuple[set[str], set[str]]:
    """Those that are called by name, and those whose address is taken."""
    called: set[str] = set()
    taken: set[str] = set()
    for function in program.functions.values():
        callees: set[str] = set()
        operands: set[str] = set()
        for block in function.blocks.values():
            for step in block.steps():
                if isinstance(step, lir.Call | lir.TailCall):
                    callees.add(step.callee)
                    operands.update(step.arguments)
                elif isinstance(step, lir.Copy):
                    operands.add(step.source)
                elif isinstance(step, lir.Store | lir.SetGlobal | lir.Ret) and step.value:
                    operands.add(step.value)
        variables = function.parameters.keys() | function.locals.keys()
        called |= callees - variables
        taken |= operands - variables
    return called & program.externs.keys(), taken & program.externs.keys()


def _crossing_signatures(
    externs: set[Signature], exports: set[Signature], structs: dict[str, dict[str, Type]]
) -> set[tuple[Type, bool]]:
    """Those of the pointers that can pass between the program and C, and whether from C."""

    def exchanged(signature: Signature, is_of_c: bool) -> list[tuple[Type, bool]]:
        arguments = [(type_, not is_of_c) for type_ in signature.parameters]
        return [*arguments, (signature.result, is_of_c)]

    def shared(*contents: Type) -> list[tuple[Type, bool]]:
        """Either side may write to an object that both can reach."""
        return [(type_, is_from_c) for type_ in contents for is_from_c in (False, True)]

    def inside(crossing: tuple[Type, bool]) -> list[tuple[Type, bool]]:
        match crossing:
            case Signature() as signature, is_from_c:
                return exchanged(signature, is_from_c)
            case Pointer(Signature() as signature), is_from_c:
                return [(signature, is_from_c)]
            case Pointer(content) | Array(content), _:
                return shared(content)
            case Struct(name), _:
                return shared(*structs.get(name, {}).values())
        return []

    starts = [each for extern in externs for each in exchanged(extern, True)]
    starts += [each for export in exports for each in exchanged(export, False)]
    seen = postorder(starts, inside)
    return {crossing for crossing in seen if isinstance(crossing[0], Signature)}
