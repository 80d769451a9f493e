"""A bounded run of a program, and the collections in its trace (`runtime/c/copying_trace.h`)."""

import os
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from threading import Timer
from typing import NamedTuple

MAX_COLLECTIONS = 20
MAX_SECONDS = 3
_MAX_TRACE_LINES = 300_000

_SETTINGS = ("CFLAT_GC_LOG", "DRAGONET_GC_STRESS", "DRAGONET_GC_STATS")


class Reference(NamedTuple):
    address: int  # 0 is nil
    text: bytes | None  # the first bytes of the target, if that is an array of them


class Object(NamedTuple):
    address: int
    kind: str  # record, array or bytes
    values: list[int | Reference]
    position: str  # of its allocation


class Root(NamedTuple):
    slot: int
    value: Reference


class Forward(NamedTuple):
    slot: int
    old: int
    new: int


class Scan(NamedTuple):
    address: int


@dataclass
class Collection:
    wanted: int
    objects: list[Object] = field(default_factory=list)
    frames: list[list[Root]] = field(default_factory=list)
    events: list[Forward | Scan] = field(default_factory=list)


@dataclass
class Run:
    heap_words: int
    collections: list[Collection] = field(default_factory=list)
    panic: str = ""
    is_cut: bool = False  # it was stopped before its end

    @property
    def is_out_of_memory(self) -> bool:
        return self.panic == "out of memory"


def traced_run(executable: str, heap_words: int, stdin: bytes) -> Run:
    """The program's output is thrown away."""
    environment = {name: value for name, value in os.environ.items() if name not in _SETTINGS}
    environment |= {"CFLAT_HEAP_WORDS": str(heap_words), "DRAGONET_GC_TRACE": "1"}
    run = Run(heap_words)
    with tempfile.TemporaryFile() as given:
        given.write(stdin)
        given.seek(0)
        with subprocess.Popen(
            [executable],
            stdin=given,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env=environment,
        ) as process:
            assert process.stderr
            timer = Timer(MAX_SECONDS, process.kill)
            timer.start()
            try:
                _read(islice(process.stderr, _MAX_TRACE_LINES), run)
                run.is_cut = bool(process.stderr.read(1)) or process.wait() < 0
            finally:
                timer.cancel()
                process.kill()
    return run


def _read(lines: Iterable[bytes], run: Run) -> None:
    positions: dict[int, str] = {}
    collection = Collection(0)
    for line in lines:
        if not line.endswith(b"\n"):  # the program was stopped as it wrote
            return
        match line.decode(errors="replace").split():
            case ["new", address, *position]:
                positions[int(address)] = position[-1] if position else ""
            case ["collect", _] if len(run.collections) == MAX_COLLECTIONS:
                return
            case ["collect", wanted]:
                collection = Collection(int(wanted))
            case ["object", address, kind, *words]:
                values = [_reference(word) if word[0] == "@" else int(word) for word in words]
                found = Object(int(address), kind, values, positions.get(int(address), ""))
                collection.objects.append(found)
            case ["frame"]:
                collection.frames.append([])
            case ["root", slot, value]:
                collection.frames[-1].append(Root(int(slot), _reference(value)))
            case ["forward", slot, old, new]:
                collection.events.append(Forward(int(slot), int(old), int(new)))
                positions[int(new)] = positions.get(int(old), "")
            case ["scan", address]:
                collection.events.append(Scan(int(address)))
            case ["end"]:
                run.collections.append(collection)
            case ["panic:", *words]:
                run.panic = " ".join(words)


def _reference(word: str) -> Reference:
    address, has_text, digits = word[1:].partition("=")
    return Reference(int(address), bytes.fromhex(digits) if has_text else None)
