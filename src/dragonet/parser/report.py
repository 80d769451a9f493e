"""What `dragonet grammar` finds out about a grammar, each part worked out when it is asked for."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from dragonet.grammar.analysis.hygiene import warnings, without_useless
from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.bnf import Bnf, members
from dragonet.grammar.expansion import expand, expand_for_ll
from dragonet.grammar.model import Grammar
from dragonet.lexer.rules import RuleSet
from dragonet.lexer.tables import checks
from dragonet.lexer.tables.construction import build_dfa
from dragonet.lexer.tables.specification import ScannerSpec
from dragonet.parser.ll import conflicts as ll_conflicts
from dragonet.parser.ll.table import LlTable
from dragonet.parser.lr.automata.lr0 import Progress, quietly
from dragonet.parser.lr.builder import CLASSES, Builder, method_for
from dragonet.parser.lr.conflicts.classes import Membership, lr_membership
from dragonet.parser.lr.conflicts.explanation import MAX_EXPLANATIONS, explain
from dragonet.parser.lr.conflicts.messages import diagnostics
from dragonet.parser.lr.conflicts.wording import count_conflicts
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.methods import LR_METHODS, TITLES
from dragonet.support.wording import plural
from dragonet.text.diagnostics import Diagnostic, in_order
from dragonet.text.errors import GrammarError


class Report:
    """For a method with no tables of its own, those of LALR are shown."""

    def __init__(self, grammar: Grammar, method: str, progress: Progress = quietly) -> None:
        self.grammar = grammar
        self.method = method
        self._progress = progress
        self._lr_method = method_for(grammar, method if method in LR_METHODS else "lalr")
        self._whole = expand(grammar)
        self.bnf = without_useless(self._whole)

    @cached_property
    def builder(self) -> Builder:
        return Builder(self.bnf, self._progress)

    @cached_property
    def lr(self) -> LrTable:
        return self.builder.table(self._lr_method)

    @cached_property
    def ll(self) -> LlTable:
        return LlTable(expand_for_ll(self.grammar))

    @property
    def table(self) -> LlTable | LrTable:
        return self.ll if self.method == "ll1" else self.lr

    @cached_property
    def classes(self) -> list[Membership]:
        """From the weakest class to the strongest."""
        return [_ll_membership(self.ll), *(lr_membership(self.builder, m) for m in CLASSES)]

    @cached_property
    def sets(self) -> Sets:
        return Sets(self._whole)

    @property
    def sizes(self) -> dict[str, int]:
        """As the author counts: no helper rules, and not the end of input."""
        rules = [rule for rule in self.grammar.rules if not rule.owner]
        alternatives = [a.span for rule in rules for a in rule.alternatives]
        is_expanded = self.grammar.notation == "lark"
        return {
            "rules": len({rule.name for rule in rules}),
            "alternatives": len(set(alternatives) if is_expanded else alternatives),
            "tokens": self.bnf.terminal_count - 1 - (self.bnf.error is not None),
        }

    @property
    def is_as_declared(self) -> bool:
        """Whether the method's conflicts need no word."""
        if self.method == "ll1":
            return self.ll.is_usable
        return self.lr.is_as_declared or self.method not in LR_METHODS

    def warnings(self) -> list[Diagnostic]:
        is_lark = self.grammar.notation == "lark"
        of_tokens = self._collisions() if is_lark else token_warnings(self.bnf)
        return in_order([*warnings(self._whole), *of_tokens])

    def _collisions(self) -> Iterator[Diagnostic]:
        """An LR parser tries only the terminals that its state can take."""
        from dragonet.lexer.collisions import collision_warnings

        rules = RuleSet(self.grammar.token_rules)
        if self.method not in LR_METHODS:
            return collision_warnings(rules)
        sets = {row.terminals for row in self.lr.rows}
        return collision_warnings(rules, ({self.bnf.kinds[t] for t in members(s)} for s in sets))

    def summary(self) -> list[str]:
        sizes = ", ".join(plural(count, noun[:-1]) for noun, count in self.sizes.items())
        if self.method == "ll1":
            return [sizes, f"LL(1): {plural(len(self.ll.conflicts), 'conflict')}"]
        table = self.lr
        conflicts = count_conflicts(table.shift_reduce, table.reduce_reduce)
        if table.has_conflicts and table.is_as_declared:
            conflicts += ", as declared"
        elif table.has_conflicts and self.grammar.notation == "lark":
            conflicts += ", so Lark refuses it" if table.reduce_reduce else ", where Lark shifts"
        if outranked := sum(row.outranked for row in table.rows):
            conflicts += f"; priorities settle {outranked:,}"
        if table.resolved:
            conflicts += f"; precedence settles {table.resolved:,}"
        return [sizes, f"{TITLES[table.method]}: {plural(table.state_count, 'state')}, {conflicts}"]

    def samples(self, count: int) -> list[str]:
        from dragonet.grammar.sampling import sample_sentences

        return sample_sentences(self.grammar, count)

    def conflicts(self, limit: int = MAX_EXPLANATIONS) -> list[Diagnostic]:
        if self.method == "ll1":
            explained = islice(ll_conflicts.explain(self.ll), limit)
            return [e.diagnostic._replace(severity="warning") for e in explained]
        explanations = explain(self.lr, limit, self._progress)
        return diagnostics(self.builder, self._lr_method, explanations, "warning")


def _ll_membership(table: LlTable) -> Membership:
    if table.is_ll1:
        return Membership("ll1", True)
    try:
        first = next(ll_conflicts.explain(table, advise=False)).diagnostic
    except GrammarError:  # The table or the example is too large to make.
        return Membership("ll1", False, "its table has conflicts")
    line = f"line {first.span.line}: " if first.span else ""
    return Membership("ll1", False, line + first.message.removeprefix("not LL(1): "))


def token_warnings(bnf: Bnf) -> list[Diagnostic]:
    """What `dragonet lex` says of the tokens, but for those that `%contextual` lets win."""
    if bnf.grammar.notation != "ebnf":
        return []
    rules = RuleSet(bnf.grammar.token_rules)
    try:
        found = checks.warnings(rules)
        if not (found and bnf.grammar.contextual):
            return found
        # The states of LR(1) alone have just the tokens that can come next.
        contexts = dict.fromkeys(row.terminals for row in Builder(bnf).table("lr1").rows)
        spec = ScannerSpec(rules, bnf.kinds, (list(members(c)) for c in contexts))
        return checks.warnings_of(spec, build_dfa(spec))
    except GrammarError as error:  # An automaton is too large, but the rules can still be studied.
        return [diagnostic._replace(severity="warning") for diagnostic in error.diagnostics]
