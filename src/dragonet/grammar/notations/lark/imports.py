"""Finding the file that an `%import` names."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from dragonet.grammar.notations.lark.model import Loader, Search
from dragonet.grammar.notations.lark.syntax import Import
from dragonet.support.wording import listing
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source

LIBRARY = os.path.join(os.path.dirname(__file__), "library")

ImportPaths: TypeAlias = Sequence[str | os.PathLike[str] | Loader]
# A path, or a `PackageResource`. A user's loader may have its own class with the same fields.
Location: TypeAlias = Any


class MissingImportError(GrammarError, FileNotFoundError):
    """No file has the name. It is an `OSError` too, as Lark's users expect."""


def find(statement: Import, importer: Location, paths: ImportPaths) -> tuple[Search, Source]:
    base = _folder_of(importer) if statement.is_relative else None
    wanted = os.path.join(*statement.module) + ".lark"
    if found := _search(base, wanted, paths):
        return found
    advice = _advice(statement, _places(base, paths))
    raise MissingImportError(f"cannot find {wanted}", statement.span, *advice)


def are_unchanged(searches: Iterable[Search], paths: ImportPaths) -> bool:
    """Whether each search would again find the same text in the same place."""
    return all((new := _search(old.base, old.wanted, paths)) and new[0] == old for old in searches)


def _search(base: Location, wanted: str, paths: ImportPaths) -> tuple[Search, Source] | None:
    for place in _places(base, paths):
        if callable(place):
            try:
                location, text = place(base, wanted)
            except OSError:
                continue
            return Search(base, wanted, location, text), Source(text, _shown(location))
        if not isinstance(place, tuple) and os.path.isfile(path := os.path.join(place, wanted)):
            source = Source.read(path)
            return Search(base, wanted, path, source.text), source
    return None


def _places(base: Location, paths: ImportPaths) -> list[Location]:
    """The import paths, and then the importer's folder or else the library."""
    return [*paths, LIBRARY if base is None else base]


def _folder_of(importer: Location) -> Location:
    if hasattr(importer, "pkg_name"):
        return importer._replace(path=os.path.dirname(importer.path))
    if importer == "<string>":
        script = getattr(sys.modules.get("__main__"), "__file__", None)
        return os.path.dirname(os.path.abspath(script)) if script else os.getcwd()
    return os.path.dirname(importer)


def _shown(location: Location) -> str:
    if hasattr(location, "pkg_name"):
        return f"{location.pkg_name}/{location.path}"
    return str(location)


def _advice(statement: Import, places: Sequence[Location]) -> Iterator[str]:
    searched = ["the library" if place == LIBRARY else _shown(place) or "." for place in places]
    yield f"it is not in {listing(searched, 'or')}"
    if not statement.is_relative:
        yield f"for a file beside this one, begin with a dot: .{'.'.join(statement.module)}"
