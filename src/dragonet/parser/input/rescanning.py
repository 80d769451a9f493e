"""What a hook reads under `%contextual`: tokens that are scanned for the parser as it then stands.

A hook may read a token and give the parser others first, as `Indenter` does. The token is then
scanned again, and is changed in place, so that the hook and the parser agree on what it is.
"""

from collections.abc import Iterator
from copy import copy

from dragonet.lexer.token import Token
from dragonet.parser.grammar_data import END
from dragonet.parser.input.machine import Machine, MachineScanner
from dragonet.parser.input.streams import Cursor, Lookahead, ScannerStream
from dragonet.parser.lr.tables.stacks import BOTTOM, Stack


class ContextReader:
    def __init__(self, stream: ScannerStream) -> None:
        self._stream = stream
        tables = stream.automaton.tables
        self._scanned_kinds = {tables.kind_names[kind] for kind in tables.kinds if kind >= 0}
        self._machine: Machine | None = None  # None while tokens are read for `_stack`
        self._stack: Stack = (0, BOTTOM)
        self._scanner: MachineScanner | None = None
        self._in_use: MachineScanner | None = None  # `_scanner`, while the cursors are stale
        self._last = Token("", "")
        self._before = self._after = stream.start  # the last token

    def scan_for_machine(self, machine: Machine) -> None:
        """From now on, scan for whatever stack `machine` has."""
        self._machine = machine
        self._scanner = self._scanner or machine.new_scanner(self._stream)

    def scan_for_stack(self, stack: Stack) -> None:
        """From now on, scan for this stack, which a repair may only be trying."""
        self._update_cursors()
        self._machine, self._stack = None, stack

    def origin(self, token: Token) -> Cursor | None:
        """The cursor before `token`, if it is the last that was read, and is unchanged."""
        if token is not self._last:
            return None
        self._update_cursors()
        return self._before if self._read(self._before).token == token else None

    def tokens(self) -> Iterator[Token]:
        while True:
            if self._machine and (scanner := self._scanner):
                scanner.seek(self._after)
                self._in_use, scan = scanner, scanner.scan
                while self._in_use and (token := scan()) is not None:
                    self._last = token
                    yield token
                self._update_cursors()
            ahead = self._read(self._after)
            if ahead.terminal == END:
                self._last = Token("", "")  # There is nothing to scan again.
                return
            # A copy, since it may be changed, and the stream remembers its tokens.
            self._last, self._before, self._after = copy(ahead.token), self._after, ahead.after
            yield self._last

    def watch(self, output: Iterator[Token]) -> Iterator[Token]:
        """The hook's output. The token that the hook holds back is kept up to date meanwhile."""
        passed = self._last  # The parser has had it, or something in its place.
        overtaken, first_end = None, 0  # a token that others went before, and where it ended then
        for token in output:
            last = self._last
            if token is last:
                if last is overtaken and last is not passed:
                    self._scan_again()
                passed = last
                yield token
            elif last is passed or not isinstance(token, Token):
                yield token
            elif token._source is last._source and token._end > last._start:
                passed = last
                if last is overtaken and token._end == first_end != last._end:
                    self._update_cursors()  # The hook made its token from the first scan.
                    self._after = first_end, self._after[1]
                yield token
            else:
                if last is not overtaken:
                    overtaken, first_end = last, last._end
                yield token
                # A token with no place may stand for the last one, and not before it.
                if token._source is last._source:
                    self._scan_again()

    def _scan_again(self) -> None:
        last = self._last
        if type(last) is not Token or not last.kind:
            return
        token = None
        if self._in_use:
            self._in_use.back()
            token = self._in_use.scan()
        if token is None:
            self._update_cursors()
            terminal, token, after = self._read(self._before)
            if terminal <= END:  # The hook has the token, so it stays as it is.
                self._after = last._end, self._after[1]
                return
            self._after = after
        if token._end != last._end or token._start != last._start:
            last.kind, last.text = token.kind, token.text
            last._start, last._end = token._start, token._end
        elif last.kind in self._scanned_kinds:  # Any other kind is the hook's own.
            last.kind = token.kind

    def _read(self, cursor: Cursor) -> Lookahead:
        return self._stream.read(cursor, self._machine.stack if self._machine else self._stack)

    def _update_cursors(self) -> None:
        if self._in_use:
            self._after = self._in_use.tell()
            self._in_use.back()
            self._before = self._in_use.tell()
            self._in_use = None
