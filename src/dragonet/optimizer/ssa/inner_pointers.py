"""Inner pointers that are first-class values, rewritten in LIR as an object and an index.

A front end uses an inner pointer at once, for one load or store, and SSA form then needs no value
for it. Hand-written LIR may copy one, compare it, or carry it to another block. Then every variable
of its type gets a companion that counts elements from the start of the object.
"""

from collections.abc import Iterator
from dataclasses import replace

from dragonet.lir import model as lir
from dragonet.lir.types import INT, Pointer, Type

_SCRATCH, _SAME = "(scratch)", "(same)"


def first_class_targets(function: lir.Function) -> list[Type]:
    """The types T for which an inner pointer, of type &T, is used in more than the plain way."""
    inner: set[str] = set()
    irregular: list[str] = [*function.parameters]
    for block in function.blocks.values():
        fresh = set()
        for instruction in block.instructions:
            if type(instruction) is lir.Gep or type(instruction) is lir.Gfp:
                fresh.add(instruction.target)
                continue
            if type(instruction) is lir.Load or type(instruction) is lir.Store:
                if instruction.pointer not in fresh:
                    irregular.append(instruction.pointer)
            elif type(instruction) is lir.Copy:
                irregular.append(instruction.source)
            elif type(instruction) is lir.Cmp:
                irregular += (instruction.left, instruction.right)
            if not isinstance(instruction, lir.Store | lir.SetGlobal) and instruction.target:
                irregular.append(instruction.target)
        inner |= fresh
    types = function.parameters | function.locals
    pointers = [types[name] for name in sorted(inner.intersection(irregular))]
    return [pointer.target for pointer in pointers if isinstance(pointer, Pointer)]


def split_pointers(
    function: lir.Function, targets: list[Type], structs: dict[str, dict[str, Type]]
) -> lir.Function:
    """The same function, in which all inner pointers to `targets` are used in the plain way.

    The result is not well typed: it indexes any object as if that were an array.
    """
    types = function.parameters | function.locals
    pointers = [Pointer(target) for target in targets]
    split: dict[str, Type] = {name: type_ for name, type_ in types.items() if type_ in pointers}
    added: dict[str, Type] = dict.fromkeys([_SCRATCH, _SAME, *map(_index, split)], INT)
    added |= {_place(name): type_ for name, type_ in split.items()}
    blocks = {
        label: block._replace(
            instructions=[new for old in block.instructions for new in _split(old, split, structs)]
        )
        for label, block in function.blocks.items()
    }
    return replace(function, locals=function.locals | added, blocks=blocks)


def _index(name: str) -> str:
    return f"(index of {name})"


def _place(name: str) -> str:
    return f"{lir.INNER}({name})"


def _split(
    instruction: lir.Instruction, split: dict[str, Type], structs: dict[str, dict[str, Type]]
) -> Iterator[lir.Instruction]:
    def index(name: str) -> str:
        return _index(name) if name in split else lir.NULL

    match instruction:
        case lir.Gfp(target, pointer, struct, field) if target in split:
            yield instruction._replace(target=_place(target))  # for its check
            yield lir.Const(index(target), sorted(structs[struct]).index(field))
            yield lir.Copy(target, pointer)
        case lir.Gep(target, array, subscript) if target in split:
            yield instruction._replace(target=_place(target))
            yield lir.Copy(index(target), subscript)
            yield lir.Copy(target, array)
        case lir.Copy(target, source) if target in split:
            yield instruction
            yield lir.Copy(index(target), index(source))
        case lir.Cmp(target, relation, left, right, span) if left in split or right in split:
            yield lir.Cmp(_SAME, "eq", left, right, span)
            yield lir.Cmp(_SCRATCH, "eq", index(left), index(right), span)
            yield lir.Arith(_SAME, "mul", _SAME, _SCRATCH, span)
            yield lir.Cmp(target, "ne" if relation == "eq" else "eq", _SAME, lir.NULL, span)
        case _:
            if isinstance(instruction, lir.Load | lir.Store) and instruction.pointer in split:
                pointer, span = instruction.pointer, instruction.span
                yield lir.Load(_SCRATCH, pointer, span)  # for its check
                yield lir.Gep(_place(pointer), pointer, index(pointer), False, span)
                instruction = instruction._replace(pointer=_place(pointer))
            yield instruction
            if (written := getattr(instruction, "target", "")) in split:
                yield lir.Const(index(written), 0)
