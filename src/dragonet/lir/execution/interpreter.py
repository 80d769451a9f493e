"""Run a program without compiling it. This is the reference for what a program means.

On its first call a function is cut into *segments*: straight lines of `actions` that end at a call
or a terminator. One loop follows them, and keeps the call stack in a list of its own.
"""

from __future__ import annotations

import sys
from functools import partial
from io import BytesIO
from typing import Any, BinaryIO, NoReturn, TextIO

from dragonet.lir import library, model
from dragonet.lir.execution.closures import Action, Actions, Frame, Panicked, Statics
from dragonet.lir.execution.routines import Exit, Routines, maths_function
from dragonet.lir.model import (
    ENTRY,
    MAIN,
    Branch,
    Call,
    Function,
    Jump,
    Program,
    Ret,
    Switch,
    TailCall,
    Terminator,
)
from dragonet.lir.verification.verifier import verify
from dragonet.text.errors import DragonetError
from dragonet.text.source import Span

STACK_SLOTS = 1 << 25
_CALL_SLOTS = 24  # what a call costs beside its frame, so that the stack's memory is bounded


def interpret(
    program: Program,
    stdin: BinaryIO | None = None,
    stdout: BinaryIO | None = None,
    stderr: TextIO | None = None,
) -> int:
    """Verify and run `program`, and return its exit status. The streams default to the process's.

    Raises `DragonetError` if the program has no `main`, or calls C other than the maths library.
    """
    verify(program)
    if MAIN not in program.functions:
        raise DragonetError(f"the program has no function '{MAIN}' to run", program.span)
    stdout = stdout or standard_output()
    procedures = link(program, Routines(stdin or getattr(sys.stdin, "buffer", BytesIO()), stdout))
    try:
        return int(execute(procedures[MAIN], [])) % 256
    except Exit as exit_:
        return exit_.status % 256
    except Panicked as panic:
        message, span = panic.message, panic.span
    except MemoryError:
        message, span = library.OUT_OF_MEMORY, None
    finally:
        stdout.flush()
    place = f"\n  at {span}" if span else ""
    print(f"panic: {message}{place}", file=stderr or sys.stderr, flush=True)
    return library.PANIC_STATUS


def standard_output() -> BinaryIO:
    sys.stdout.flush()  # what Python has printed comes first
    return getattr(sys.stdout, "buffer", None) or _DecodedOutput()


class _DecodedOutput(BytesIO):
    """For a standard output that takes only text, as a notebook's does."""

    def flush(self) -> None:
        sys.stdout.write(self.getvalue().decode(errors="replace"))
        self.seek(0)
        self.truncate()


def link(program: Program, routines: Routines) -> dict[str, Procedure]:
    """Give each function and extern its value, and return those of the functions."""
    statics = Statics(program)
    for name, signature in program.externs.items():
        if name in library.LIBRARY:
            statics.callees[name] = getattr(routines, name)
        elif signature is library.MATHS.get(name):
            statics.callees[name] = maths_function(name)
        else:
            statics.callees[name] = partial(_call_c, name, program.extern_spans.get(name))
    procedures = {name: Procedure(f, statics) for name, f in program.functions.items()}
    statics.callees.update(procedures)
    return procedures


def _call_c(name: str, span: Span | None, *arguments: object) -> NoReturn:
    remedy = "compile the program to native code, with the C file that defines it"
    raise DragonetError(f"the interpreter cannot call the C function '{name}'", span, remedy)


class _Segment:
    """Actions, and then `last`, whose operands are resolved to slots and segments."""

    __slots__ = (
        "actions",
        "arguments",
        "cases",
        "kind",
        "last",
        "next",
        "operand",
        "other",
        "target",
    )
    last: Call | Terminator
    kind: type  # of `last`
    operand: int  # the guard, the result, the callee or the message
    next: _Segment  # after a jump, a true guard or a call
    other: _Segment  # after a false guard, or by default
    cases: dict[int, _Segment]
    arguments: list[int]
    target: int | None

    def __init__(self) -> None:
        self.actions: list[Action] = []

    def end(self, last: Call | Terminator, actions: Actions, segments: dict[str, _Segment]) -> None:
        self.last, self.kind = last, type(last)
        match last:
            case Jump(label):
                self.next = segments[label]
            case Branch(guard, if_true, if_false):
                self.operand = actions.slot(guard)
                self.next, self.other = segments[if_true], segments[if_false]
            case Switch(value, cases, default):
                self.operand, self.other = actions.slot(value), segments[default]
                self.cases = {number: segments[label] for number, label in cases}
            case Ret(value) | model.PanicWith(value):
                self.operand = actions.slot(value or model.NULL)
            case TailCall(callee, arguments):
                self.operand = actions.slot(callee)
                self.arguments = [actions.slot(argument) for argument in arguments]
            case Call(target, callee, arguments):
                self.operand, self.next = actions.slot(callee), _Segment()
                self.arguments = [actions.slot(argument) for argument in arguments]
                self.target = None if target is None else actions.slot(target)


class Procedure:
    """A function of the program, as a value."""

    def __init__(self, function: Function, statics: Statics) -> None:
        self.function = function
        self.statics = statics
        self.entry: _Segment | None = None
        self.blank_locals: Frame = []  # a frame, after the parameters

    def decode(self) -> _Segment:
        actions = Actions(self.function, self.statics)
        segments = {label: _Segment() for label in self.function.blocks}
        for label, block in self.function.blocks.items():
            segment = segments[label]
            skipped = self.preset_constants(actions) if label == ENTRY else 0
            for instruction in block.instructions[skipped:]:
                if isinstance(instruction, Call):
                    segment.end(instruction, actions, segments)
                    segment = segment.next
                else:
                    segment.actions.append(actions.action(instruction))
            segment.end(block.terminator, actions, segments)
        self.blank_locals = actions.blank_frame[len(self.function.parameters) :]
        self.entry = segments[ENTRY]
        return self.entry

    def preset_constants(self, actions: Actions) -> int:
        """Put the constants that open the function into its blank frame, and count them."""
        blocks, parameters = self.function.blocks, self.function.parameters
        if any(ENTRY in block.successors() for block in blocks.values()):
            return 0
        count = 0
        for instruction in blocks[ENTRY].instructions:
            if not isinstance(instruction, model.Const) or instruction.target in parameters:
                break
            actions.action(instruction)(actions.blank_frame)
            count += 1
        return count


def execute(procedure: Procedure, arguments: list[Any]) -> Any:
    segment = procedure.entry or procedure.decode()
    frame = arguments + procedure.blank_locals
    callers: list[tuple[_Segment, Frame]] = []
    room = STACK_SLOTS
    while True:
        for action in segment.actions:
            action(frame)
        kind = segment.kind
        if kind is Branch:
            segment = segment.next if frame[segment.operand] else segment.other
            continue
        if kind is Jump:
            segment = segment.next
            continue
        if kind is Call or kind is TailCall:
            callee = frame[segment.operand]
            arguments = [*map(frame.__getitem__, segment.arguments)]
            if type(callee) is Procedure:
                if kind is Call:
                    callers.append((segment, frame))
                else:
                    room += len(frame) + _CALL_SLOTS
                segment = callee.entry or callee.decode()
                frame = arguments + callee.blank_locals
                room -= len(frame) + _CALL_SLOTS
                if room < 0:
                    raise Panicked(library.STACK_OVERFLOW, callee.function.span)
                continue
            if callee is None:
                raise Panicked(library.NIL_DEREFERENCE, segment.last.span)
            result = callee(*arguments)
        elif kind is Ret:
            result = frame[segment.operand]
        elif kind is Switch:
            segment = segment.cases.get(frame[segment.operand], segment.other)
            continue
        elif isinstance(segment.last, model.Panic):
            raise Panicked(segment.last.message, segment.last.span)
        else:
            message = frame[segment.operand] or b""
            raise Panicked(message.decode(errors="replace"), segment.last.span)
        if kind is not Call:
            if not callers:
                return result
            room += len(frame) + _CALL_SLOTS
            segment, frame = callers.pop()
        # The call that ends `segment` has given `result`.
        if segment.target is not None:
            frame[segment.target] = result
        segment = segment.next
