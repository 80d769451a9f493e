"""A program in one of the forms that Dragonet reads, taken as far towards LIR as is asked."""

from __future__ import annotations

import os
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from dragonet.languages.limits import require_within_limits
from dragonet.text.errors import DragonetError
from dragonet.text.source import Source

if TYPE_CHECKING:
    from dragonet.lir.model import Program
    from dragonet.text.diagnostics import Diagnostic


class _Form(NamedTuple):
    module: str
    reader: str
    is_lir: bool = False


# A language's `frontend` module has `tokens`, `parse`, `to_json`, `to_source`, `check` and `lower`.
FORMS = {
    "cb": _Form("dragonet.languages.cflat.frontend", "parse"),
    "astj": _Form("dragonet.languages.cflat.frontend", "read_json"),
    "tig": _Form("dragonet.languages.tiger.frontend", "parse"),
    "lir": _Form("dragonet.lir.notations.reader", "read_text", is_lir=True),
    "lirj": _Form("dragonet.lir.notations.json_form", "read_json", is_lir=True),
}

_OTHER_READERS = {
    **dict.fromkeys(("ebnf", "bnf", "y", "mly"), "`dragonet grammar` checks a grammar"),
    **dict.fromkeys(("l", "mll"), "`dragonet lex` checks token rules"),
}


class Unit:
    def __init__(self, source: Source, form: str) -> None:
        self.source = source
        self.form = form

    @staticmethod
    def read(path: str, form: str | None = None) -> Unit:
        """The file at `path`, in the form that its ending names. Standard input is cflat."""
        source = Source.read(path)
        form = form or ("cb" if path == "-" else os.path.splitext(path)[1][1:].lower())
        if form not in FORMS:
            endings = ", ".join(f".{name}" for name in FORMS)
            message = f"cannot tell the language of {path}: expected one of {endings}"
            raise DragonetError(message, None, _OTHER_READERS.get(form, "--as names the form"))
        require_within_limits(source, form)
        return Unit(source, form)

    def program(self, warn: Callable[[list[Diagnostic]], None] | None = None) -> Program:
        """The program as LIR that is safe to compile. Raises `DragonetError` if it is wrong.

        `warn` is given the warnings about a program that is right.
        """
        contents = self._contents()
        if not FORMS[self.form].is_lir:
            program: Program = self._function("lower", "LIR")(contents)
        else:
            from dragonet.lir.verification.verifier import verify

            verify(program := contents)
        if warn:
            warn(self._warnings(contents))
        return program

    def diagnostics(self) -> list[Diagnostic]:
        """The errors, and then the warnings."""
        found: list[Diagnostic] = []
        try:
            if FORMS[self.form].is_lir:
                self.program(found.extend)
                return found
            tree = self._contents()
            return [*self._function("check", "syntax tree")(tree), *self._warnings(tree)]
        except DragonetError as error:
            return list(error.diagnostics)

    def tokens(self) -> str:
        if FORMS[self.form].reader != "parse":
            raise self._lacks("tokens")
        return str(self._function("tokens", "tokens")(self.source))

    def tree_as_json(self) -> str:
        return str(self._of_tree("to_json", "syntax tree"))

    def tree_as_source(self) -> str:
        return str(self._of_tree("to_source", "syntax tree"))

    def verdict(self) -> str:
        return str(self._of_tree("verdict", "cflat syntax tree"))

    def frames(self) -> str:
        return str(self._of_tree("frames", "nested functions, and so no static links"))

    def lir_as_text(self) -> str:
        from dragonet.lir.notations.printer import to_text

        return to_text(self.program())

    def lir_as_json(self) -> str:
        from dragonet.lir.notations.json_form import to_json

        return to_json(self.program())

    def _contents(self) -> Any:
        return self._function(FORMS[self.form].reader, "reader")(self.source)

    def _warnings(self, contents: Any) -> list[Diagnostic]:
        if not FORMS[self.form].is_lir:
            warnings = getattr(import_module(FORMS[self.form].module), "warnings", None)
            return list(warnings(contents)) if warnings else []
        from dragonet.languages.c_library import narrow_result

        return [
            warning
            for name, signature in contents.externs.items()
            for warning in narrow_result(name, signature, contents.extern_spans.get(name))
        ]

    def _of_tree(self, name: str, subject: str) -> Any:
        if FORMS[self.form].is_lir:
            raise self._lacks(subject)
        return self._function(name, subject)(self._contents())

    def _function(self, name: str, subject: str) -> Any:
        function = getattr(import_module(FORMS[self.form].module), name, None)
        if function is None:
            raise self._lacks(subject)
        return function

    def _lacks(self, subject: str) -> DragonetError:
        return DragonetError(f"{self.source.name}: a .{self.form} file has no {subject}")
