"""Reading a Flex `.l` file: its definitions, its start conditions and its rules."""

import re

from dragonet.lexer.notations.c_actions import INITIAL, ActionReader
from dragonet.lexer.notations.effects import RuleCollector
from dragonet.lexer.notations.flex_patterns import Definitions
from dragonet.lexer.notations.foreign_code import end_of_code
from dragonet.lexer.notations.utf8 import read_utf8_or_latin1
from dragonet.lexer.rules import MAX_MODES, RuleSet, TokenRule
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
_CODE_END = re.compile(r"%\}.*\n?")
_TOP = re.compile(r"%top\s*(?=\{)")
_DIRECTIVE = re.compile(r"%([A-Za-z]*)(.*)\n?")
_DEFINITION = re.compile(r"([^\W\d][\w-]*)[ \t]*(.*[^ \t\r\n]|).*\n?")
_CONDITIONS = re.compile(r"<((?:,\s*+|[^<>\n])*+)>")
_CONDITION = re.compile(r"[^\s,]+")
_SCOPE = re.compile(r"\s*\{(?![^\W\d][\w-]*\})")
_SAME_ACTION = re.compile(r"\|(?=\s|/[*/]|\Z)")
_HOOK = re.compile(r"#[ \t]*define[ \t]+(YY_USER_ACTION|YY_USER_INIT|YY_BREAK)\b")
_ACTION_TEXT = re.compile(
    r"""(?://.*|/\*(?s:.*?)\*/|"(?:[^"\\\n]|\\[\s\S])*+"|'(?:[^'\\\n]|\\.)*+'|[^{\n])*+"""
)

_CASE_OPTIONS = {"i": True, "caseless": True, "case-insensitive": True}
_CASE_OPTIONS |= {"caseful": False, "case-sensitive": False}
_UNFOLLOWED_OPTIONS = {"lex-compat", "posix-compat", "lex", "posix"}
_OTHER_DIRECTIVES = {"array", "pointer", *"aceknopr"}


def read_flex(source: Source) -> RuleSet:
    whole = Span(source, 0, len(source.text))
    return read_utf8_or_latin1(source.text, lambda as_bytes: _FlexReader(whole, as_bytes).read())


class _FlexReader(Cursor):
    def __init__(self, span: Span, as_bytes: bool) -> None:
        super().__init__(span)
        self.take("\ufeff")
        self.definitions = Definitions(as_bytes)
        self.exclusive = {INITIAL: False}  # for each start condition
        self.ignore_case = False
        self.scopes: list[tuple[int, tuple[str, ...]]] = []  # where each opens, and its conditions
        self.ended: set[str] = set()  # the conditions that have an <<EOF>> rule
        self.collector = RuleCollector(self.text)

    def read(self) -> RuleSet:
        while not self.take("%%"):
            if not self.peek():
                raise self.error("the rules must begin with a line '%%'", self.position)
            self._declaration(self.position)
        self.match(_LINE)
        actions = ActionReader(self.text, self.exclusive)
        start = self.position
        while self._skip_code() or self.match(_CODE_LINE):
            pass
        # This code runs at each call of the scanner, and these macros around its actions.
        hooks = (Span(self.source, *found.span(1)) for found in _HOOK.finditer(self.text))
        for code in self.since(start), *hooks:
            for warning in actions.warnings_outside_rules(code.text):
                self.collector.warn(warning, code)
        return self._rules(actions)

    def _declaration(self, start: int) -> None:
        if self.match(_TOP):
            self.position = end_of_code(Span(self.source, self.position, self.position + 1))
        elif self._skip_code() or self.match(_CODE_LINE):
            pass
        elif directive := self.match(_DIRECTIVE):
            words = re.split(r"/[*/]", directive[2])[0].split()
            self._directive(directive[1].lower(), words, start)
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

    def _directive(self, name: str, words: list[str], start: int) -> None:
        if name == "option":
            for word in words:
                if (option := word.removeprefix("no")) in _CASE_OPTIONS:
                    self.ignore_case = _CASE_OPTIONS[option] == (option == word)
                elif word in _UNFOLLOWED_OPTIONS:
                    at = self.text.index(word, start)
                    warning = f"%option {word} is not followed: ab{{2}} is abb, and not abab"
                    self.collector.warn(warning, Span(self.source, at, at + len(word)))
        elif name.startswith(("s", "x")):
            self.exclusive |= dict.fromkeys(words, name[0] == "x")
            if len(self.exclusive) > MAX_MODES:
                raise self.error(f"the lexer is over the limit of {MAX_MODES} modes", start)
        elif name not in _OTHER_DIRECTIVES:
            self.position = start + 1 + len(name)
            raise self.error(f"there is no directive '%{name}'", start)

    def _skip_code(self) -> bool:
        """Pass over a comment or a `%{ %}` block, if one is next."""
        if opening := self.match(_COMMENT):
            end = self.text.find("*/", self.position)
            if end < 0:
                raise self.error("this comment is never closed", opening.end() - 2)
            self.position = end + 2
        elif opening := self.match(_CODE_START):
            closing = _CODE_END.search(self.text, self.position)
            if not closing:
                raise self.error("this block of code is never closed", opening.end() - 2)
            self.position = closing.end()
        return opening is not None

    def _rules(self, actions: ActionReader) -> RuleSet:
        sharing: list[TokenRule] = []  # the rules whose action is `|`, and the one that they share
        while self.match(_SPACE) and self.peek() and not self.sees("%%"):
            if self._skip_code() or self.match(_LINE_COMMENT):
                continue
            if (rule := self._rule_or_scope()) is None:
                continue
            sharing.append(rule)
            self.match(_BLANKS)
            shares = self.match(_SAME_ACTION)
            action = self._action()
            if not shares:
                for rule in sharing:
                    self.collector.add(rule, action, actions.effect(action.text, rule.at_end))
                sharing = []
        if sharing:
            raise GrammarError("the action '|' needs a rule after it", sharing[-1].span)
        if self.scopes:
            self.position = self.scopes[-1][0]
            raise self.error("this scope is never closed", self.position)
        return self.collector.finish(INITIAL)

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
        pattern = self.definitions.read_rule(rest, "ai" if self.ignore_case else "a")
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
