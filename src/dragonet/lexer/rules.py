"""Token rules: what every lexer notation is read into."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from dragonet.lexer.ordered import OrderedTerminal
    from dragonet.regex.syntax.expression import Expression
    from dragonet.text.diagnostics import Diagnostic
    from dragonet.text.source import Span

MAIN_MODE = "main"
MAX_MODES = 500
MAX_RULES = 50_000


class ModeChange(NamedTuple):
    operation: Literal["push", "pop", "switch"]
    mode: str = ""  # the mode to enter; "pop" has none

    def __str__(self) -> str:
        return f"{self.operation} {self.mode}".rstrip()


class TokenRule(NamedTuple):
    """The longest match wins. At equal length a literal beats a pattern, then the earlier rule."""

    kind: str  # several rules may share one; that of a skipped rule only serves messages
    expression: Expression
    written: str  # the pattern or the literal as it stands in the file, with its quotes
    literal: bool = False
    skip: bool = False
    modes: tuple[str, ...] = (MAIN_MODE,)
    change: ModeChange | None = None
    span: Span | None = None

    # Only lex notations have these.
    at_line_start: bool = False
    trailing: Expression | None = None  # must follow, and counts for length, but is not consumed
    at_end: bool = False  # matches the end of the input, and nothing else
    error: bool = False  # its action only reports an error
    action: str = ""  # foreign code, which is never run
    # After `yyless`: the part of a match that is the token, and the part that is read again.
    split: tuple[Expression, Expression] | None = None
    partial: bool = False  # it matches only some bytes of its last character, so it loses a tie

    # Only Lark's notation has this. Then all rules do, and are chosen as `lexer.ordered` says.
    ordered: OrderedTerminal | None = None

    @property
    def parts(self) -> tuple[Expression, Expression] | None:
        """The head and the tail of a match, if only the head is consumed."""
        return self.split or ((self.expression, self.trailing) if self.trailing else None)


class RuleSet(NamedTuple):
    rules: tuple[TokenRule, ...]
    start_mode: str = MAIN_MODE
    unfollowed: tuple[Diagnostic, ...] = ()  # what the actions of a lex file do, and we do not

    @property
    def modes(self) -> tuple[str, ...]:
        """Every mode that a rule is in or enters, after the one in which scanning starts."""
        active = (mode for rule in self.rules for mode in rule.modes)
        entered = (rule.change.mode for rule in self.rules if rule.change and rule.change.mode)
        return tuple(dict.fromkeys((self.start_mode, *active, *entered)))

    @property
    def is_ordered(self) -> bool:
        """Whether the first match wins, as in Lark, and not the longest."""
        return any(rule.ordered for rule in self.rules)

    @property
    def kinds(self) -> tuple[str, ...]:
        kinds = (rule.kind for rule in self.rules if not (rule.skip or rule.error))
        return tuple(dict.fromkeys(kinds))
