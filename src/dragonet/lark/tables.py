"""What is worked out from a grammar before any text is parsed, as data that can be pickled."""

from collections.abc import Sequence
from typing import NamedTuple

from dragonet.grammar.notations.lark.model import CompiledGrammar
from dragonet.lexer.ordered import OrderedLexer
from dragonet.parser.lr.tables.packed import PackedTables


class LalrTables(NamedTuple):
    packed: PackedTables  # No action accepts.
    names: Sequence[str]  # by symbol
    ends: dict[str, tuple[int, int]]  # for each start rule, its first state and its last
    gotos: list[tuple[int, ...]]  # by state, the nonterminals that it has a transition on
    overruled: list[tuple[int, int]]  # each terminal whose shift won, with the rule that lost


class LexerTables(NamedTuple):
    ordered: OrderedLexer  # Its terminal t is the symbol t + 1.
    root: int  # the context of all terminals
    contexts: list[int]  # by state of the parser; empty unless the lexer is contextual


class Tables(NamedTuple):
    grammar: CompiledGrammar  # after the options `edit_terminals` and `priority`
    types: tuple[str, ...]  # `$END`, the grammar's terminals, and then those with no pattern
    lalr: LalrTables | None
    lexer: LexerTables | None  # None for a lexer of the user's
