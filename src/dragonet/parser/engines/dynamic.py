"""Earley with Lark's dynamic lexer: each column matches just the terminals that it expects.

All ways to split the text are followed, and Lark's ranking chooses one tree. The other trees of a
forest are those of the same tokens.
"""

from collections.abc import Sequence
from types import ModuleType
from typing import Any

from dragonet.grammar.bnf import Bnf
from dragonet.lexer.automata import matcher_of
from dragonet.lexer.scanner import Modes
from dragonet.lexer.tables.model import ScannerTables
from dragonet.parser.engines.general import GeneralMethod, Trees
from dragonet.parser.general.item_tables import NONE, FlatProduction, ItemTables, Ranking
from dragonet.parser.general.ranking import token_child
from dragonet.parser.general.scott import Scott
from dragonet.parser.grammar_data import END, GrammarData
from dragonet.parser.input.streams import Lookahead, ScannerStream, TokenStream, end_of
from dragonet.parser.interface import Recovered
from dragonet.parser.lr.tables.stacks import BOTTOM, Stack
from dragonet.parser.recovery.messages import syntax_error
from dragonet.parser.trees.builder import Builder, Step
from dragonet.parser.trees.tree import make_token
from dragonet.support.walk import Walk, walk
from dragonet.text.source import Source

_MAX_PRIORITY = 2**31 - 1


class DynamicMethod(GeneralMethod):
    """A hook needs tokens before the parse, so with one all terminals compete, as in Lark."""

    def __init__(
        self, grammar: GrammarData, scanner: ScannerTables, bnf: Bnf, extension: ModuleType | None
    ) -> None:
        super().__init__(grammar, scanner, bnf, "earley", extension)
        rules = bnf.grammar.token_rules
        numbers = {rule.kind: number for number, rule in enumerate(rules)}
        self._contexts = [numbers.get(kind, NONE) for kind in bnf.kinds]
        self._ignored = [number for number, rule in enumerate(rules) if rule.skip]
        self._tables = tables = _item_tables(bnf)
        self._earley: Any = Scott(tables)
        self._matcher: Any = matcher_of(scanner)
        if extension:
            from dragonet.parser.engines.native.matching import native_matcher

            self._earley = extension.Earley(tables.arrays(), tables.ranking)
            self._matcher = native_matcher(self._matcher)

    def run(
        self, stream: TokenStream, start: str, actions: object, recover: bool
    ) -> Recovered[Any]:
        if recover or not isinstance(stream, ScannerStream):
            return super().run(stream, start, actions, recover)
        builder = Builder(self.grammar, stream.source, actions)
        builder.replay(self._steps(stream, start))
        return Recovered(builder.result(), ())

    def trees(self, stream: TokenStream, start: str, actions: object) -> Trees[Any]:
        if not isinstance(stream, ScannerStream):
            return super().trees(stream, start, actions)
        lexemes: list[tuple[int, int, int]] = []
        derivation = []
        for step in self._steps(stream, start):
            derivation.append(~step if isinstance(step, int) else len(lexemes))
            lexemes += [] if isinstance(step, int) else [step]
        trees = super().trees(_Chosen(stream.source, self.grammar.kinds, lexemes), start, actions)
        trees._preferred = derivation
        return trees

    def _steps(self, stream: ScannerStream, start: str) -> list[Step]:
        lexing = self._matcher, self._contexts, self._ignored, None
        found = self._earley.parse_text(self.grammar.starts[start], stream.source.text, *lexing)
        if isinstance(found, tuple):
            position, items = found
            expected = sorted({self._tables.next[item] for item, _ in items})
            raise syntax_error(self.grammar, stream.read((position, Modes())), expected or [END])
        steps: list[Step] = []
        walk(_first_tree(found, found.root, set(), steps))
        return steps


def _item_tables(bnf: Bnf) -> ItemTables:
    def bounded(priority: int) -> int:
        return max(-_MAX_PRIORITY, min(priority, _MAX_PRIORITY))

    of_kinds = {r.kind: bounded(r.ordered.priority) for r in bnf.grammar.token_rules if r.ordered}
    priorities = [of_kinds.get(kind, 0) for kind in bnf.kinds]
    productions = [
        FlatProduction(p.left, p.right, order, bounded(bnf.priority(order)))
        for order, p in enumerate(bnf.productions)
    ]
    is_ranked = any(priorities) or any(production.priority for production in productions)
    ranking = Ranking.BY_PRIORITY if is_ranked else Ranking.BY_ORDER
    return ItemTables(productions, priorities, len(bnf.names), ranking)


def _first_tree(forest: Any, node: int, above: set[int], steps: list[Step]) -> Walk[bool]:
    """Add the steps of the first tree that holds no node `above`, and say if there is one."""
    above.add(node)
    length = len(steps)
    for production, *children in forest.packings(node):
        for child in children:
            if child < NONE:
                steps.append(forest.lexeme(token_child(child)))
            elif child in above or (
                child != NONE and not (yield _first_tree(forest, child, above, steps))
            ):
                del steps[length:]
                break
        else:
            if forest.label(node)[0] != NONE:
                steps.append(production)
            above.remove(node)
            return True
    above.remove(node)
    return False


class _Chosen:
    """The tokens of the chosen tree, as a `TokenStream` whose cursor is an index."""

    max_lookahead = start = 0

    def __init__(
        self, source: Source, kinds: Sequence[str], lexemes: list[tuple[int, int, int]]
    ) -> None:
        self.source, self._kinds, self._lexemes = source, kinds, lexemes

    def read(self, cursor: int, stack: Stack = BOTTOM) -> Lookahead:
        if cursor == len(self._lexemes):
            return end_of(self.source, cursor)
        terminal, start, end = self._lexemes[cursor]
        token = make_token(self._kinds[terminal], self.source, start, end)
        return Lookahead(terminal, token, cursor + 1)

    def parse_fast(self, machine: Any, cursor: int) -> int:
        return cursor

    def note_error(self, cursor: int) -> bool:
        return False
