"""The registry of languages, fed by the entry points of the group `dragonet.languages`.

A form is an ending without its dot, as `--as` takes it. Reading entry points is slow, so the
bundled languages are asked first, and the plug-ins are loaded only if none of those will do.
"""

import re
import sys
import warnings
from collections.abc import Collection, Iterator
from contextlib import redirect_stdout
from functools import cache
from importlib import import_module
from os.path import splitext
from typing import Any, cast

from dragonet.languages.protocol import Language
from dragonet.text.notations import NOTATIONS

GROUP = "dragonet.languages"
# Our own entry points, which a source tree that is not installed could not find.
BUNDLED = (f"{GROUP}.cflat.frontend", f"{GROUP}.tiger.frontend", f"{GROUP}.lir_frontend")
DEFAULT_FORM = "cb"  # of standard input


class PlugInWarning(UserWarning):
    """An installed language is left out, or one of its endings is."""


class PlugInError(Exception):
    """An installed language has failed, through no fault of the input's or of Dragonet's."""


def form_of(path: str) -> str:
    """The form that the name of a file stands for, whether or not a language has it."""
    return DEFAULT_FORM if path == "-" else splitext(path)[1][1:].lower()


def language_of(form: str) -> Language | None:
    """The language that reads `form`, if one does."""
    return _bundled().get(form) or _plug_ins().get(form)


def all_forms() -> dict[str, Language]:
    """Every form with its language, the bundled ones first."""
    return _bundled() | _plug_ins()


def is_bundled(form: str) -> bool:
    """Whether the language of `form` is a part of Dragonet."""
    return form in _bundled()


def is_json(language: Language, form: str) -> bool:
    """Whether `form` holds the language's tree as JSON, and not its text."""
    return getattr(language, "json_ending", None) == f".{form}"


def _forms(language: Language) -> list[str]:
    endings = (*language.endings, getattr(language, "json_ending", None))
    return [ending[1:] for ending in endings if ending]


@cache
def _bundled() -> dict[str, Language]:
    languages = [cast(Language, import_module(name)) for name in BUNDLED]
    return {form: language for language in languages for form in _forms(language)}


@cache
def _plug_ins() -> dict[str, Language]:
    owners = {ending[1:]: row.title for row in NOTATIONS.values() for ending in row.endings}
    owners |= {form: language.name for form, language in _bundled().items()}
    found = {}
    for target, entry_point in sorted(dict(_entry_points()).items()):
        subject = f"the language '{entry_point.name}' ({target})"
        try:
            with redirect_stdout(sys.stderr):  # standard output is for results
                language = _validated(entry_point.load())
        except (Exception, SystemExit) as error:
            _warn(f"{subject} is left out: {type(error).__name__}: {error}")
            continue
        for form in dict.fromkeys(_forms(language)):
            if form in owners:
                _warn(f"{subject} does not get the ending .{form}, which belongs to {owners[form]}")
            else:
                found[form], owners[form] = language, language.name
    return found


def _entry_points() -> Iterator[tuple[str, Any]]:
    """One distribution at a time, so that damaged metadata hides no other's languages."""
    from importlib.metadata import distributions

    for distribution in distributions():
        try:
            group = distribution.entry_points.select(group=GROUP)
        except (TypeError, ValueError) as error:
            _warn(f"the entry points of {distribution.name} cannot be read: {error}")
        else:
            yield from ((entry.value, entry) for entry in group if entry.value not in BUNDLED)


def _validated(language: Any) -> Language:
    needed = ["name", "endings", "parse", "lower"]
    needed += ["read_json"] * hasattr(language, "json_ending")
    if missing := [member for member in needed if not hasattr(language, member)]:
        raise TypeError(f"it has no {', '.join(f'`{member}`' for member in missing)}")
    if not isinstance(language.name, str):
        raise TypeError("its `name` is not a string")
    endings = language.endings
    if not (endings and isinstance(endings, Collection)) or not all(
        isinstance(ending, str) and re.fullmatch(r"\.[a-z0-9_+-]+", ending)
        for ending in (*endings, getattr(language, "json_ending", ".json"))
    ):
        raise ValueError("its endings must be a list in lower case, such as ['.abc']")
    return cast(Language, language)


def _warn(message: str) -> None:
    warnings.warn(message, PlugInWarning, stacklevel=2)
