"""Terminals of Lark's that collide: both match some text, and only their order chooses."""

from collections.abc import Collection, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from dragonet.lexer.ordered import OrderedLexer
from dragonet.lexer.rules import RuleSet, TokenRule
from dragonet.regex.ordered.examples import Examples
from dragonet.support.wording import shortened
from dragonet.text.diagnostics import Diagnostic, Note

# For each part of `OrderedLexer.precedence`.
_REASONS = (
    "its priority is higher",
    "it can match a longer text",
    "its pattern is written with more characters",
    "its name comes earlier in the alphabet",
)


class Collision(NamedTuple):
    winner: int
    loser: int
    example: str


def find_collisions(
    lexer: OrderedLexer, contexts: Iterable[Collection[int]] | None = None
) -> list[Collision]:
    """Among patterns of equal priority that share a context. By default all of them do.

    A literal collides with no pattern, since it is a keyword of any that matches it.
    """
    terminals, examples = lexer.terminals, Examples(lexer.matcher)
    groups = {frozenset(each) for each in ([lexer.order] if contexts is None else contexts)}
    patterns = [terminal for terminal in lexer.order if not terminals[terminal].is_literal]
    return [
        Collision(winner, loser, example)
        for winner, loser in combinations(patterns, 2)
        if terminals[winner].priority == terminals[loser].priority
        and any(winner in group and loser in group for group in groups)
        and (example := examples.common_text(winner, loser))
    ]


def collision_warnings(
    rule_set: RuleSet, contexts: Iterable[Collection[str]] | None = None
) -> Iterator[Diagnostic]:
    """Also for each literal of which another terminal takes a part. A context is a set of kinds."""
    rules = rule_set.rules
    lexer = OrderedLexer([rule.ordered for rule in rules if rule.ordered])
    groups = {
        frozenset(number for number, rule in enumerate(rules) if rule.skip or rule.kind in kinds)
        for kinds in ([rule_set.kinds] if contexts is None else contexts)
    }
    for winner, loser, example in find_collisions(lexer, groups):
        message = f"{_name(rules[winner])} and {_name(rules[loser])} both match {example!r}"
        yield _warning(lexer, rules, Collision(winner, loser, example), message)
    for collision in _split_literals(lexer, groups):
        winner, loser, part = collision
        message = f"{_name(rules[winner])} takes {part!r} from the start of {_name(rules[loser])}"
        yield _warning(lexer, rules, collision, message)


def _split_literals(lexer: OrderedLexer, groups: Collection[frozenset[int]]) -> Iterator[Collision]:
    for rank, loser in enumerate(lexer.order):
        _, text, is_literal, *_ = lexer.terminals[loser]
        for winner in lexer.order[:rank] if is_literal else ():
            found = lexer.matcher.match(winner, text, 0, len(text))
            if found and found[1] < len(text) and any({winner, loser} <= g for g in groups):
                yield Collision(winner, loser, text[: found[1]])
                break


def _warning(
    lexer: OrderedLexer, rules: tuple[TokenRule, ...], collision: Collision, message: str
) -> Diagnostic:
    winner, loser = rules[collision.winner], rules[collision.loser]
    keys = zip(_REASONS, *map(lexer.precedence, collision[:2]), strict=True)
    reason = next(reason for reason, first, second in keys if first != second)
    why = Note(f"{_name(winner)} is tried first, because {reason}", winner.span)
    higher = lexer.terminals[collision.winner].priority + 1
    head = "NAME" if loser.kind.startswith("__") else loser.kind
    remedy = Note(f"to try {_name(loser)} first, give it a priority, as in `{head}.{higher}:`")
    return Diagnostic(message, loser.span, (why, remedy), "warning")


def _name(rule: TokenRule) -> str:
    is_unnamed = rule.kind.startswith("__") or (rule.span and rule.span.text == rule.written)
    return shortened(rule.written, 40) if is_unnamed else rule.kind
