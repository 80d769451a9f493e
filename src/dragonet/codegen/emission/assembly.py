"""The assembly file around the functions: stubs, and the tables that the runtime reads."""

import re
from collections.abc import Sequence

from dragonet.codegen.emission.debugging import LineTable
from dragonet.codegen.emission.emitter import Output, Texts
from dragonet.codegen.machine.patterns import lines
from dragonet.codegen.machine.symbols import (
    GLOBALS_LABEL,
    end_label,
    exported_names,
    function_symbol,
)
from dragonet.lir.model import MAIN
from dragonet.optimizer.ir.layout import WORD, Layout
from dragonet.optimizer.ir.model import Module


def assemble(module: Module, bodies: dict[str, Texts], output: Output, optimised: bool) -> str:
    target, line_table = output.target, LineTable(has_copies=optimised)
    # Without a name, the linker would record that of its temporary file.
    code = ['\t.file "program.s"', *target.preamble, "\t.text", "\t.p2align 6", ".Lfunctions:"]
    for name, function in module.functions.items():
        texts = [("\t.cfi_startproc", function.span), *bodies[name]]
        body = line_table.annotate(function, texts) if output.debug else [text for text, _ in texts]
        code += _routine(function_symbol(name), body)
    code.append(".Lfunctions_end:")
    for symbol, text in target.stubs(output.classes).items():
        code += _routine(symbol, ["\t.cfi_startproc", f"\t{lines(text)}"])
    # A debugger would show this name for the first function, if it stood there.
    code += ["\t.globl dragonet_code", "dragonet_code:"]
    if MAIN in module.functions:
        code += ["\t.globl dragonet_main", "dragonet_main:"]
        code.append(f"\t{lines(target.jump(function_symbol(MAIN)))}")
    text = "\n".join(code)
    if not output.debug:
        text = re.sub(r"\n\t\.cfi_.*", "", text)  # only debuggers read the call frames

    data = ["\t.section .rodata", "\t.p2align 2", *output.stack_maps.lines()]
    data += _function_table(module, output)
    data += _layouts(module.layouts)
    if output.shared:
        data += [
            "\t.section .data.rel.ro\n\t.p2align 3",
            "\t.globl dragonet_exports\ndragonet_exports:",
        ]
        data += (f"\t.quad {function_symbol(name)}" for name in exported_names(module))
    data += _globals(module)
    data += output.pool.lines()
    data += line_table.sections()
    data.append('\t.section .note.GNU-stack, "", %progbits')
    return "\n".join([text, *data, ""])


def _routine(symbol: str, body: list[str]) -> list[str]:
    return [
        f"\n\t.p2align 5\n\t.type {symbol}, %function\n{symbol}:",
        *body,
        f"\t.cfi_endproc\n{end_label(symbol)}:\n\t.size {symbol}, . - {symbol}",
    ]


def _function_table(module: Module, output: Output) -> list[str]:
    """For `dragonet_position_at`: a `struct function` for each, in the order of their code."""
    table = [
        "\t.globl dragonet_function_count, dragonet_functions",
        f"dragonet_function_count:\n\t.long {len(module.functions)}",
        "dragonet_functions:",
    ]
    for name, function in module.functions.items():
        symbol, position = function_symbol(name), output.pool.position(function.span)
        extent = f"{symbol} - dragonet_code, {end_label(symbol)} - dragonet_code"
        table.append(f"\t.long {extent}, {position} - dragonet_functions")
    return table


def _globals(module: Module) -> list[str]:
    return [
        "\t.section .rodata\n\t.p2align 3\n\t.globl dragonet_global_references, dragonet_globals",
        f"dragonet_global_references:\n\t.quad {module.global_references}",
        f"\t.bss\n\t.p2align 3\ndragonet_globals:\n{GLOBALS_LABEL}:",
        f"\t.zero {max(module.global_words, 1) * WORD}",
    ]


def _layouts(layouts: Sequence[Layout]) -> list[str]:
    fields = [
        f".Llayout{number}:\t.long {', '.join(map(str, layout.references))}".rstrip()
        for number, layout in enumerate(layouts)
    ]
    entries = [
        f"\t.long {layout.fields}, {len(layout.references)}\n\t.quad .Llayout{number}"
        for number, layout in enumerate(layouts)
    ]
    header = "\t.section .data.rel.ro\n\t.p2align 3\n\t.globl dragonet_layouts\ndragonet_layouts:"
    return [*fields, header, *entries]
