"""`Lark`, with the interface of the class of that name in the package `lark`."""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import IO, Any, Self

from lark import ParseTree, TextSlice, Token, UnexpectedInput
from lark.common import LexerConf
from lark.exceptions import ConfigurationError
from lark.grammar import Rule
from lark.lexer import TerminalDef

from dragonet.lark.building import TreeBuilder
from dragonet.lark.compiling import compile_lexer, compile_tables
from dragonet.lark.interactive import InteractiveParser
from dragonet.lark.lalr import LalrParser
from dragonet.lark.lexing import CustomLexer, Lexer
from dragonet.lark.loading import load_tables, tables_key
from dragonet.lark.options import DYNAMIC, read_options
from dragonet.lark.records import Records
from dragonet.lark.sources import Grammar, PackageLoader
from dragonet.lark.strictness import check_collisions, check_conflicts, check_references
from dragonet.lark.tables import Tables

_SAVED = "dragonet.lark"  # marks the files of `save`
_REBUILT = ("options", "parser", "_tables", "_records", "_builder", "_lexer", "_basic_lexers")


class Lark:
    """A parser for a grammar in Lark's notation, which is a text or an open file.

    It takes Lark's options. Tables go into Dragonet's cache, unless `cache` is False or a path.
    """

    def __init__(self, grammar: str | IO[str] | Grammar, **options: Any) -> None:
        self.options = read_options(options)
        self.source_path: Any = self.options.source_path or getattr(grammar, "name", "<string>")
        source: object = getattr(grammar, "read", lambda: grammar)()
        if isinstance(source, str):
            paths = list(self.options.import_paths)
            source = Grammar(source, self.source_path, paths, self.options.keep_all_tokens)
        if not isinstance(source, Grammar):
            kind = f"{type(source).__module__}.{type(source).__name__}"
            raise ConfigurationError(f"the grammar must be a str or a text file, not {kind}")
        if self.options.use_bytes and not source.text.isascii():
            raise ConfigurationError("Grammar must be ascii only, when use_bytes=True")
        self.grammar, self.source_grammar = source, source.text
        tables = load_tables(source, self.options, options.get("cache", True))
        check_conflicts(tables, self.options)
        check_collisions(tables, self.options)
        check_references(tables, self.options)
        self._assemble(tables)

    def _assemble(self, tables: Tables) -> None:
        self._tables = tables
        self._records = Records(tables.grammar, self.options)
        self._builder = TreeBuilder(tables.grammar.rules, tables.types, self.options)
        self._basic_lexers: dict[bool, Lexer] = {}
        self._lexer: Any  # a `Lexer`, or a `CustomLexer`
        if tables.lexer:
            self._lexer = self._basic_lexer(False)
        else:
            self._lexer = CustomLexer(self.options, self._records)
        self.parser = self._make_parser()

    def _basic_lexer(self, keeps_ignored: bool) -> Lexer:
        if keeps_ignored not in self._basic_lexers:
            grammar = self._tables.grammar
            tables = self._tables.lexer or compile_lexer(grammar, self.options)
            ignore = () if keeps_ignored else grammar.ignore
            lexer = Lexer(tables, ignore, self.options, self._records, self._builder)
            self._basic_lexers[keeps_ignored] = lexer
        return self._basic_lexers[keeps_ignored]

    def _make_parser(self) -> Any:
        if self.options.parser == "lalr":
            return LalrParser(self._tables, self.options, self._records, self._builder, self._lexer)
        if self.options.parser is None:
            return None
        from dragonet.lark.earley import EarleyParser

        return EarleyParser(self._tables.grammar, self.options, self._builder, self._lexer)

    @classmethod
    def open(
        cls, grammar_filename: str | os.PathLike[str], rel_to: str | None = None, **options: Any
    ) -> Self:
        """Read the grammar from a file. If `rel_to` names a file, the path starts beside that."""
        path = os.path.join(os.path.dirname(rel_to or ""), grammar_filename)
        with open(path, encoding="utf-8") as stream:
            return cls(stream, **options)

    @classmethod
    def open_from_package(
        cls, package: str, grammar_path: str, search_paths: Sequence[str] = ("",), **options: Any
    ) -> Self:
        """Read the grammar, and those that it imports, from some folders of a package."""
        loader = PackageLoader(package, tuple(search_paths))
        path, text = loader(None, grammar_path)
        options["import_paths"] = [*options.get("import_paths", ()), loader]
        return cls(text, **{"source_path": path} | options)

    def __repr__(self) -> str:
        parser, lexer = self.options.parser, self.options.lexer
        return f"Lark(open({self.source_path!r}), parser={parser!r}, lexer={lexer!r}, ...)"

    # ---- Parsing ----

    def parse(
        self,
        text: Any,
        start: str | None = None,
        on_error: Callable[[UnexpectedInput], bool] | None = None,
    ) -> ParseTree:
        """The tree of a text, or what the option `transformer` makes of it.

        An error raises `UnexpectedInput`. With LALR, `on_error` may return True to go on instead.
        """
        handlers = () if on_error is None else (on_error,)
        if handlers and not isinstance(self.parser, LalrParser):
            raise NotImplementedError("on_error works only with parser='lalr'")
        is_part = isinstance(text, TextSlice) and not text.is_complete_text()
        if is_part and self.options.lexer in DYNAMIC:
            raise TypeError(f"Lexer {self.options.lexer} does not support text slices.")
        start = self._start(start)
        tree: ParseTree = self.parser.parse(text, start, *handlers)
        return tree

    def parse_interactive(self, text: Any = None, start: str | None = None) -> InteractiveParser:
        """Begin a parse that takes one token at a time."""
        if not isinstance(self.parser, LalrParser):
            raise ConfigurationError("parse_interactive() works only with parser='lalr'")
        state = self.parser.begin(text, self._start(start))
        return InteractiveParser(state, state.lexer)

    def lex(self, text: Any, dont_ignore: bool = False) -> Iterator[Token]:
        """The tokens of the basic lexer, after the option `postlex`."""
        return self._basic_lexer(bool(dont_ignore)).thread(text).lex(None)

    def _start(self, start: str | None) -> str:
        starts = self.options.start
        if self.parser is None:
            raise ConfigurationError("with parser=None, a text can only be lexed")
        if start is None and len(starts) > 1:
            raise ConfigurationError(f"Must specify which start rule to parse, of {starts!r}")
        if start is not None and start not in starts:
            raise ConfigurationError(f"Unknown start rule {start}. Must be one of {starts!r}")
        return starts[0] if start is None else start

    # ---- The compiled grammar ----

    @property
    def rules(self) -> list[Rule]:
        return self._records.rules

    @property
    def lexer_conf(self) -> LexerConf:
        return self._records.lexer_conf

    @property
    def terminals(self) -> Collection[TerminalDef]:
        return self.lexer_conf.terminals

    @property
    def ignore_tokens(self) -> Collection[str]:
        return self.lexer_conf.ignore

    def get_terminal(self, name: str) -> TerminalDef:
        return self.lexer_conf.terminals_by_name[name]

    # ---- Saving ----

    def save(self, f: IO[bytes], exclude_options: Collection[str] = ()) -> None:
        """Write a pickle for `load`. Options that are left out come back as their defaults."""
        state = self.__getstate__()
        state["options"] = {k: v for k, v in state["options"].items() if k not in exclude_options}
        pickle.dump({_SAVED: state}, f, pickle.HIGHEST_PROTOCOL)

    @classmethod
    def load(cls, f: IO[bytes]) -> Self:
        """Read what `save` wrote. As any pickle, the file must be one that you trust."""
        saved = pickle.load(f)
        if not isinstance(saved, dict) or _SAVED not in saved:
            raise ConfigurationError("the file is not from dragonet.lark's save(); save it again")
        parser = cls.__new__(cls)
        parser.__setstate__(saved[_SAVED])
        return parser

    def __getstate__(self) -> dict[str, Any]:
        """The tables are a pickle of their own, so that another version need not read them."""
        spent: dict[str, Any] = {"edit_terminals": None, "import_paths": []}
        attributes = {name: value for name, value in vars(self).items() if name not in _REBUILT}
        paths = [
            p for p in self.grammar.import_paths if isinstance(p, PackageLoader) or not callable(p)
        ]
        return {
            "attributes": attributes | {"grammar": self.grammar._replace(import_paths=paths)},
            "options": self.options.options | spent,
            "grammar": self._tables.grammar._replace(files={}, searches=()),
            "key": tables_key(self.options),
            "tables": pickle.dumps(self._tables[1:], pickle.HIGHEST_PROTOCOL),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state["attributes"])
        self.options = read_options(state["options"])
        if state["key"] == tables_key(self.options):
            self._assemble(Tables(state["grammar"], *pickle.loads(state["tables"])))
        else:
            self._assemble(compile_tables(state["grammar"], self.options))
