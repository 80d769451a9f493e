"""Check that a program is well formed, well typed and memory safe, in one pass over it.

What passes cannot break memory safety, unless it calls C or has an unchecked `$gep`. This module
checks declarations; `typing_rules` checks instructions, and `inner_pointers` their data flow.
"""

import re

from dragonet.lir import model, types
from dragonet.lir.library import LIBRARY
from dragonet.lir.model import ENTRY, MAIN, NULL, Function, Program, Step
from dragonet.lir.names import C_NAME, NAME
from dragonet.lir.types import (
    BYTE,
    INT,
    INT32,
    NIL,
    STORABLE,
    VOID,
    Array,
    Pointer,
    Signature,
    Struct,
    Type,
)
from dragonet.lir.verification.inner_pointers import misuses
from dragonet.lir.verification.typing_rules import IllTyped, TypingRules
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import CompileError
from dragonet.text.source import Span

_is_name = re.compile(NAME).fullmatch
_SUGGESTIONS = 20  # each one searches a whole scope
_WITH_TYPE = (model.AllocSingle, model.IsType, model.Cast)  # which no variable need declare


def verify(program: Program) -> None:
    """Raise `CompileError` with every fault of `program`, if it has any."""
    verifier = _Verifier(program)
    verifier.check_program()
    if verifier.faults:
        raise CompileError(verifier.faults)


class _Verifier:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.faults: list[Diagnostic] = []
        self.seen_types: set[Type] = {INT}
        self.constants: dict[str, Type] = {NULL: NIL}

    def report(self, message: str, span: Span | None) -> None:
        self.faults.append(Diagnostic(message, span))

    def check_program(self) -> None:
        program = self.program
        for name, fields in program.structs.items():
            self.check_struct(name, fields, program.struct_spans.get(name))
        for name, type_ in program.globals.items():
            self.check_variable(name, type_, "global", program.global_spans.get(name))
        for name, signature in program.externs.items():
            self.check_extern(name, signature, program.extern_spans.get(name))
            self.constants[name] = Pointer(signature)
        for name, function in program.functions.items():
            self.constants[name] = Pointer(function.signature)
        for function in program.functions.values():
            self.check_heading(function)
            self.check_body(function)
        main = program.functions.get(MAIN)
        if main is None:
            if not any(function.exported for function in program.functions.values()):
                self.report(f"the program has no function '{MAIN}'", program.span)
        elif main.signature is not Signature((), INT):
            self.report(f"'{MAIN}' must have type () -> int, not {main.signature}", main.span)

    def check_struct(self, name: str, fields: dict[str, Type], span: Span | None) -> None:
        self.check_name(name, "struct", span)
        if name in (INT.name, NIL.name):
            self.report(f"a struct cannot be named '{name}'", span)
        if not fields:
            self.report(f"the struct '{name}' has no fields", span)
        for field, type_ in fields.items():
            self.check_variable(field, type_, "field", span)

    def check_extern(self, name: str, signature: Signature, span: Span | None) -> None:
        if not re.fullmatch(C_NAME, name) or name == NULL:
            self.report(f"the extern {name!r} does not have the name of a C function", span)
        if name in self.program.functions:
            self.report(f"'{name}' is both an extern and a function", span)
        if name in LIBRARY and signature is not (actual := LIBRARY[name].signature):
            self.report(f"the library's '{name}' has type {actual}, not {signature}", span)
        for part in self.valid_parts(signature, span, of_extern=True):
            self.check_type(part, span)

    def check_heading(self, function: Function) -> None:
        span = function.span
        self.check_name(function.name, "function", span)
        if function.exported and not re.fullmatch(C_NAME, function.name):
            self.report(
                f"the export {function.name!r} does not have the name of a C function", span
            )
        for name, type_ in function.parameters.items():
            self.check_variable(name, type_, "parameter", span)
        if not (types.is_storable(function.result) or function.result is VOID):
            self.report(f"a function cannot return {function.result}", span)
        elif function.result is not VOID:
            self.check_type(function.result, span)
        for name, type_ in function.locals.items():
            self.check_variable(name, type_, "local", span)
            if name in function.parameters:
                self.report(f"'{name}' is both a parameter and a local", span)
        for label in function.blocks:
            self.check_name(label, "block", span)
        if ENTRY not in function.blocks:
            self.report(f"the function '{function.name}' has no block '{ENTRY}'", span)

    def check_name(self, name: str, what: str, span: Span | None) -> None:
        if not _is_name(name):
            rule = "a name has letters, digits, '_' and '.', and starts with a letter or '_'"
            self.report(f"{name!r} cannot name a {what}: {rule}", span)
        elif name == NULL:
            self.report(f"{NULL} cannot name a {what}", span)

    def check_variable(self, name: str, type_: Type, what: str, span: Span | None) -> None:
        self.check_name(name, what, span)
        if types.is_storable(type_):
            self.check_type(type_, span)
        else:
            rule = f"it must be {STORABLE}"
            self.report(f"the {what} '{name}' cannot have type {type_}: {rule}", span)

    def check_type(self, type_: Type, span: Span | None) -> None:
        """Types share their parts, so each part is checked, and reported, once."""
        pending = [type_]
        while pending:
            type_ = pending.pop()
            if type_ in self.seen_types:
                continue
            self.seen_types.add(type_)
            match type_:
                case Pointer(part) | Array(part) if part is not BYTE:
                    pending.append(part)
                case Struct(name) if name not in self.program.structs:
                    self.report(f"there is no struct '{name}'", span)
                case Signature():
                    pending += self.valid_parts(type_, span)
                case _ if type_ is NIL:
                    self.report(f"nil is the type of {NULL} alone", span)
                case _ if type_ is VOID:
                    self.report(f"only the result of a function can be {VOID}", span)
                case _ if type_ is INT32:
                    self.report(f"only a parameter or the result of an extern can be {INT32}", span)

    def valid_parts(
        self, signature: Signature, span: Span | None, of_extern: bool = False
    ) -> list[Type]:
        """Report a signature with a misplaced part, and return the parts that are left to check."""
        if misplaced := types.misplaced_parts(signature, of_extern):
            rule = f"a function takes and gives only {STORABLE}, not {types.abridged(misplaced[0])}"
            self.report(f"{types.abridged(signature)} is not a type: {rule}", span)
        return list(filter(types.is_storable, types.parts_of(signature)))

    def check_body(self, function: Function) -> None:
        rules = TypingRules(self.program, self.constants, function)
        earlier_faults = len(self.faults)
        for block in function.blocks.values():
            for step in block.steps():
                try:
                    rules.check(step)
                    if isinstance(step, _WITH_TYPE):
                        self.check_type(step.type, step.span)
                except IllTyped as fault:
                    message = fault.message(with_suggestion=len(self.faults) < _SUGGESTIONS)
                    self.report_step(message, step, function)
        if len(self.faults) == earlier_faults and ENTRY in function.blocks:
            for step, message in misuses(function):
                self.report_step(message, step, function)

    def report_step(self, message: str, step: Step, function: Function) -> None:
        from dragonet.lir.notations.printer import instruction_text

        # The place may lie in a source that was lowered, and then does not show the instruction.
        text = instruction_text(step)
        shown = step.span is not None and step.span.text.split() == text.split()
        notes = () if shown else (Note(f"in the function '{function.name}': {text}"),)
        self.faults.append(Diagnostic(message, step.span, notes))
