"""Terminals of Lark's that collide: both match some text, and only their order chooses."""

from collections.abc import Collection, Iterable
from itertools import combinations
from typing import NamedTuple

from dragonet.lexer.ordered import OrderedLexer
from dragonet.regex.ordered.examples import Examples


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
