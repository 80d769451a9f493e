"""The function builder's variants, and the `match` statement over them and over ints."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, TypeAlias

from dragonet.lir.building.arguments import Argument
from dragonet.lir.building.control import Control
from dragonet.lir.building.declarations import NULL, Value, Variant
from dragonet.lir.building.emitter import Operand
from dragonet.lir.building.heap import Heap
from dragonet.lir.building.numbers import Numbers
from dragonet.lir.library import FAILED_CAST
from dragonet.lir.types import ANY, INT, Pointer, Struct
from dragonet.text.errors import CompileError

Case: TypeAlias = Callable[..., AbstractContextManager[Value]]

_DEFAULT = None  # among the keys of a match


class Matching(Numbers, Heap, Control):
    def new_case(self, variant: Variant, case: str, /, **fields: Operand) -> Value:
        """A value of `variant`, with every field of this case given by name."""
        self._variant(variant, "new_case")
        struct = variant.cases[_case_name(variant, case, self._argument("new_case", "case"))]
        declared = self._fields[struct] if struct else {}
        if fields.keys() != declared.keys():
            has, given = (", ".join(names) or "none" for names in (declared, fields))
            problem = f"the fields of '{case}' are {has}, but those given are {given}"
            raise self._argument("new_case", "fields").error(problem)
        for name, operand in fields.items():
            self._value(operand, "new_case", name, declared[name][1])
        if struct is None:
            return self.to_any(NULL)
        new = self.new(struct) if fields else self._singleton(struct)
        for name, operand in fields.items():
            self.set_field(new, name, operand)
        return self.to_any(new)

    def _singleton(self, struct: Struct) -> Value:
        """The one object of a struct, which a global holds from its first use on."""
        singletons = self._declarations.singletons
        if struct not in singletons:
            singletons[struct] = self._declarations.add_global(struct.name, Pointer(struct))
        object_ = self.get_global(singletons[struct])
        with self.if_(self.binary("==", object_, NULL)):
            self.assign(object_, self.new(struct))
            self.set_global(singletons[struct], object_)
        self._last_if = None
        return object_

    def match(self, value: Operand, variant: Variant | None = None) -> AbstractContextManager[Case]:
        """Choose by an int, or by the case of a variant. It gives a function `case`.

        Each `with case(key, ...):` inside is an arm, and `with case():` the default. The arm of a
        single case of a variant gives a pointer to its fields. No arm runs on into the next.
        """
        if variant is not None:
            self._variant(variant, "match")
        return self._match(self._value(value, "match", "value", ANY if variant else INT), variant)

    @contextmanager
    def _match(self, value: Value, variant: Variant | None) -> Iterator[Case]:
        """The tests are emitted after the arms, when all of them are known, but run before them."""
        tests, end = self.label("match"), self.label("end")
        arms: dict[Any, str] = {}
        self.jump(tests)
        between_arms = self._label

        def require_no_code() -> None:
            if self._label != between_arms or self._instructions:
                problem = "all code inside a match() must be in a `with case(...)`, and only there"
                raise CompileError(problem, self._span)

        @contextmanager
        def case(*keys: int | str) -> Iterator[Value]:
            nonlocal between_arms
            listed = self._keys(keys, variant, arms)
            require_no_code()
            label = self.label("case")
            arms.update(dict.fromkeys(listed, label))
            if tests in self._reached:
                self._reached.add(label)
            self.place(label)
            struct = variant.cases[listed[0]] if variant and len(keys) == 1 else None
            yield self.cast(value, Pointer(struct)) if struct else value
            self.jump(end)
            between_arms = self._label

        yield case
        require_no_code()
        default = arms.pop(_DEFAULT, None)
        self.place(tests)
        if variant:
            self._test_cases(value, variant, arms, default)
        else:
            self.switch(value, arms, default or end)
        self.place(end)

    def _keys(
        self, keys: tuple[object, ...], variant: Variant | None, arms: dict[Any, str]
    ) -> list[Any]:
        argument = self._argument("case", "keys")
        listed: list[Any] = [
            _case_name(variant, key, argument) if variant else argument.number(key) for key in keys
        ] or [_DEFAULT]
        for key in listed:
            if key in arms:
                what = "a default" if key is _DEFAULT else f"the case {key!r}"
                raise argument.error(f"this match already has {what}")
        return listed

    def _test_cases(
        self, value: Value, variant: Variant, arms: dict[str, str], default: str | None
    ) -> None:
        if default is None and (missing := [name for name in variant.cases if name not in arms]):
            problem = f"this match of '{variant.name}' has no default, and no arm for"
            raise CompileError(f"{problem} {', '.join(map(repr, missing))}", self._span)
        # Nil comes first, as each test of a type has to rule it out.
        for name in sorted(arms, key=lambda name: variant.cases[name] is not None):
            struct, otherwise = variant.cases[name], self.label("otherwise")
            test = (
                self.is_type(value, Pointer(struct)) if struct else self.binary("==", value, NULL)
            )
            self.branch(test, arms[name], otherwise)
            self.place(otherwise)
        if default is None:
            self.panic(FAILED_CAST)
        else:
            self.jump(default)

    def _variant(self, variant: Variant, method: str) -> None:
        self._argument(method, "variant").variant(variant, self._declarations)


def _case_name(variant: Variant, name: object, argument: Argument) -> str:
    if (case := argument.text(name)) not in variant.cases:
        known = ", ".join(variant.cases) or "none"
        raise argument.error(f"'{variant.name}' has no case '{case}'; it has {known}")
    return case
