"""The text of a grammar, with where it came from and where its imports are."""

import os
import pkgutil
import sys
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from lark import GrammarError
from lark.grammar import Rule
from lark.lexer import TerminalDef

from dragonet.grammar.notations.lark.model import CompiledGrammar, PackageResource
from dragonet.lark.records import rule_record, terminal_record
from dragonet.text.diagnostics import DragonetError
from dragonet.text.source import Source


class Grammar(NamedTuple):
    """What `Lark.grammar` holds. Another `Lark` can be made from it."""

    text: str
    path: Any  # a str, or a file in a package
    import_paths: Sequence[Any]
    keep_all_tokens: bool

    @property
    def reading(self) -> str:
        """All that decides how the text is read, but for the imported files."""
        script = getattr(sys.modules.get("__main__"), "__file__", None)
        anchor = self.path == "<string>" and os.path.abspath(script or "")
        return repr((self.path, anchor, self.keep_all_tokens))

    def load(self, starts: Sequence[str], kept: Collection[str]) -> CompiledGrammar:
        """Raises Lark's `GrammarError`, or `FileNotFoundError` for an import."""
        from dragonet.grammar.notations.lark.loading import load

        resource = self.path if hasattr(self.path, "pkg_name") else None
        name = "/".join(self.path) if resource else str(self.path)
        paths, source = self.import_paths, Source(self.text, name)
        try:
            return load(source, starts, paths, self.keep_all_tokens, True, kept, resource)
        except DragonetError as error:
            kind = FileNotFoundError if isinstance(error, OSError) else GrammarError
            raise kind(str(error)) from None

    def compile(
        self, start: Sequence[str], terminals_to_keep: Collection[str]
    ) -> tuple[list[TerminalDef], list[Rule], list[str]]:
        """For Lark's `Reconstructor`."""
        terminals, rules, ignore, *_ = self.load(start, terminals_to_keep)
        return [*map(terminal_record, terminals)], [*map(rule_record, rules)], [*ignore]


class PackageLoader(NamedTuple):
    """An import path that reads from some folders of a package, even from a zip file."""

    package: str
    folders: tuple[str, ...]

    def __call__(self, base: Any, wanted: str) -> tuple[PackageResource, str]:
        if base is None:
            folders = self.folders
        else:
            folders = (base.path,) if getattr(base, "pkg_name", None) == self.package else ()
        for folder in folders:
            path = os.path.join(folder, wanted)
            with suppress(OSError):
                data = pkgutil.get_data(self.package, path) or b""
                return PackageResource(self.package, path), data.decode()
        raise FileNotFoundError(f"cannot find {wanted} in the package {self.package}")
