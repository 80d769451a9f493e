"""Reading a Flex `.l` file into its parts: options, start conditions, rules and code."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from dragonet.lexer.notations.c_actions import INITIAL
from dragonet.lexer.notations.flex_patterns import Definitions
from dragonet.lexer.notations.foreign_code import end_of_code
from dragonet.lexer.rules import MAX_MODES, TokenRule
from dragonet.regex.syntax.expression import ZERO
from dragonet.text.cursor import Cursor
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character, suggestion

_LINE = re.compile(r".*\n?")
_SPACE = re.compile(r"\s*", re.ASCII)
_BLANKS = re.compile(r"[ \t]*")
_COMMENT = re.compile(r"[ \t]*/\*")
_LINE_COMMENT = re.compile(r"//.*")
_CODE_LINE = re.compile(r"[ \t].*\n?|\r?\n|#line.*\n?")
_CODE_START = re.compile(r"[ \t]*%\{")
_CODE_END = re.compile(r"^[ \t]*%\}.*\n?|%\}[ \t\r]*(?:/[*/].*)?$\n?", re.MULTILINE)
_TOP = re.compile(r"%top\s*(?=\{)")
_DIRECTIVE = re.compile(r"%([A-Za-z]*)(.*)\n?")
_DEFINITION = re.compile(r"([^\W\d][\w-]*)[ \t]*(.*[^ \t\r\n]|).*\n?")
_CONDITIONS = re.compile(r"<((?:,\s*+|[^<>\n])*+)>")
_CONDITION = re.compile(r"[^\s,]+")
_SCOPE = re.compile(r"\s*\{(?![^\W\d][\w-]*\})")
_SAME_ACTION = re.compile(r"\|(?=\s|/[*/]|\Z)")
_OPTION = re.compile(r'/\*.*?\*/|/[*/].*|([^\s=]+)(?:\s*=\s*(?:"([^"]*)"|(\S*)))?')
_ACTION_TEXT = re.compile(
    r"""(?://.*|/\*(?s:.*?)\*/|"(?:[^"\\\n]|\\[\s\S])*+"|'(?:[^'\\\n]|\\.)*+'|[^{\n])*+"""
)

_CASE_OPTIONS = {"i": True, "caseless": True, "case-insensitive": True}
_CASE_OPTIONS |= {"caseful": False, "case-sensitive": False}
_POSIX_OPTIONS = {"posix": True, "posix-compat": True}
_LEX_OPTIONS = {"lex": True, "lex-compat": True}
_TABLE_SIZES = {*"aceknopr"}  # of the first lex, which has fixed arrays


class Option(NamedTuple):
    name: str  # with its `no`
    value: str | None = None
    span: Span | None = None  # None for a flag of the command


class FlexRule(NamedTuple):
    pattern: TokenRule  # only what it matches is filled in
    action: Span | None  # None for `|`
    code_after: list[Span]


@dataclass
class FlexFile:
    source: Source
    options: list[Option]
    conditions: dict[str, bool] = field(default_factory=lambda: {INITIAL: False})  # if exclusive
    top: list[Span] = field(default_factory=list)
    prologue: list[Span] = field(default_factory=list)
    locals: list[Span] = field(default_factory=list)  # the code before the first rule
    rules: list[FlexRule] = field(default_factory=list)
    epilogue: list[Span] = field(default_factory=list)

    def is_set(self, spellings: dict[str, bool]) -> bool:
        """The last word on an option. Each spelling turns it on or off, and `no` reverses that."""
        for name, _, _ in reversed(self.options):
            if (plain := name.removeprefix("no")) in spellings:
                return spellings[plain] == (plain == name)
        return False


def read_flex_file(source: Source, as_bytes: bool, flags: Iterable[Option] = ()) -> FlexFile:
    """With `as_bytes`, an escape such as `\\xC3` is a byte. `flags` come before the options."""
    return _FlexReader(FlexFile(source, list(flags)), as_bytes).read()


class _FlexReader(Cursor):
    def __init__(self, file: FlexFile, as_bytes: bool) -> None:
        super().__init__(Span(file.source, 0, len(file.source.text)))
        self.take("\ufeff")
        self.file = file
        self.definitions = Definitions(as_bytes)
        self.exclusive = file.conditions
        self.flags = "a"  # of the patterns
        self.scopes: list[tuple[int, tuple[str, ...]]] = []  # where each opens, and its conditions
        self.ended: set[str] = set()  # the conditions that have an <<EOF>> rule

    def read(self) -> FlexFile:
        while not self.take("%%"):
            if not self.peek():
                raise self.error("the rules must begin with a line '%%'", self.position)
            self._declaration(self.position)
        self.match(_LINE)
        self.flags += "i" * self.file.is_set(_CASE_OPTIONS)
        self.definitions.pastes_all = is_lex = self.file.is_set(_LEX_OPTIONS)
        self.definitions.posix_repeats = is_lex or self.file.is_set(_POSIX_OPTIONS)
        while self._block(self.file.locals) or self._code_line(self.file.locals):
            pass
        self._rules()
        self.match(_LINE)
        self._keep(self.file.epilogue, self.position, self.end)
        return self.file

    def _declaration(self, start: int) -> None:
        if self.match(_TOP):
            opening = Span(self.source, self.position, self.position + 1)
            self.position = end_of_code(opening)
            self._keep(self.file.top, opening.end, self.position - 1)
        elif self._block(self.file.prologue) or self._code_line(self.file.prologue):
            pass
        elif directive := self.match(_DIRECTIVE):
            self._directive(directive[1].lower(), Span(self.source, *directive.span(2)), start)
        elif definition := self.match(_DEFINITION):
            self.position = definition.end(1)
            if not definition[2]:
                raise self.error(f"the definition of '{definition[1]}' has no pattern", start)
            if definition[1] in self.definitions.texts:
                raise self.error(f"'{definition[1]}' is defined twice", start)
            self.definitions.texts[definition[1]] = Span(self.source, *definition.span(2))
            self.position = definition.end()
        else:
            found = describe_character(self.peek())
            raise self.error(f"expected a definition or '%%', but found {found}", start)

    def _directive(self, name: str, rest: Span, start: int) -> None:
        if name == "option":
            for found in _OPTION.finditer(self.text, rest.start, rest.end):
                if found[1]:
                    value = found[3] if found[2] is None else found[2]
                    place = Span(self.source, *found.span(1))
                    self.file.options.append(Option(found[1].lower(), value, place))
        elif name in ("array", "pointer"):
            self.file.options.append(Option(name, None, Span(self.source, start, rest.start)))
        elif name.startswith(("s", "x")):
            words = re.split(r"/[*/]", rest.text)[0].split()
            self.exclusive |= dict.fromkeys(words, name[0] == "x")
            if len(self.exclusive) > MAX_MODES:
                raise self.error(f"the lexer is over the limit of {MAX_MODES} modes", start)
        elif name not in _TABLE_SIZES:
            self.position = start + 1 + len(name)
            raise self.error(f"there is no directive '%{name}'", start)

    def _keep(self, code: list[Span], start: int, end: int) -> None:
        if code and code[-1].end == start:
            code[-1] = code[-1]._replace(end=end)
        elif self.text[start:end].strip():
            code.append(Span(self.source, start, end))

    def _code_line(self, code: list[Span]) -> bool:
        if line := self.match(_CODE_LINE):
            self._keep(code, *line.span())
        return line is not None

    def _block(self, code: list[Span]) -> bool:
        """Add a comment or a `%{ %}` block to `code`, if one is next."""
        if opening := self.match(_COMMENT):
            end = self.text.find("*/", self.position)
            if end < 0:
                raise self.error("this comment is never closed", opening.end() - 2)
            self.position = end + 2
            self._keep(code, opening.start(), self.position)
        elif opening := self.match(_CODE_START):
            closing = _CODE_END.search(self.text, self.position)
            if not closing:
                raise self.error("this block of code is never closed", opening.end() - 2)
            self.position = closing.end()
            self._keep(code, opening.end(), closing.start())
        return opening is not None

    def _rules(self) -> None:
        rules = self.file.rules
        while self.match(_SPACE) and self.peek() and not self.sees("%%"):
            code = rules[-1].code_after if rules else self.file.locals
            if self._block(code) or self.match(_LINE_COMMENT):
                continue
            if (pattern := self._rule_or_scope()) is None:
                continue
            self.match(_BLANKS)
            shares = self.match(_SAME_ACTION)
            action = self._action()
            rules.append(FlexRule(pattern, None if shares else action, []))
        if rules and rules[-1].action is None:
            raise GrammarError("the action '|' needs a rule after it", rules[-1].pattern.span)
        if self.scopes:
            self.position = self.scopes[-1][0]
            raise self.error("this scope is never closed", self.position)

    def _rule_or_scope(self) -> TokenRule | None:
        """Read a rule's conditions and its pattern, or else open or close a scope."""
        if self.scopes and self.take("}"):
            self.scopes.pop()
            return None
        modes = self.scopes[-1][1] if self.scopes else ()
        if not self.sees("<<EOF>>") and self.sees("<"):
            modes = tuple(dict.fromkeys((*modes, *self._conditions())))
            if self.match(_SCOPE):
                self.scopes.append((self.position - 1, modes))
                return None
            self.match(_SPACE)
        start = self.position
        if self.take("<<EOF>>"):
            modes = modes or tuple(mode for mode in self.exclusive if mode not in self.ended)
            self.ended.update(modes)
            return TokenRule("", ZERO, "<<EOF>>", modes=modes, span=self.since(start), at_end=True)
        rest = Span(self.source, start, self.end)
        pattern = self.definitions.read_rule(rest, self.flags)
        self.position = pattern.end
        return TokenRule(
            "",
            pattern.expression,
            self.since(start).text,
            modes=modes or tuple(mode for mode, alone in self.exclusive.items() if not alone),
            span=self.since(start),
            at_line_start=pattern.at_line_start,
            trailing=pattern.trailing,
        )

    def _conditions(self) -> list[str]:
        listed = self.match(_CONDITIONS)
        if not listed or not _CONDITION.search(listed[1]):
            hint = "for a plain '<', write \"<\""
            raise self.error("expected start conditions, as in <A,B>", self.position, hint)
        if listed[1] == "*":
            return list(self.exclusive)
        for name in _CONDITION.finditer(self.text, *listed.span(1)):
            if name[0] not in self.exclusive:
                hint = suggestion(name[0], self.exclusive) or "declare it with %s or %x"
                message = f"there is no start condition '{name[0]}'"
                raise GrammarError(message, Span(self.source, *name.span()), hint)
        return _CONDITION.findall(listed[1])

    def _action(self) -> Span:
        """The rest of the line, and further lines while a brace is open."""
        start = self.position
        if self.take("%{"):
            self.position = end_of_code(self.since(start))
        while self.match(_ACTION_TEXT) and self.take("{"):
            self.position = end_of_code(self.since(self.position - 1))
        return self.since(start)
