"""Scanner tables for the terminals of Lark's notation. They hold patterns in place of a DFA."""

from collections.abc import Collection, Iterable, Sequence

from dragonet.lexer.ordered import OrderedLexer
from dragonet.lexer.rules import MAIN_MODE, RuleSet
from dragonet.lexer.tables.model import DEAD, NO_RULE, SKIP, STAY, ScannerTables


def build_ordered_tables(
    rule_set: RuleSet, kinds: Sequence[str], contexts: Iterable[Collection[int]]
) -> ScannerTables:
    rules = rule_set.rules
    lexer = OrderedLexer([rule.ordered for rule in rules if rule.ordered])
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
