"""Rules that do no good: unproductive, unreachable and cyclic ones, and unused tokens."""

from collections.abc import Iterator

from dragonet.grammar.analysis.collapsing import collapsing_warnings
from dragonet.grammar.analysis.sets import deriving, reachable
from dragonet.grammar.bnf import Bnf
from dragonet.grammar.model import walk_symbols
from dragonet.grammar.notations.bnf.warnings import likely_mistakes
from dragonet.support.graphs import cycles, shortest_cycle
from dragonet.text.diagnostics import Diagnostic, Note, in_order
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span


def without_useless(bnf: Bnf) -> Bnf:
    """Keep the productions that some sentence uses. Symbols keep their numbers."""
    productive = deriving(bnf, bnf.terminals)
    finishing = [p for p in bnf.productions if all(productive[symbol] for symbol in p.right)]
    in_reach = reachable(bnf.with_productions(finishing))
    return bnf.with_productions([p for p in finishing if p.left in in_reach])


def require_sentences(bnf: Bnf) -> None:
    """Refuse a grammar with a start rule whose language is empty."""
    productive = deriving(bnf, bnf.terminals)
    for start in bnf.starts:
        if productive[start]:
            continue
        # Each unproductive rule needs another, so following them leads to the one at fault.
        seen, blamed = set(), start
        while blamed not in seen:
            seen.add(blamed)
            right = bnf.productions[bnf.alternatives[blamed][0]].right
            blamed = next(symbol for symbol in right if not productive[symbol])
        rule = bnf.productions[bnf.alternatives[blamed][0]].rule
        cause = f"every alternative of {rule.name} needs a rule that never ends; add a base case"
        note = Note(cause, None if rule.name == bnf.names[start] else rule.span)
        message = f"the language is empty: {bnf.names[start]} derives no string of tokens"
        raise GrammarError(message, definition(bnf, start), note)


def unit_steps(bnf: Bnf) -> list[list[int]]:
    """The graph with an edge A → B where A derives B alone, by one step and some erasing."""
    nullable = deriving(bnf, ())
    edges: list[list[int]] = [[] for _ in bnf.names]
    for production in bnf.productions:
        required = [symbol for symbol in production.right if not nullable[symbol]]
        if len(required) <= 1:
            edges[production.left] += required or production.right
    return edges


def warnings(bnf: Bnf) -> list[Diagnostic]:
    """What is useless, cyclic or likely a mistake, in the order of the file."""
    useful = without_useless(bnf)
    found = [*_useless_rules(bnf, useful), *_cyclic_rules(useful), *_unused_tokens(bnf)]
    diagnostics = [Diagnostic(message, span, severity="warning") for message, span in found]
    diagnostics += bnf.grammar.unfollowed
    return in_order([*diagnostics, *collapsing_warnings(useful), *likely_mistakes(bnf.grammar)])


def definition(bnf: Bnf, nonterminal: int) -> Span:
    """Where a rule's name, or the part that a helper stands for, is written."""
    production = bnf.productions[bnf.alternatives[nonterminal][0]]
    return production.span if nonterminal in bnf.helpers else production.rule.span


def _useless_rules(bnf: Bnf, useful: Bnf) -> Iterator[tuple[str, Span]]:
    productive, in_reach = deriving(bnf, bnf.terminals), reachable(bnf)
    starts = " or ".join(bnf.grammar.starts)
    for symbol in bnf.nonterminals:
        if symbol in bnf.helpers or useful.alternatives[symbol] or not bnf.alternatives[symbol]:
            continue
        if not productive[symbol]:
            why = "is useless: it derives no string of tokens"
        elif symbol in in_reach:
            why = "is useless: only useless alternatives use it"
        else:
            why = f"is unreachable from {starts}"
        yield f"the rule {bnf.names[symbol]} {why}", definition(bnf, symbol)


def _cyclic_rules(bnf: Bnf) -> Iterator[tuple[str, Span]]:
    edges = unit_steps(bnf)
    for symbol, *_ in cycles(edges):
        if symbol in bnf.helpers:
            why = f"{bnf.names[symbol]} repeats what can be empty"
        else:
            path = (bnf.names[s] for s in shortest_cycle(edges, symbol) if s not in bnf.helpers)
            why = f"the rule {bnf.names[symbol]} is cyclic ({' ⇒ '.join(path)})"
        yield f"{why}, so some input has endlessly many trees", definition(bnf, symbol)


def _unused_tokens(bnf: Bnf) -> Iterator[tuple[str, Span]]:
    grammar = bnf.grammar
    # In yacc, declaring a token that only the lexer uses is an everyday habit.
    if grammar.notation != "ebnf":
        return
    used = {s.name for rule in grammar.rules for s in walk_symbols(rule.alternatives)}
    for name, terminal in grammar.terminals.items():
        if name not in used:
            yield f"no rule uses the token {name}", terminal.span
    named = {a.precedence.name for r in grammar.rules for a in r.alternatives if a.precedence}
    for symbol in (symbol for level in grammar.levels for symbol in level.symbols):
        if symbol.name not in grammar.terminals and symbol.name not in named:
            yield f"nothing uses the precedence of {symbol.name}", symbol.span
