"""From a compiled grammar and the options to the tables of the parser and of the lexer."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from importlib import import_module

from lark import GrammarError, LexError
from lark.lark import LarkOptions

from dragonet.grammar.notations.lark.model import CompiledGrammar, Rule, Terminal
from dragonet.lark.options import DYNAMIC
from dragonet.lark.records import edited_terminal, terminal_record
from dragonet.lark.tables import LalrTables, LexerTables, Tables
from dragonet.lexer.ordered import OrderedLexer, OrderedTerminal
from dragonet.regex.ordered.nfa import nfa_of
from dragonet.regex.ordered.syntax import widths
from dragonet.text.diagnostics import Diagnostic


def always_accepted(options: LarkOptions) -> list[str]:
    return [] if options.postlex is None else sorted(options.postlex.always_accept)


def adjusted(grammar: CompiledGrammar, options: LarkOptions) -> CompiledGrammar:
    """The grammar after the options `edit_terminals` and `priority`."""
    terminals, rules = grammar.terminals, grammar.rules
    if options.edit_terminals:
        records = list(map(terminal_record, terminals))
        for record in records:
            options.edit_terminals(record)
        terminals = tuple(map(edited_terminal, terminals, records))
    if options.priority != "normal":
        factor = -1 if options.priority else 0
        terminals = tuple(t._replace(priority=factor * t.priority) for t in terminals)
        rules = _inverted(rules) if factor else tuple(r._replace(priority=None) for r in rules)
    return grammar._replace(terminals=terminals, rules=rules)


def _inverted(rules: tuple[Rule, ...]) -> tuple[Rule, ...]:
    """Lark negates a priority once for each production that shares it, so an even number keep it.

    A production with an absent `[x]` has a priority of its own.
    """
    sharing = Counter(rule.origin for rule in rules if not rule.empty_indices)
    return tuple(
        rule._replace(priority=-rule.priority)
        if rule.priority and (rule.empty_indices or sharing[rule.origin] % 2)
        else rule
        for rule in rules
    )


def compile_tables(grammar: CompiledGrammar, options: LarkOptions) -> Tables:
    used = [s.name for rule in grammar.rules for s in rule.symbols if s.is_terminal]
    types = tuple(dict.fromkeys(["$END", *(t.name for t in grammar.terminals), *used]))
    lalr = None
    if options.parser == "lalr":
        from dragonet.lark.construction import build_tables

        lalr = build_tables(grammar.rules, types, options.start)
    is_custom = isinstance(options.lexer, type)
    return Tables(
        grammar, types, lalr, None if is_custom else compile_lexer(grammar, options, lalr)
    )


def compile_lexer(
    grammar: CompiledGrammar, options: LarkOptions, lalr: LalrTables | None = None
) -> LexerTables:
    terminals = grammar.terminals
    for terminal in terminals:
        _check_pattern(terminal, options)
    ordered = OrderedLexer(
        [
            OrderedTerminal(n, p.value, p.kind == "str", p.flags, rank)
            for n, p, rank, _ in terminals
        ],
        options.g_regex_flags,
        bool(options.use_bytes),
        options.regex,
    )
    contexts = []
    if lalr and options.lexer == "contextual":
        everywhere = {*grammar.ignore, *always_accepted(options)}
        contexts = _contexts(ordered, lalr, _numbers(terminals, everywhere))
    nfa_of(ordered.matcher)  # It is kept in the matcher, and so goes into the cache.
    return LexerTables(ordered, ordered.context(range(len(terminals))), contexts)


def _numbers(terminals: Sequence[Terminal], names: Iterable[str]) -> list[int]:
    return [number for number, terminal in enumerate(terminals) if terminal.name in names]


def _contexts(ordered: OrderedLexer, lalr: LalrTables, everywhere: list[int]) -> list[int]:
    """For each state, the context of the terminals that it has an action on."""
    contexts: dict[int, int] = {}
    for state, token_set in enumerate(lalr.packed.token_set):
        if token_set not in contexts:
            own = [t - 1 for t in lalr.packed.terminals(state) if 0 < t <= len(ordered.terminals)]
            contexts[token_set] = ordered.context(own + everywhere)
    return [contexts[token_set] for token_set in lalr.packed.token_set]


def _check_pattern(terminal: Terminal, options: LarkOptions) -> None:
    name, pattern, _, span = terminal
    kind = GrammarError if options.lexer in DYNAMIC else LexError
    module = import_module("regex") if options.regex else re
    least = len(pattern.value)
    if pattern.kind == "re":
        try:
            least = widths(pattern.regexp, options.regex)[0]
            module.compile(pattern.regexp, options.g_regex_flags)
        except (re.error, module.error) as error:
            raise kind(str(Diagnostic(f"Cannot compile token {name}: {error}", span))) from None
    if not least:
        raise kind(str(Diagnostic(f"Lexer does not allow zero-width terminals: {name}", span)))
