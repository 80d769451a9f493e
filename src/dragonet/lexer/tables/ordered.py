"""Scanner tables for the terminals of Lark's notation. They hold patterns in place of a DFA."""

import re
from collections.abc import Collection, Iterable, Sequence

from dragonet.lexer.ordered import OrderedLexer
from dragonet.lexer.rules import MAIN_MODE, RuleSet, TokenRule
from dragonet.lexer.tables.model import DEAD, NO_RULE, SKIP, STAY, ScannerTables
from dragonet.regex.ordered.syntax import widths
from dragonet.text.errors import GrammarError


def ordered_lexer(rules: Sequence[TokenRule]) -> OrderedLexer:
    """Its terminals have the numbers of the rules. Raises `GrammarError` for a wrong pattern."""
    terminals = []
    for rule in rules:
        assert rule.ordered
        try:
            re.compile(rule.ordered.regexp)
        except (re.error, OverflowError, RecursionError) as error:
            raise GrammarError(f"the pattern of {rule.kind} is wrong: {error}", rule.span) from None
        if widths(rule.ordered.regexp)[0] == 0:
            raise GrammarError(f"the terminal {rule.kind} matches the empty string", rule.span)
        terminals.append(rule.ordered)
    return OrderedLexer(terminals)


def build_ordered_tables(
    rule_set: RuleSet, kinds: Sequence[str], contexts: Iterable[Collection[int]]
) -> ScannerTables:
    rules, lexer = rule_set.rules, ordered_lexer(rule_set.rules)
    names = list(dict.fromkeys([*kinds, *(rule.kind for rule in rules)]))
    numbers = {name: number for number, name in enumerate(names)}
    own_kinds = [numbers[rule.kind] for rule in rules]
    skipped = {number for number, rule in enumerate(rules) if rule.skip}
    starts = [
        lexer.context(skipped.union(n for n, kind in enumerate(own_kinds) if kind in allowed))
        for allowed in [range(len(names)), *map(frozenset, contexts)]
    ]
    # Skipped text stays skipped, whatever keyword it spells.
    stored = [
        [list(terminals), [list(pair) for pair in keywords if pair[0] not in skipped], is_whole]
        for terminals, keywords, is_whole in lexer.matcher.contexts[len(rules) :]
    ]
    return ScannerTables(
        bounds=[0],
        classes=[0],
        class_count=1,
        transitions=[DEAD],
        accepts=[NO_RULE],
        viable_rules=[NO_RULE],
        starts=starts,
        kinds=[SKIP if n in skipped else kind for n, kind in enumerate(own_kinds)] + own_kinds,
        changes=[STAY] * 2 * len(rules),
        targets=[0] * 2 * len(rules),
        kind_names=names,
        mode_names=[MAIN_MODE],
        rule_names=[rule.kind for rule in rules] * 2,
        patterns=[pattern for pattern, _ in lexer.matcher.patterns],
        pattern_contexts=stored,
    )
