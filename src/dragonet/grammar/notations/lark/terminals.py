"""The terminals of a grammar: those that are defined, and the literals inside rules."""

import unicodedata

from dragonet.grammar.notations.lark.definitions import Definitions
from dragonet.grammar.notations.lark.model import Pattern, Terminal
from dragonet.grammar.notations.lark.patterns import Composer, literal_pattern
from dragonet.grammar.notations.lark.syntax import Name, Node
from dragonet.text.errors import GrammarError

_MARKS = r"""
    ! BANG  " DBLQUOTE  # HASH  $ DOLLAR  % PERCENT  & AMPERSAND  ' QUOTE  ( LPAR  ) RPAR  * STAR
    + PLUS  , COMMA  - MINUS  . DOT  / SLASH  : COLON  ; SEMICOLON  < LESSTHAN  = EQUAL
    > MORETHAN  ? QMARK  @ AT  [ LSQB  \ BACKSLASH  ] RSQB  ^ CIRCUMFLEX  _ UNDERSCORE
    ` BACKQUOTE  { LBRACE  | VBAR  } RBRACE  ~ TILDE
""".split()  # noqa: SIM905
_NAMES = {" ": "SPACE", "\t": "TAB", "\n": "NEWLINE", "\r\n": "CRLF"}
_NAMES.update(zip(_MARKS[::2], _MARKS[1::2], strict=True))
_LETTERS = {"Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Pc"}  # Unicode categories
_LETTERS_AND_DIGITS = _LETTERS | {"Nd", "Nl"}


class Terminals:
    def __init__(self, definitions: Definitions) -> None:
        self.by_name: dict[str, Terminal] = {}
        self._by_pattern: dict[tuple[str, ...], str] = {}
        self._anonymous = 0
        composer = Composer(definitions.bound)
        for name, body, _, priority, *_ in definitions.by_name.values():
            if name.is_terminal and body:
                if len(body.children) == 1 and not body.children[0].children:
                    raise GrammarError("a terminal cannot be empty", name.span)
                self._add(Terminal(str(name), composer.pattern(body), priority or 0, name.span))

    def use(self, literal: Node, keep_all_tokens: bool) -> Name:
        """The terminal that a literal in a rule stands for. It is made if there is none."""
        pattern = literal_pattern(literal)
        name = self._by_pattern.get(pattern[:3])
        if name is None:
            name = self._new_name(pattern)
            self._add(Terminal(name, pattern, 0, literal.span))
        return Name.of(name, literal.span, True, pattern.kind == "str" and not keep_all_tokens)

    def _add(self, terminal: Terminal) -> None:
        self.by_name[terminal.name] = terminal
        self._by_pattern[terminal.pattern[:3]] = terminal.name

    def _new_name(self, pattern: Pattern) -> str:
        if pattern.kind == "str":
            name = _NAMES.get(pattern.value) or (_is_word(pattern.value) and pattern.value.upper())
            if name and name not in self.by_name:
                return name
        self._anonymous += 1
        return f"__ANON_{self._anonymous - 1}"


def _is_word(text: str) -> bool:
    categories = [unicodedata.category(c) for c in text]
    return categories[0] in _LETTERS and _LETTERS_AND_DIGITS.issuperset(categories)
