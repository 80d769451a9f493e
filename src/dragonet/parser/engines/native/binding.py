"""Hands tables to the C extension, and dresses its machine as a `parser.input.machine.Machine`.

Importing this module raises `ImportError` if the extension is missing or stale.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from functools import partial
from itertools import accumulate
from typing import Any

from dragonet.lexer.automata import matcher_of
from dragonet.lexer.scanner import Modes
from dragonet.lexer.token import Token
from dragonet.parser.engines.lr import LrMethod
from dragonet.parser.engines.native import _engine
from dragonet.parser.engines.native.extension import require_extension
from dragonet.parser.input.machine import Machine, MachineScanner
from dragonet.parser.input.streams import Cursor, ScannerStream
from dragonet.parser.lr.tables.stacks import BOTTOM, Stack
from dragonet.parser.tables import LrParserTables
from dragonet.parser.trees.actions import NEXT_CHILD, SPAN, find_action, find_converters
from dragonet.parser.trees.tree import Tree
from dragonet.text.source import Source

_MAX_TEXT = 2**31 - 1

require_extension()

# Trees may now be packed, so `children` needs the getter that unpacks them.
_plain = vars(Tree)["children"]
Tree.children = property(_engine.children, _plain.fset, doc=_plain.__doc__)  # type: ignore

_NONE = -1
_WHOLE_NODE = -3  # as in actions.c
_SCANNER_TABLES = "bounds classes transitions accepts starts kinds changes targets"
_LR_TABLES = "left length action_base goto_base default_action default_goto check entry"


class NativeMethod(LrMethod):
    """The tables of one grammar in C. Rules and the names of children are numbers there."""

    engine = "native"

    def __init__(self, tables: LrParserTables) -> None:
        super().__init__(tables)
        grammar, scanner = tables.grammar, tables.scanner
        nodes = (p.node for p in grammar.productions if p.node is not None)
        self._rules = tuple(dict.fromkeys(nodes))
        self._fields = tuple(dict(grammar.fields.get(rule, {})) for rule in self._rules)
        self._names = _numbered([name for fields in self._fields for name in fields])
        arrays: dict[str, Any] = {n: list(getattr(scanner, n)) for n in _SCANNER_TABLES.split()}
        if scanner.patterns:
            from dragonet.parser.engines.native.matching import native_matcher

            arrays["matcher"] = native_matcher(matcher_of(scanner))
        arrays |= {name: list(getattr(tables.lr, name)) for name in _LR_TABLES.split()}
        self.program = _engine.Program(
            {**arrays, **self._shapes(), "context": list(tables.contexts)},
            scanner.class_count,
            len(scanner.mode_names),
            tuple(grammar.kinds),
            self._rules,
            self._fields,
            tuple(self._names),
        )

    def _shapes(self) -> dict[str, Sequence[int]]:
        productions, nodes = self.tables.grammar.productions, _numbered(self._rules)
        return {
            "node": [nodes.get(p.node or "", _NONE) for p in productions],
            "collapses": [p.collapses for p in productions],
            "first_child": [0, *accumulate(len(p.positions) for p in productions)],
            "child_position": [position for p in productions for position in p.positions],
            "child_name": [self._names.get(n or "", _NONE) for p in productions for n in p.names],
        }

    def new_scanner(self, source: Source) -> _engine.Scanner | None:
        """None where only Python can scan: C knows neither lex's `^` nor its `r/s`."""
        if self.scanner.line_starts or self.scanner.heads or len(source.text) > _MAX_TEXT:
            return None
        return _engine.Scanner(self.program, source, source.text)

    def scan_fast(self, source: Source) -> Generator[Token, None, Cursor]:
        if (scanner := self.new_scanner(source)) is None:
            return ScannerStream.start
        yield from scanner
        offset, modes = scanner.tell()
        return offset, _linked(modes)

    def new_machine(self, source: Source, start: str, actions: object) -> Machine:
        if len(source.text) > _MAX_TEXT:
            return super().new_machine(source, start, actions)
        return _NativeMachine(self, source, start, actions)

    def action(self, actions: object, node: int) -> tuple[Any, ...] | None:
        """The action for a node, with its plan in the numbers that actions.c reads."""
        fields = self._fields[node]
        action = find_action(actions, self._rules[node], fields)
        if action is None:
            return None
        function, plan = action
        if plan.spare_names:  # Which of them go by keyword differs from node to node.
            return action.call_on, [_WHOLE_NODE], False, ()
        codes = {NEXT_CHILD: -1, SPAN: -2}
        codes |= {name: 2 * self._names[name] + is_list for name, is_list in fields.items()}
        arguments = [codes[wanted] for wanted in plan.arguments]
        return function, arguments, plan.rest, plan.keywords


class _NativeMachine:
    def __init__(self, method: NativeMethod, source: Source, start: str, actions: object) -> None:
        self._machine = _engine.Machine(
            method.program,
            source,
            source.text,
            method.tables.start_state(start),
            None if actions is None else partial(method.action, actions),
            find_converters(actions, method.grammar.kinds),
        )
        self.discard, self.result = self._machine.discard, self._machine.result
        self._stacks = [BOTTOM]  # for each height, as `stack` last saw it
        self._scanner = method.new_scanner(source)
        # With a hook these are called for each token, so no Python stands between.
        self.push, self.reduce_by_default = self._machine.push, self._machine.reduce_by_default

    @property
    def end(self) -> int:
        return self._machine.end

    @property
    def stack(self) -> Stack:
        unchanged, states = self._machine.changed_states()
        del self._stacks[unchanged + 1 :]
        for state in states:
            self._stacks.append((state, self._stacks[-1]))
        return self._stacks[-1]

    def new_scanner(self, stream: ScannerStream) -> MachineScanner | None:
        return _NativeScanner(self._machine, self._scanner) if self._scanner else None

    def parse_fast(self, stream: ScannerStream, cursor: Cursor) -> Cursor:
        if self._scanner is None:
            return cursor
        offset, modes = cursor
        before = _flat(modes)
        self._scanner.seek(offset, before)
        while self._machine.parse_fast(self._scanner):
            pass  # Here Python sees Ctrl-C, and lets other threads run.
        offset, after = self._scanner.tell()
        return offset, (modes if after == before else _linked(after))


class _NativeScanner:
    def __init__(self, machine: _engine.Machine, scanner: _engine.Scanner) -> None:
        self._scanner = scanner
        self.scan, self.back = partial(machine.scan, scanner), scanner.back

    def seek(self, cursor: Cursor) -> None:
        self._scanner.seek(cursor[0], _flat(cursor[1]))

    def tell(self) -> Cursor:
        offset, modes = self._scanner.tell()
        return offset, _linked(modes)


def _numbered(names: Sequence[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names))}


def _flat(modes: Modes | None) -> _engine.FlatModes:
    flat = []
    while modes is not None:
        flat.append((modes.mode, modes.start, modes.end))
        modes = modes.below
    return tuple(reversed(flat))


def _linked(flat: _engine.FlatModes) -> Modes:
    modes = Modes(flat[0][0], None, *flat[0][1:])
    for mode, start, end in flat[1:]:
        modes = Modes(mode, modes, start, end)
    return modes
