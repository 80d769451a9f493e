"""The collections of a run as steps of Cheney's algorithm, in a heap small enough to collect.

Addresses count words from the start of a space, and are those of an object's header. A pointer
knows the step at which it is updated, and an object the step at which it is copied, so that the
page can show the heap at any step.
"""

import os
from itertools import accumulate
from tempfile import TemporaryDirectory

from dragonet.driver.linking import NAME_A_FILE
from dragonet.driver.native import write_executable
from dragonet.driver.options import Options
from dragonet.explorer import heap_trace as trace
from dragonet.explorer.data import Data, shown
from dragonet.explorer.heap_names import Names
from dragonet.lir.model import Program
from dragonet.optimizer.ir.layout import WORD
from dragonet.text.diagnostics import Note
from dragonet.text.errors import CompileError, DragonetError

MAX_HEAP_WORDS = 4096

_FIRST_HEAP_WORDS = 32


def heap_data(program: Program, heap_words: int | None, stdin: bytes) -> Data:
    names = Names(program)
    with TemporaryDirectory(prefix="dragonet-") as folder:
        executable = os.path.join(folder, "program")
        _build(names.program, executable)
        if heap_words:
            run = trace.traced_run(executable, heap_words, stdin)
        else:
            run = _run_that_collects(executable, stdin)
    return {
        "words": run.heap_words,
        "ending": _ending(run),
        "collections": [_Replay(each, names).data() for each in run.collections],
    }


def _build(program: Program, executable: str) -> None:
    try:
        write_executable(program, executable, Options(level=0))
    except CompileError as error:
        if not any(NAME_A_FILE in diagnostic.notes for diagnostic in error.diagnostics):
            raise
        note = Note("--heap links no C or object file; leave it out to see the other stages")
        raise CompileError(d._replace(notes=(note,)) for d in error.diagnostics) from None


def _run_that_collects(executable: str, stdin: bytes) -> trace.Run:
    """One that collects and does not run out of memory, or failing that, the last that collects.

    The heap doubles until the program fits, and is then bisected if it is too large to collect.
    """
    too_small, too_large, size = 0, MAX_HEAP_WORDS + 2, _FIRST_HEAP_WORDS
    collecting = None
    while too_small < size < too_large:
        run = trace.traced_run(executable, size, stdin)
        if any(collection.objects for collection in run.collections):
            collecting = run
        if run.is_out_of_memory:
            too_small = size
        elif run is collecting or run.is_cut:
            break
        else:
            too_large = size
        middle = (too_small + too_large) // 4 * 2  # even, for two spaces
        size = 2 * size if too_large > MAX_HEAP_WORDS else middle
    if not collecting and run.is_out_of_memory and too_small == MAX_HEAP_WORDS:
        raise DragonetError(
            f"the program's first object does not fit in a heap of {MAX_HEAP_WORDS:,} words",
            None,
            "--heap shows every word, so it needs a program with little data",
        )
    return collecting or run


def _ending(run: trace.Run) -> str:
    if run.panic:
        return f"The run ended in a panic: {run.panic}."
    if run.is_cut and len(run.collections) == trace.MAX_COLLECTIONS:
        return f"These are its first {trace.MAX_COLLECTIONS} collections."
    if run.is_cut:
        return f"The run was stopped: it may take {trace.MAX_SECONDS} s, and its trace is bounded."
    return "The program ran to its end."


class _Replay:
    def __init__(self, collection: trace.Collection, names: Names) -> None:
        self._collection = collection
        self._names = names
        objects = collection.objects
        self._numbers = {found.address: number for number, found in enumerate(objects)}
        # By its address: what a root or a field of a copy is called, and its pointer.
        self._slots: dict[int, tuple[str, Data]] = {}
        *starts, self._used = accumulate((1 + len(found.values) for found in objects), initial=0)
        self._objects = list(map(self._object, objects, starts))
        self._copies: dict[int, Data] = {}
        self._steps: list[Data] = []
        self._scan = self._free = 0

    def data(self) -> Data:
        frames = self._frames()
        wanted = self._collection.wanted
        self._add_step(f"From-space holds {self._used} words, and has no room for {wanted} more.")
        for event in self._collection.events:
            if isinstance(event, trace.Scan):
                self._scan_object(self._copies[event.address])
            else:
                self._forward(event)
        self._scan = self._free
        self._add_step(
            f"Scan has reached free: {self._free} words are live, and "
            f"{self._used - self._free} were garbage. The spaces change roles."
        )
        return {"frames": frames, "objects": self._objects, "steps": self._steps}

    def _object(self, found: trace.Object, start: int) -> Data:
        type_, fields, line = self._names.describe(found)
        values = [self._value(value) for value in found.values]
        if found.kind == "bytes":
            words = (value for value in found.values if isinstance(value, int))
            pieces = (word.to_bytes(WORD, "little", signed=True) for word in words)
            values = [{"text": _quoted(piece.rstrip(b"\0"))} for piece in pieces]
        named = [{"name": shown(name), **value} for name, value in zip(fields, values, strict=True)]
        return {"type": shown(type_), "line": line, "from": start, "fields": named}

    def _value(self, value: int | trace.Reference) -> Data:
        if isinstance(value, int):
            return {"text": str(value)}
        if value.address in self._numbers:
            return {"target": self._numbers[value.address]}
        return {"text": "nil" if value.text is None else _quoted(value.text)}

    def _frames(self) -> list[Data]:
        """Only the roots that point into the heap, and only the frames that have some."""
        frames = []
        for roots in self._collection.frames:
            function, names = self._names.frame(roots)
            pointers = []
            for name, (slot, value) in zip(names, roots, strict=True):
                if value.address in self._numbers:
                    pointers.append({"name": shown(name), **self._value(value)})
                    self._slots[slot] = f"The root {shown(name)} of {function}", pointers[-1]
            if pointers:
                frames.append({"function": function, "roots": pointers})
        return frames

    def _forward(self, event: trace.Forward) -> None:
        subject, pointer = self._slots[event.slot]
        target = self._objects[self._numbers[event.old]]
        pointer["updated"] = len(self._steps)
        if "to" in target:
            outcome = f"It has been copied: take its forwarding address, {target['to']}."
        else:
            self._copy(target, event.new)
            outcome = f"Copy it to {target['to']}, and leave a forwarding address."
        told = f"{subject} points at the {target['type']} at {target['from']}. {outcome}"
        self._add_step(told, target["line"])

    def _copy(self, target: Data, address: int) -> None:
        target |= {"to": self._free, "copied": len(self._steps)}
        self._copies[address] = target
        self._free += 1 + len(target["fields"])
        for number, field in enumerate(target["fields"]):
            noun = "element" if field["name"].startswith("[") else "field"
            self._slots[address + WORD * number] = f"The {noun} {field['name']}", field

    def _scan_object(self, copy: Data) -> None:
        self._scan = copy["to"]
        has_pointers = any("target" in field for field in copy["fields"])
        more = "" if has_pointers else " It points at nothing in the heap."
        self._add_step(f"Scan the {copy['type']} at {copy['to']} in to-space.{more}", copy["line"])

    def _add_step(self, text: str, line: int = 0) -> None:
        self._steps.append({"text": text, "scan": self._scan, "free": self._free, "line": line})


def _quoted(content: bytes) -> str:
    return repr(content)[1:]
