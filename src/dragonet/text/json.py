"""JSON of any depth, with the place of each error.

The standard library does the work where it can. It recurses and keeps no places, so a document
that is deep or wrong goes through the pushdown reader and the writer here.
"""

import json
import re
from typing import Any, NamedTuple, TypeAlias, TypeVar

from dragonet.text.cursor import LexemeCursor, lexemes_of
from dragonet.text.diagnostics import Note
from dragonet.text.errors import ParseError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character, suggest

T = TypeVar("T")

Key: TypeAlias = str | int

_KINDS: dict[type, str] = {
    dict: "an object",
    list: "an array",
    str: "a string",
    int: "an integer",
    float: "a fraction",
    bool: "true or false",
    type(None): "null",
}


class JsonDocument:
    """A JSON text and its value, with checked ways to take that apart. All raise `ParseError`.

    A part is named by the object or array that holds it, and its key there. The whole value is
    `top[0]`. Of two members with one key the last counts, unless `unique_keys` refuses them.
    """

    def __init__(self, source: Source, *, unique_keys: bool = False) -> None:
        self.source = source
        self._places: _Places | None = None
        if not unique_keys:
            try:
                # `int` refuses NaN and Infinity, which are not JSON.
                self.top: list[Any] = [json.loads(source.text, parse_constant=int)]
                return
            except (ValueError, RecursionError):
                pass
        self.top, self._places = _Reader(source, unique_keys).read()

    def get(self, holder: Any, key: Key, kind: type[T]) -> T:
        """`holder[key]`, which must be there and of this `kind`; `object` is any kind."""
        try:
            value: T = holder[key]
        except KeyError:
            raise self.error(f"this object has no key '{key}'", holder) from None
        if type(value) is not kind and kind is not object:
            raise self.error(f"expected {_KINDS[kind]}, found {_KINDS[type(value)]}", holder, key)
        return value

    def items(self, holder: Any, key: Key, count: int) -> list[Any]:
        """`holder[key]`, which must be an array of `count` items."""
        items = self.get(holder, key, list)
        if len(items) != count:
            raise self.error(f"expected {count} items, found {len(items)}", holder, key)
        return items

    def variant(self, holder: Any, key: Key, what: str, tags: Any) -> tuple[dict[str, Any], str]:
        """`holder[key]`, which must be `{tag: ...}` for one of `tags`; and that tag."""
        value = self.get(holder, key, object)
        if isinstance(value, dict) and len(value) == 1:
            (tag,) = value
            if tag in tags:
                return value, tag
            if near := suggest(tag, tags):
                raise self.error(f"'{tag}' is not {what}; did you mean '{near}'?", holder, key)
        listed = ", ".join(tags)
        raise self.error(f"expected {what}: an object with one key of {listed}", holder, key)

    def error(self, message: str, holder: Any, key: Key | None = None) -> ParseError:
        return ParseError(message, self.span(holder, key))

    def span(self, holder: Any, key: Key | None = None) -> Span:
        """The place of `holder[key]`, or of `holder`. The first call may read the text again."""
        if self._places is None:
            self._places = self._find_places()
        return Span(self.source, *self._places[id(holder)][key])

    def _find_places(self) -> "_Places":
        twin_top, twin_places = _Reader(self.source, unique_keys=False).read()
        places: _Places = {}
        pending: list[tuple[Any, Any]] = [(self.top, twin_top)]
        while pending:
            value, twin = pending.pop()
            if isinstance(value, dict | list):
                places[id(value)] = twin_places[id(twin)]
                keys = value if isinstance(value, dict) else range(len(value))
                pending += ((value[key], twin[key]) for key in keys)
        return places


# For the `id` of each object and array, the extents of its members, and under None its own.
_Places: TypeAlias = dict[int, dict[Key | None, tuple[int, int]]]

_STRING_START = r'"(?:[^"\\\x00-\x1f]++|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+'
_NUMBER = r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
_SCALAR = rf'{_STRING_START}"|{_NUMBER}|true|false|null'
_TOKEN = rf"(?s)[ \t\r\n]*+(?:(?P<scalar>{_SCALAR})|(?P<mark>.|\Z))"
_CLOSERS: dict[type, str] = {dict: "}", list: "]"}


class _Open(NamedTuple):
    """An object or array that is being read, and where it will go."""

    value: Any
    start: int
    key: Key


class _Reader(LexemeCursor):
    def __init__(self, source: Source, unique_keys: bool) -> None:
        super().__init__(lexemes_of(source, re.compile(_TOKEN)))
        self.source = source
        self.unique_keys = unique_keys
        self.places: _Places = {}

    def read(self) -> tuple[list[Any], _Places]:
        top: list[Any] = []
        stack = [_Open(top, 0, 0)]
        self.places[id(top)] = {None: (0, len(self.source.text))}
        while True:
            holder = stack[-1].value
            key = self.key(holder)
            if opener := self.accept("{", "["):
                value: Any = {} if opener.kind == "{" else []
                stack.append(_Open(value, opener.span.start, key))
                self.places[id(value)] = {}
                if not self.at(_CLOSERS[type(value)]):
                    continue
            else:
                self.put(holder, key, self.scalar(), self.previous.span.start)
            while len(stack) > 1 and self.accept(_CLOSERS[type(stack[-1].value)]):
                value, start, key = stack.pop()
                self.places[id(value)][None] = (start, self.previous.span.end)
                self.put(stack[-1].value, key, value, start)
            if len(stack) == 1:
                self.expect("end", wanted="the end of the file")
                return top, self.places
            self.expect(",", wanted=f"',' or '{_CLOSERS[type(stack[-1].value)]}'")

    def key(self, holder: Any) -> Key:
        if isinstance(holder, list):
            return len(holder)
        if not (self.at("scalar") and self.current.text[0] == '"'):
            raise self.unexpected("a key in double quotes")
        key: str = self.scalar()
        if self.unique_keys and key in holder:
            raise ParseError(f"the key '{key}' stands twice in this object", self.previous.span)
        self.expect(":")
        return key

    def put(self, holder: Any, key: Key, value: object, start: int) -> None:
        """Store a value whose last token has just been taken."""
        if isinstance(holder, list):
            holder.append(value)
        else:
            holder[key] = value
        self.places[id(holder)][key] = (start, self.previous.span.end)

    def scalar(self) -> Any:
        _, text, span = self.expect("scalar", wanted="a value")
        try:
            return text[1:-1] if text[0] == '"' and "\\" not in text else json.loads(text)
        except ValueError:
            raise ParseError("this number has too many digits", span) from None

    def unexpected(self, wanted: str, *notes: Note | str) -> ParseError:
        kind, text, span = self.current
        if kind == '"':
            return self.bad_string()
        if kind == "scalar":
            found = "a string" if text[0] == '"' else f"'{text[:40]}'"
        else:
            found = describe_character(text) if text else "the end of the file"
        return ParseError(f"expected {wanted}, found {found}", span, *notes)

    def bad_string(self) -> ParseError:
        text = self.source.text
        valid = re.compile(_STRING_START).match(text, self.current.span.start)
        assert valid is not None
        stop = text[valid.end() : valid.end() + 1]
        if stop in ("", "\n"):
            return ParseError("this string is not closed", self.current.span)
        problem = "unknown escape" if stop == "\\" else f"unescaped {describe_character(stop)}"
        return ParseError(f"{problem} in a string", Span(self.source, valid.end(), valid.end() + 1))


def write_json(value: object) -> str:
    """Dicts, lists and scalars as one line of JSON, since indenting is quadratic in depth."""
    try:
        return json.dumps(value, separators=(",", ":"), check_circular=False)
    except RecursionError:
        return _write_deep(value)


def _write_deep(value: object) -> str:
    pieces: list[str] = []
    pending: list[tuple[str, object]] = [("", value)]  # text, and the value that follows it
    nothing = object()
    while pending:
        text, value = pending.pop()
        pieces.append(text)
        if isinstance(value, dict | list) and value:
            if isinstance(value, dict):
                members = [(f"{json.dumps(key)}:", member) for key, member in value.items()]
            else:
                members = [("", item) for item in value]
            pieces.append("{" if isinstance(value, dict) else "[")
            pending.append((_CLOSERS[type(value)], nothing))
            pending += (("," + label, member) for label, member in reversed(members[1:]))
            pending.append(members[0])
        elif value is not nothing:
            pieces.append(json.dumps(value))
    return "".join(pieces)
