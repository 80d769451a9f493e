"""The function builder's control flow: structured statements, and the labels under them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager

from dragonet.lir import model
from dragonet.lir.building.declarations import NO_RESULT, Value
from dragonet.lir.building.emitter import Emitter, Operand
from dragonet.lir.library import BYTES
from dragonet.lir.model import Block
from dragonet.lir.types import INT, VOID, abridged
from dragonet.text.errors import CompileError


class Control(Emitter):
    # Structured control flow

    def if_(self, guard: Operand) -> AbstractContextManager[None]:
        """What is emitted inside runs if `guard` is not 0."""
        self._value(guard, "if_", "guard", INT)
        return self._if(guard)

    @contextmanager
    def _if(self, guard: Operand) -> Iterator[None]:
        then, after = self.label("then"), self.label("after")
        self.branch(guard, then, after)
        self.place(then)
        yield
        self._last_if = self._label, after
        self.place(after)

    @contextmanager
    def else_(self) -> Iterator[None]:
        """The other arm of the `if_` that has just ended."""
        if self._last_if is None or self._last_if[1] != self._label or self._instructions:
            raise CompileError("else_() must come directly after an if_()", self._span)
        arm, end = self._last_if[0], self.label("end")
        if arm in self._reached:
            self._reached.add(end)
        blocks = self._function.blocks
        blocks[arm] = Block(blocks[arm].instructions, model.Jump(end, self._span))
        self._last_if = None
        yield
        self.place(end)

    @contextmanager
    def loop(self) -> Iterator[None]:
        """What is emitted inside repeats until a `break_` or a `break_unless`."""
        head, end = self.label("loop"), self.label("done")
        self._loops.append((head, end))
        self.place(head)
        yield
        self.continue_()
        self._loops.pop()
        self.place(end)

    def while_(self, guard: Callable[[], Operand]) -> AbstractContextManager[None]:
        """A loop. `guard` is called once, to emit the test at its head."""
        if not callable(guard):
            raise self._argument("while_", "guard").type_error("a function, as `lambda: x`", guard)
        return self._while(guard)

    @contextmanager
    def _while(self, guard: Callable[[], Operand]) -> Iterator[None]:
        with self.loop():
            self._value(test := guard(), "while_", "guard", INT)
            self.break_unless(test)
            yield

    def break_(self) -> None:
        """Leave the innermost loop."""
        _, end = self._innermost_loop()
        self.jump(end)

    def break_unless(self, guard: Operand) -> None:
        """Leave the innermost loop if `guard` is 0."""
        self._value(guard, "break_unless", "guard", INT)
        (_, end), body = self._innermost_loop(), self.label("body")
        self.branch(guard, body, end)
        self.place(body)

    def continue_(self) -> None:
        """Go back to the head of the innermost loop."""
        head, _ = self._innermost_loop()
        self.jump(head)

    def return_(self, value: Operand | None = None) -> None:
        """Leave the function with this result, or with none if it is `VOID`."""
        argument, result = self._argument("return_", "value"), self._function.result
        if result is VOID and (value is None or value is NO_RESULT):
            name = None
        elif value is None:
            raise argument.type_error(f"a result of type {abridged(result)}", value)
        else:
            name = self._value(value, "return_", "value", result).name
        self._terminate(model.Ret(name, self._span))

    def panic(self, message: str | Value) -> None:
        """Stop the program, with the current place and one line of text, or an array of bytes."""
        if isinstance(message, Value):
            text = self._value(message, "panic", "message", BYTES)
            self._terminate(model.PanicWith(text.name, self._span))
            return
        argument = self._argument("panic", "message")
        if not argument.text(message).isprintable():
            raise argument.error("it must be one line of printable text")
        self._terminate(model.Panic(message, self._span))

    def _innermost_loop(self) -> tuple[str, str]:
        if not self._loops:
            raise CompileError("there is no loop here to break or continue", self._span)
        return self._loops[-1]

    # Labels, for any other control flow

    def label(self, name: str = "block") -> str:
        """A new label, which `place` must put somewhere."""
        return self._name(self._argument("label", "name").hint(name))

    def place(self, label: str) -> None:
        """Start the block `label`. The code before it runs on into it."""
        argument = self._argument("place", "label")
        if argument.label(label) == self._label or label in self._function.blocks:
            raise argument.error(f"the label '{label}' is placed twice")
        self.jump(label)
        self._label = label

    def jump(self, label: str) -> None:
        """Go to a label."""
        self._terminate(model.Jump(self._argument("jump", "label").label(label), self._span))

    def branch(self, guard: Operand, if_true: str, if_false: str) -> None:
        """Go to `if_true` if `guard` is not 0, and else to `if_false`."""
        guard = self._value(guard, "branch", "guard", INT)
        self._argument("branch", "if_true").label(if_true)
        self._argument("branch", "if_false").label(if_false)
        self._terminate(model.Branch(guard.name, if_true, if_false, self._span))

    def switch(self, value: Operand, cases: Mapping[int, str], default: str) -> None:
        """Go to the label that `cases` has for the int `value`, and else to `default`."""
        value = self._value(value, "switch", "value", INT)
        argument = self._argument("switch", "cases")
        if not isinstance(cases, Mapping):
            raise argument.type_error("a mapping from ints to labels", cases)
        listed = tuple((argument.number(n), argument.label(label)) for n, label in cases.items())
        self._argument("switch", "default").label(default)
        self._terminate(model.Switch(value.name, listed, default, self._span))
