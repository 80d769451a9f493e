"""How soon the language server reports on an edit, against `gcc -O0` on the same program in C."""

import json
import subprocess
import time
from pathlib import Path
from typing import Any

from benchmarks.measure import DRAGONET, ratio, run, scratch, show
from benchmarks.twins import PROGRAMS, large_program

LINES = 2000
ROUNDS = 5


class Editor:
    """The least that a client must do to have one file checked."""

    def __init__(self, path: Path) -> None:
        self.uri, self.version = path.as_uri(), 0
        pipe = subprocess.PIPE
        self.server = subprocess.Popen([DRAGONET, "lsp"], stdin=pipe, stdout=pipe)
        self.send("initialize", {"capabilities": {}, "processId": None}, id=1)
        self.receive()
        self.send("initialized", {})

    def send(self, method: str, params: object, **request: int) -> None:
        body = json.dumps(
            {"jsonrpc": "2.0", "method": method, "params": params, **request}
        ).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> Any:
        headers = dict(line.split(b": ") for line in iter(self.server.stdout.readline, b"\r\n"))
        return json.loads(self.server.stdout.read(int(headers[b"Content-Length"])))

    def seconds_to_diagnose(self, text: str, errors: int) -> float:
        self.version += 1
        document = {"uri": self.uri, "version": self.version}
        start = time.perf_counter()
        if self.version == 1:
            opened = {**document, "languageId": "cflat", "text": text}
            self.send("textDocument/didOpen", {"textDocument": opened})
        else:
            changed = {"textDocument": document, "contentChanges": [{"text": text}]}
            self.send("textDocument/didChange", changed)
        diagnostics = self.receive()["params"]["diagnostics"]
        assert len(diagnostics) == errors, diagnostics
        return time.perf_counter() - start

    def close(self) -> None:
        self.send("shutdown", None, id=2)
        self.send("exit", None)
        self.server.communicate()
        assert self.server.returncode == 0


def main() -> None:
    ours, twin = large_program(LINES)
    text = ours.read_text()
    middle = text.index("  return ", len(text) // 2)
    edits = {
        "a valid file": (text, 0),
        "a misspelt name": (f"{text[:middle]}print_nun(1);{text[middle:]}", 1),
        "a syntax error": (f"{text[:middle]}print_num(1 + ;{text[middle:]}", 1),
    }
    gcc = ["gcc", "-O0", f"-I{PROGRAMS}", "-c", twin, "-o", scratch() / "twin.o"]
    turns = []
    for _ in range(ROUNDS):
        editor = Editor(ours)
        turn = {"opening the first file": editor.seconds_to_diagnose(text, 0)}
        turn |= {f"an edit: {name}": editor.seconds_to_diagnose(*edits[name]) for name in edits}
        editor.close()
        turns.append({**turn, "gcc -O0 -c": run(gcc).seconds})
    best = {name: min(turn[name] for turn in turns) for name in turns[0]}
    show(
        f"Diagnostics for {text.count(chr(10)):,} lines of cflat",
        ("after", "ms", "to gcc -O0 -c"),
        ((name, f"{1000 * s:.0f}", ratio(s, best["gcc -O0 -c"])) for name, s in best.items()),
    )


if __name__ == "__main__":
    main()
