"""An adapter for each exported function: LIR that fetches the arguments, calls, and hands back.

All adapters have one signature. So the runtime calls any function with no knowledge of a calling
convention, and no C is compiled for a program.
"""

from collections.abc import Sequence
from dataclasses import replace

from dragonet.driver.embedding.exports import reached
from dragonet.lir.model import ENTRY, Block, Call, Const, Function, Instruction, Program, Ret
from dragonet.lir.types import FLOAT, INT, VOID, Array, Signature, Type
from dragonet.text.errors import CompileError


class Adapted:
    """A program whose only exports are adapters. Their names sort in the order of `exports`."""

    def __init__(self, program: Program, exports: Sequence[Function]) -> None:
        used = set(reached(program, exports))
        functions = {
            n: replace(f, exported=False) for n, f in program.functions.items() if n in used
        }
        externs = {name: signature for name, signature in program.externs.items() if name in used}
        self.program = replace(program, functions=functions, externs=externs)
        # An extern has one type, so the runtime's two for arrays get another name for each.
        self.aliases: dict[str, str] = {}
        self._taken = used
        self._array_numbers: dict[Type, int] = {}
        stem = "export."
        while any(name.startswith(stem) for name in used):
            stem += "_"
        for number, function in enumerate(exports):
            name = f"{stem}{number:0{len(str(len(exports)))}}.{function.name}"
            functions[name] = self._adapter(name, function)

    def _adapter(self, name: str, function: Function) -> Function:
        place, result = f"{name}.place", f"{name}.result"
        arguments = {f"{name}.{n}": type_ for n, type_ in enumerate(function.parameters.values())}
        variables = {place: INT, **arguments}
        code: list[Instruction] = []
        for number, (argument, type_) in enumerate(arguments.items()):
            fetch = self._extern("argument", type_, Signature([INT], type_))
            code += (Const(place, number), Call(argument, fetch, (place,)))
        if function.result is VOID:
            code.append(Call(None, function.name, tuple(arguments), function.span))
        else:
            variables[result] = function.result
            give = self._extern("result", function.result, Signature([function.result], INT))
            code.append(Call(result, function.name, tuple(arguments), function.span))
            code.append(Call(None, give, (result,)))
        blocks = {ENTRY: Block(code, Ret(place))}
        return Function(name, {}, INT, variables, blocks, function.span, exported=True)

    def _extern(self, role: str, type_: Type, signature: Signature) -> str:
        name = f"dragonet_{'float' if type_ is FLOAT else 'int'}_{role}"
        if isinstance(type_, Array):
            number = self._array_numbers.setdefault(type_, len(self._array_numbers))
            name = f"dragonet_array_{role}_{number}"
            self.aliases[name] = f"dragonet_array_{role}"
        if name in self._taken:
            raise CompileError(f"'{name}' is a name that the runtime keeps for itself")
        self.program.externs[name] = signature
        return name
