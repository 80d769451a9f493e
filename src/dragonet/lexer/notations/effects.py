"""What the action of a lex rule does, as far as its text shows, and the token rules that follow."""

from dataclasses import dataclass, field

from dragonet.lexer.notations.escapes import quote
from dragonet.lexer.notations.keywords import ROWS, TESTS, find_keywords
from dragonet.lexer.notations.utf8 import first_bytes
from dragonet.lexer.rules import ModeChange, RuleSet, TokenRule
from dragonet.regex.derivatives.derivative import derivative
from dragonet.regex.derivatives.simplification import simplify
from dragonet.regex.search import Searcher
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.charset import CharSet
from dragonet.regex.syntax.expression import Expression
from dragonet.support.wording import plural
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Span

# In place of a kind.
FIRST_CHARACTER = "<first character>"
UNKNOWN = "<unknown>"

_GUESSES = {FIRST_CHARACTER: "taken as its first character", UNKNOWN: "named after its pattern"}
_YACC_CHARACTERS = CharSet.between(" ", "~") | CharSet.of("\t\n\r")


@dataclass
class Effect:
    kind: str | None = None  # None skips the text
    error: bool = False
    change: ModeChange | None = None
    varies: bool = False  # the token is computed or chosen, and `kind` is only the likeliest
    kept: int | None = None  # the n of `yyless(n)`, or -n for `yyless(yyleng - n)`
    warnings: list[str] = field(default_factory=list)  # what is not followed

    def guess(self, kind: str, why: str) -> None:
        self.kind, self.varies = kind, True
        self.warnings.insert(0, f"the token {why}; {_GUESSES.get(kind, f'taken as {kind}')}")


class RuleCollector:
    def __init__(self, file_text: str) -> None:
        self._tabled = find_keywords(ROWS, file_text)
        self._rules: list[TokenRule] = []
        self._unfollowed: dict[Diagnostic, None] = {}

    def add(self, rule: TokenRule, action: Span, effect: Effect) -> None:
        """Add a rule, of which only what it matches is filled in."""
        rule = rule._replace(
            kind=effect.kind if effect.kind and effect.kind != UNKNOWN else rule.written,
            skip=effect.kind is None and not effect.error,
            error=effect.error,
            change=effect.change,
            action=action.text.strip() or ";",
            split=None if effect.kept is None else _split(rule, effect.kept),
        )
        if effect.varies and (keywords := self._keyword_rules(rule)):
            self._rules += keywords
            effect.warnings[0] += f", but for {plural(len(keywords), 'keyword')}"
        self._rules += _by_first_character(rule) if rule.kind == FIRST_CHARACTER else [rule]
        for warning in effect.warnings:
            self.warn(warning, rule.span)

    def warn(self, message: str, span: Span | None) -> None:
        self._unfollowed[Diagnostic(message, span, severity="warning")] = None

    def _keyword_rules(self, rule: TokenRule) -> list[TokenRule]:
        """A rule for each keyword that `rule` matches, to go before it."""
        searcher = Searcher(rule.expression)
        return [
            rule._replace(kind=kind, expression=rx.literal(word))
            for word, kind in (find_keywords(TESTS, rule.action) or self._tabled).items()
            if searcher.match(word, 0) == len(word)
        ]

    def finish(self, start_mode: str) -> RuleSet:
        return RuleSet(tuple(self._rules), start_mode, tuple(self._unfollowed))


def _split(rule: TokenRule, kept: int) -> tuple[Expression, Expression]:
    if kept >= 0:
        return first_bytes(kept, or_fewer=True), rx.ANYTHING
    given_back = rx.reverse(first_bytes(-kept, or_fewer=False))
    return rx.ANYTHING, rx.Seq(given_back, rule.trailing or rx.ONE)


def _by_first_character(rule: TokenRule) -> list[TokenRule]:
    """A rule for each ASCII character that a match can begin with."""
    r = rule.expression
    rules = []
    for c in CharSet.union(rx.character_sets(r)) & _YACC_CHARACTERS:
        rest = simplify(derivative(r, c)).expression
        if rest is not rx.ZERO:
            rules.append(rule._replace(kind=quote(c, "'"), expression=rx.Seq(rx.literal(c), rest)))
    return rules
