"""The specification of a scanner: what it must match from each start, for any engine."""

from collections.abc import Collection, Iterable, Sequence

from dragonet.lexer.rules import MAX_MODES, MAX_RULES, RuleSet, TokenRule
from dragonet.lexer.tables import model
from dragonet.lexer.tables.model import ScannerTables
from dragonet.regex.syntax.expression import ANY_CHARACTER, And, Expression, Repeat, Seq, reverse
from dragonet.text.errors import GrammarError

_CHANGES = {"push": model.PUSH, "pop": model.POP, "switch": model.SWITCH}


class ScannerSpec:
    """Rules are numbered by priority, so that the lowest of those that match wins.

    `patterns` has the number of a rule with each expression, and `entries` has the indexes of the
    patterns that each start must match. The first `mode_entries` of these begin tokens; the rest
    split the matches of rules with trailing context or `yyless`.
    """

    def __init__(
        self,
        rule_set: RuleSet,
        kinds: Sequence[str] | None = None,
        contexts: Iterable[Collection[int]] = (),
    ) -> None:
        if rule_set.is_ordered:
            raise GrammarError(
                "this needs the DFA of the longest match, and Lark's terminals have none",
                rule_set.rules[0].span,
                "they are tried in order, and only a scanner of the kind `table` does that",
            )
        self.rules = sorted(rule_set.rules, key=lambda rule: (not rule.literal, rule.partial))
        self.modes = rule_set.modes
        if len(self.rules) > MAX_RULES or len(self.modes) > MAX_MODES:
            limits = f"{MAX_RULES:,} rules or {MAX_MODES} modes"
            raise GrammarError(f"the lexer is over the limit of {limits}", self.rules[-1].span)
        self._in_mode: dict[str, list[int]] = {mode: [] for mode in self.modes}
        for number, rule in enumerate(self.rules):
            for mode in () if rule.at_end else rule.modes:
                self._in_mode[mode].append(number)
        self.kind_names = [*(kinds or ())]
        named = set(self.kind_names)
        self.kind_names += (kind for kind in rule_set.kinds if kind not in named)
        numbers = {name: number for number, name in enumerate(self.kind_names)}
        self.kinds = [
            model.SKIP if rule.skip else model.ERROR if rule.error else numbers[rule.kind]
            for rule in self.rules
        ]

        self.patterns = [(number, _whole(rule)) for number, rule in enumerate(self.rules)]
        allowed = [range(len(self.kind_names)), *map(frozenset, contexts)]
        self._start_count = len(allowed) * len(self.modes)
        line_starts = [False, True] if any(rule.at_line_start for rule in self.rules) else [False]
        self.entries = [
            self._active(mode, each, at_line_start)
            for at_line_start in line_starts
            for each in allowed
            for mode in self.modes
        ]
        self.mode_entries = len(self.entries)
        for number, rule in enumerate(self.rules):
            if parts := rule.parts:
                for part in parts[0], reverse(parts[1]):
                    self.entries.append([len(self.patterns)])
                    self.patterns.append((number, part))

    def _active(self, mode: str, allowed: Collection[int], at_line_start: bool) -> list[int]:
        return [
            number
            for number in self._in_mode[mode]
            if (self.kinds[number] in (model.SKIP, model.ERROR) or self.kinds[number] in allowed)
            and (at_line_start or not self.rules[number].at_line_start)
        ]

    def tables(self, starts: Sequence[int]) -> ScannerTables:
        """The tables, given a state for each entry, with the automaton's own part left empty."""
        splits = iter(starts[self.mode_entries :])
        unsplit = model.DEAD, model.DEAD
        rules = self.rules if len(starts) > self.mode_entries else ()
        pairs = [(next(splits), next(splits)) if rule.parts else unsplit for rule in rules]
        changes = [rule.change for rule in self.rules]
        return ScannerTables(
            bounds=[],
            classes=[],
            class_count=0,
            transitions=[],
            accepts=[],
            viable_rules=[],
            starts=starts[: self._start_count],
            kinds=self.kinds,
            changes=[_CHANGES[change.operation] if change else model.STAY for change in changes],
            targets=[self.modes.index(c.mode) if c and c.mode else 0 for c in changes],
            kind_names=self.kind_names,
            mode_names=list(self.modes),
            rule_names=[_name(rule) for rule in self.rules],
            line_starts=starts[self._start_count : self.mode_entries],
            heads=[head for head, _ in pairs],
            tails=[tail for _, tail in pairs],
            end_rules=self._end_rules(),
        )

    def _end_rules(self) -> list[int]:
        ending = [number for number, rule in enumerate(self.rules) if rule.at_end]
        return [
            next((number for number in ending if mode in self.rules[number].modes), model.NO_RULE)
            for mode in (self.modes if ending else ())
        ]


def _whole(rule: TokenRule) -> Expression:
    if rule.trailing is None:
        return rule.expression
    head = rule.expression
    if head.nullable:  # A token must consume something.
        head = And(head, Repeat(ANY_CHARACTER, 1, None))
    return Seq(head, rule.trailing)


def _name(rule: TokenRule) -> str:
    if rule.skip or rule.error:
        return "skipped text" if rule.skip else "text"
    return rule.written if rule.literal else rule.kind
