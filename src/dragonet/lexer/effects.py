"""What the action of a lex rule does, as far as its text shows, and the token rules that follow."""

from dataclasses import dataclass, field

from dragonet.lexer.escapes import character_kind
from dragonet.lexer.rules import ModeChange, RuleSet, TokenRule
from dragonet.regex.charset import CharSet
from dragonet.regex.derivatives import derivative
from dragonet.regex.expression import ZERO, Seq, character_sets, literal
from dragonet.regex.simplify import simplify
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Span

# In place of a kind.
FIRST_CHARACTER = "<first character>"
UNKNOWN = "<unknown>"

_YACC_CHARACTERS = CharSet.between(" ", "~") | CharSet.of("\t\n\r")


@dataclass
class Effect:
    kind: str | None = None  # None skips the text
    error: bool = False
    change: ModeChange | None = None
    doubts: list[str] = field(default_factory=list)  # what is not followed


class RuleCollector:
    def __init__(self) -> None:
        self._rules: list[TokenRule] = []
        self._unfollowed: list[Diagnostic] = []

    def add(self, rule: TokenRule, action: Span, effect: Effect) -> None:
        """Add a rule, of which only what it matches is filled in."""
        for doubt in dict.fromkeys(effect.doubts):
            note = Diagnostic(doubt, rule.span, severity="note")
            if note not in self._unfollowed[-len(effect.doubts) :]:
                self._unfollowed.append(note)
        rule = rule._replace(
            kind=rule.written if effect.kind in (None, UNKNOWN) else effect.kind or "",
            skip=effect.kind is None and not effect.error,
            error=effect.error,
            change=effect.change,
            action=action.text.strip() or ";",
        )
        self._rules += _by_first_character(rule) if rule.kind == FIRST_CHARACTER else [rule]

    def finish(self, start_mode: str) -> RuleSet:
        return RuleSet(tuple(self._rules), start_mode, tuple(self._unfollowed))


def _by_first_character(rule: TokenRule) -> list[TokenRule]:
    """A rule for each ASCII character that a match can begin with."""
    r = rule.expression
    rules = []
    for c in CharSet.union(character_sets(r)) & _YACC_CHARACTERS:
        rest = simplify(derivative(r, c)).expression
        if rest is not ZERO:
            rules.append(rule._replace(kind=character_kind(c), expression=Seq(literal(c), rest)))
    return rules
