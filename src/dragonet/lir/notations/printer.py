"""LIR as text. Everything that has a name is listed in name order, but for parameters."""

from collections.abc import Callable, Iterator
from typing import Any

from dragonet.lir.model import MAIN, Function, Program, Step
from dragonet.lir.notations.syntax import ESCAPES, TEMPLATES
from dragonet.lir.types import Pointer
from dragonet.text.errors import CompileError
from dragonet.text.source import Span

Line = tuple[str, Span | None]

MAX_TYPE_PARTS = 2_000_000


def to_text(program: Program) -> str:
    """The text of a `.lir` file, which `read_text` reads back."""
    return "".join(f"{text}\n" for text, _ in lines(program))


def lines(program: Program) -> list[Line]:
    """Each line of the text, with the place that it came from."""
    require_listable(program)
    functions = sorted(program.functions.items())
    paragraphs: list[list[Line]] = [
        [(f"funptr {name}: {Pointer(f.signature)}", None) for name, f in functions if name != MAIN]
    ]
    for name, fields in sorted(program.structs.items()):
        listed = (f"  {field}: {type_}" for field, type_ in sorted(fields.items()))
        paragraphs.append([(text, None) for text in (f"struct {name} {{", *listed, "}")])
    externs = sorted(program.externs.items())
    paragraphs.append([(f"extern {n}: {t}", program.extern_spans.get(n)) for n, t in externs])
    globals_ = sorted(program.globals.items())
    paragraphs.append([(f"global {n}: {t}", program.global_spans.get(n)) for n, t in globals_])
    paragraphs += (list(_function_lines(function)) for _, function in functions)
    return [line for paragraph in paragraphs if paragraph for line in (("", None), *paragraph)][1:]


def require_listable(program: Program) -> None:
    """Each variable spells its type in full, so a listing can be quadratic in the source."""
    total = sum(type_.size for fields in program.structs.values() for type_ in fields.values())
    total += sum(type_.size for type_ in program.globals.values())
    for function in program.functions.values():
        total += function.signature.size + sum(type_.size for type_ in function.locals.values())
    if total > MAX_TYPE_PARTS:
        raise CompileError(
            f"the types in this listing are over the limit of {MAX_TYPE_PARTS:,} parts"
        )


def _function_lines(function: Function) -> Iterator[Line]:
    parameters = ", ".join(f"{name}:{type_}" for name, type_ in function.parameters.items())
    keyword = "export fn" if function.exported else "fn"
    yield f"{keyword} {function.name}({parameters}) -> {function.result} {{", function.span
    if function.locals:
        variables = sorted(function.locals.items())
        yield "let " + ", ".join(f"{name}:{type_}" for name, type_ in variables), None
    for label, block in sorted(function.blocks.items()):
        yield "", None
        yield f"{label}:", None
        for instruction in block.steps():
            yield f"  {instruction_text(instruction)}", instruction.span
    yield "}", None


def instruction_text(instruction: Step) -> str:
    fields = instruction._asdict()
    for name in fields.keys() & _SPELLINGS.keys():
        fields[name] = _SPELLINGS[name](fields[name])
    text = TEMPLATES[type(instruction)].format_map(fields).rstrip()
    return text if fields.get("target") is None else f"{fields['target']} = {text}"


_ESCAPED = {
    **{byte: f"\\x{byte:02x}" for byte in range(256) if not 32 <= byte < 127},
    **{ord(character): f"\\{letter}" for letter, character in ESCAPES.items()},
}


def _quoted(content: bytes) -> str:
    return f'"{content.decode("latin-1").translate(_ESCAPED)}"'


_SPELLINGS: dict[str, Callable[[Any], str]] = {
    "arguments": ", ".join,
    "cases": lambda cases: ", ".join(f"{number}: {label}" for number, label in cases),
    "value": lambda value: "" if value is None else str(value),
    "checked": lambda checked: "true" if checked else "false",
    "may_be_empty": lambda may_be_empty: " [may_be_empty]" if may_be_empty else "",
    "content": _quoted,
    "message": lambda message: _quoted(message.encode(errors="backslashreplace")),
}
