"""`Parser`: chooses the notation, the method and the engine for a grammar."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Sequence
from types import ModuleType
from typing import TYPE_CHECKING, Any, Unpack, overload

from dragonet.lexer.token import Token
from dragonet.parser.engines.lr import LrMethod
from dragonet.parser.engines.native.extension import find_extension, require_extension
from dragonet.parser.input.streams import Hook
from dragonet.parser.interface import BaseParser, Method, Options
from dragonet.parser.loading import load_tables
from dragonet.parser.methods import GENERAL_METHODS, LR_METHODS, METHODS, algorithm_of
from dragonet.parser.specification import Specification
from dragonet.parser.tables import LrParserTables
from dragonet.parser.trees.tree import Tree
from dragonet.text.errors import GrammarError
from dragonet.text.notations import notations_with
from dragonet.text.source import Input, Source, as_source

if TYPE_CHECKING:
    from dragonet.parser.engines.general import Trees


class Parser(BaseParser):
    """A parser for a grammar. It never changes, so threads may share it.

    Raises `GrammarError` if the grammar is wrong, or has conflicts that it does not declare.

    `method` is ll1, lr0, slr, lalr, ielr, lr1, glr, earley or cyk.
    `notation` is ebnf, bnf, y, mly or lark. `start` has the start rules of a Lark grammar.
    `lexer` has the tokens of a yacc grammar. `engine` is native or python; by default it is
    native where it can be. `progress` is told what a long build is doing.
    """

    def __init__(
        self,
        grammar: Input,
        method: str = "lalr",
        *,
        notation: str | None = None,
        lexer: Input | None = None,
        start: str | Sequence[str] = (),
        engine: str | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> None:
        check_choice(method, "a method", METHODS)
        if engine is not None:
            check_choice(engine, "an engine", ("native", "python"))
        grammar = grammar_source(grammar, notation)
        lexer = None if lexer is None else as_source(lexer, "<lexer>")
        starts = (start,) if isinstance(start, str) else tuple(dict.fromkeys(start))
        self._specification = Specification(grammar, notation, method, lexer, starts)
        self._chosen_engine = engine
        super().__init__(_prepare(self._specification, engine, progress or (lambda message: None)))

    @classmethod
    def from_file(
        cls,
        path: str | os.PathLike[str],
        method: str = "lalr",
        *,
        notation: str | None = None,
        lexer: str | os.PathLike[str] | None = None,
        start: str | Sequence[str] = (),
        engine: str | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> Parser:
        """Read the grammar, and the lexer if there is one. Their endings say their notations."""
        grammar, rules = Source.read(path), None if lexer is None else Source.read(lexer)
        return cls(
            grammar,
            method,
            notation=notation,
            lexer=rules,
            start=start,
            engine=engine,
            progress=progress,
        )

    @property
    def method(self) -> str:
        """The name of the method of parsing."""
        return self._specification.method

    @property
    def engine(self) -> str:
        """`native` if the C extension runs this parser, or else `python`."""
        return getattr(self._method, "engine", "python")

    @overload
    def forest(
        self, text: Input, *, actions: None = None, **rest: Unpack[Options]
    ) -> Trees[Tree | Token]: ...

    @overload
    def forest(self, text: Input, *, actions: object, **rest: Unpack[Options]) -> Trees[Any]: ...

    def forest(
        self,
        text: Input,
        *,
        actions: object = None,
        start: str | None = None,
        hook: Hook | None = None,
    ) -> Trees[Any]:
        """All the trees of `text`, to count or to iterate over. For glr, earley and cyk."""
        from dragonet.parser.engines.general import GeneralMethod

        if not isinstance(self._method, GeneralMethod):
            raise ValueError(f"a forest needs the method glr, earley or cyk, not {self.method}")
        self._check_names(actions)
        return self._method.trees(self._stream(text, hook), self._start(start), actions)

    def __repr__(self) -> str:
        name = self._specification.grammar.name
        return f"<Parser of {name}: {self.method}, {self.engine} engine>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (self._specification, self._chosen_engine)


def check_choice(name: str, what: str, choices: Collection[str]) -> None:
    if name not in choices:
        raise ValueError(f"{name!r} is not {what}; they are {', '.join(choices)}")


def grammar_source(grammar: Input, notation: str | None) -> Source:
    """The grammar that a user has passed, once the arguments are checked."""
    notations = notations_with("reader")
    if notation is not None:
        check_choice(notation, "a notation", notations)
    advice = "`from_file(path)` reads a file"
    if isinstance(grammar, os.PathLike):
        raise TypeError(f"a grammar is a text, not a {type(grammar).__name__}; {advice}")
    if not isinstance(grammar, str):
        return as_source(grammar)
    if grammar.rpartition(".")[2] in notations and re.fullmatch(r"[^\n=;>→]+\.\w+", grammar):
        raise GrammarError(f"{grammar!r} is a path, and not the text of a grammar", None, advice)
    return Source(grammar, "<grammar>")


def _rebuild(specification: Specification, engine: str | None) -> Parser:
    grammar, notation, method, lexer, starts = specification
    return Parser(grammar, method, notation=notation, lexer=lexer, start=starts, engine=engine)


def _prepare(
    specification: Specification, engine: str | None, progress: Callable[[str], None]
) -> Method:
    if specification.method in LR_METHODS:
        return _lr_method(load_tables(specification, progress), engine)
    has_native = specification.method in ("glr", "earley")
    if engine == "native" and not has_native:
        methods = "LR methods, glr and earley"
        raise ValueError(f"the native engine runs {methods}, not {specification.method}")
    from dragonet.parser.compiling import compile_scanner, make_grammar_data, read_bnf
    from dragonet.parser.engines.ll import LlMethod

    bnf = read_bnf(specification)
    scanner = compile_scanner(bnf, specification.lexer)
    if specification.method in GENERAL_METHODS:
        from dragonet.parser.engines.general import GeneralMethod

        grammar, extension = make_grammar_data(bnf, scanner), has_native and _extension(engine)
        if scanner.patterns and specification.method == "earley" and specification.lexer is None:
            from dragonet.parser.engines.dynamic import DynamicMethod

            return DynamicMethod(grammar, scanner, bnf, extension or None)
        return GeneralMethod(grammar, scanner, bnf, specification.method, extension or None)
    table = algorithm_of(specification.method)(bnf)
    if not table.is_usable:
        from dragonet.parser.ll.conflicts import refusal

        raise refusal(table)
    return LlMethod(make_grammar_data(bnf, scanner), scanner, table.packed)


def _lr_method(tables: LrParserTables, engine: str | None) -> Method:
    if _extension(engine) is None:
        return LrMethod(tables)
    from dragonet.parser.engines.native.binding import NativeMethod

    return NativeMethod(tables)


def _extension(engine: str | None) -> ModuleType | None:
    if engine != "native":
        return None if engine else find_extension()
    try:
        return require_extension()
    except ImportError as error:
        raise ImportError(f"the native engine is not installed: {error}") from None
