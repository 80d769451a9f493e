"""A Lark grammar as a `Grammar` of the common model, for `Parser` and the commands.

Its rules are the plain ones that Lark would make, so the conflicts are Lark's too.
"""

import re
from collections.abc import Iterator, Sequence

from dragonet.grammar import model
from dragonet.grammar.notations.lark.definitions import Definitions
from dragonet.grammar.notations.lark.loading import compile_definitions, require_starts
from dragonet.grammar.notations.lark.model import CompiledGrammar, Rule, Terminal
from dragonet.lexer.notations.escapes import quote
from dragonet.lexer.notations.lark import ordered_rule
from dragonet.lexer.ordered import OrderedTerminal
from dragonet.lexer.rules import RuleSet, TokenRule
from dragonet.regex.ordered.syntax import widths
from dragonet.support.wording import shortened
from dragonet.text.errors import GrammarError
from dragonet.text.source import NOWHERE, Source, Span

_MAX_NAME = 60  # characters in the name of a helper


def read_lark(source: Source, starts: Sequence[str] = ()) -> model.Grammar:
    return grammar_of(Definitions(source, source.name, ()), source, starts)


def read_token_rules(source: Source) -> RuleSet:
    """The terminals that the parser has, or all of them if there are no rules."""
    definitions = Definitions(source, source.name, ())
    starts = _default_starts(definitions)
    compiled = compile_definitions(definitions, starts, terminals_to_keep=() if starts else "*")
    return RuleSet(tuple(_token_rules(compiled)))


def grammar_of(definitions: Definitions, source: Source, starts: Sequence[str]) -> model.Grammar:
    starts = starts or _default_starts(definitions) or ["start"]
    compiled = compile_definitions(definitions, starts)
    require_starts(compiled, starts, source)
    spans = {str(name): each.name.span for name, each in definitions.by_name.items()}
    for start in starts:
        if start.startswith("_"):
            raise GrammarError(f"{start} is always inlined, so it cannot be a start", spans[start])
    terminals = {each.kind: each for each in _terminals(compiled, spans)}
    names = {kind: terminal.name for kind, terminal in terminals.items()}
    return model.Grammar(
        source,
        "lark",
        tuple(_rules(compiled.rules, names, spans)),
        {terminal.name: terminal for terminal in terminals.values()},
        tuple(starts),
        token_rules=tuple(_token_rules(compiled)),
        contextual=True,
        imports=tuple(Source(text, str(path)) for path, text in compiled.files.items()),
    )


def _default_starts(definitions: Definitions) -> list[str]:
    """`start`; or else the rules that no other uses; or else the first."""
    rules = [d for d in definitions.by_name.values() if not d.name.is_terminal]
    names = [str(d.name) for d in rules if not d.parameters and not d.name.startswith("_")]
    if "start" in names:
        return ["start"]
    used = {name for rule in rules for name in rule.uses() if name != rule.name}
    return [name for name in names if name not in used] or names[:1]


def _terminals(compiled: CompiledGrammar, spans: dict[str, Span]) -> Iterator[model.Terminal]:
    """A literal with no name of the author's is shown as it is spelled."""
    used = {symbol.name for rule in compiled.rules for symbol in rule.symbols}
    for name, pattern, _, span in compiled.terminals:
        if name not in used and name in compiled.ignore:
            continue
        text = pattern.value if pattern.kind == "str" and not pattern.flags else None
        shown = name
        if name not in spans and text:
            shown = quote(text)
        elif name.startswith("__ANON_"):
            shown = pattern.raw if pattern.raw and pattern.kind == "re" else f"/{pattern.regexp}/"
        yield model.Terminal(shown, span or NOWHERE, text, kind=name)
    defined = {terminal.name for terminal in compiled.terminals}
    for name in compiled.declared:
        if name not in defined:
            yield model.Terminal(name, spans[name], kind=name)


def _token_rules(compiled: CompiledGrammar) -> Iterator[TokenRule]:
    # Ignored text is tried in the order of `%ignore`, which settles some ties for Earley.
    ranks = {name: rank for rank, name in enumerate(compiled.ignore)}
    for terminal in sorted(compiled.terminals, key=lambda each: ranks.get(each.name, -1)):
        name, (kind, value, flags, raw), priority, span = terminal
        _check_pattern(terminal)
        ordered = OrderedTerminal(name, value, kind == "str", flags, priority)
        written = raw or f"/{terminal.pattern.regexp}/"
        yield ordered_rule(name, ordered, written, name in compiled.ignore, span)


def _check_pattern(terminal: Terminal) -> None:
    name, pattern, _, span = terminal
    what = "the terminal" if name.startswith("__") else f"the terminal {name}"
    if pattern.kind == "re":
        try:
            re.compile(pattern.regexp)
        except (re.error, RecursionError, OverflowError) as error:
            cause = error.msg if isinstance(error, re.error) else "it is too large"
            raise GrammarError(f"Python's re refuses {what}: {cause}", span) from None
    if not pattern.value or (pattern.kind == "re" and not widths(pattern.regexp)[0]):
        advice = "a token is never empty; make the terminal optional where rules use it"
        raise GrammarError(f"{what} can match the empty string", span, advice)


def _rules(
    productions: Sequence[Rule], names: dict[str, str], spans: dict[str, Span]
) -> Iterator[model.Rule]:
    by_origin: dict[str, list[Rule]] = {}
    for production in productions:
        by_origin.setdefault(production.origin, []).append(production)
    owners = _owners(by_origin)
    names = names | _helper_names(by_origin, owners)
    for origin, (first, *_) in by_origin.items():
        span = spans.get(origin.partition("{")[0]) or first.span or NOWHERE
        yield model.Rule(
            names.get(origin, origin),
            tuple(_alternative(production, names) for production in by_origin[origin]),
            (first.span or span) if origin in owners else span,
            "always" if origin.startswith("_") else "only" if first.expand1 else "never",
            node=first.template_source,
            priority=first.priority or 0,
            owner=owners.get(origin),
        )


def _owners(by_origin: dict[str, list[Rule]]) -> dict[str, str]:
    """For each helper, the first of the author's rules that uses it."""
    owners: dict[str, str] = {}
    users = [origin for origin in by_origin if not origin.startswith("__")]
    for user in users:
        for production in by_origin[user]:
            for name, is_terminal, _ in production.symbols:
                if name.startswith("__") and not is_terminal and name not in owners:
                    owners[name] = owners.get(user, user)
                    users.append(name)
    return owners


def _helper_names(by_origin: dict[str, list[Rule]], owners: dict[str, str]) -> dict[str, str]:
    """The author's own text. The helper of `x*` is never empty, so it is `x+`."""
    helpers: dict[str, str] = {}
    for origin in filter(owners.__contains__, by_origin):
        text = " ".join((by_origin[origin][0].span or NOWHERE).text.split())
        name = shortened(text[:-1], _MAX_NAME) + text[-1].replace("*", "+")
        helpers[f"{name}#{len(helpers)}" if name in helpers else name] = origin
    return {origin: name for name, origin in helpers.items()}


def _alternative(production: Rule, names: dict[str, str]) -> model.Alternative:
    span = production.span or NOWHERE
    symbols = (
        model.Symbol(names.get(name, name), span, filtered=filter_out)
        for name, _, filter_out in production.symbols
    )
    absent = (index for index, is_absent in enumerate(production.empty_indices) if is_absent)
    return model.Alternative(tuple(symbols), span, production.alias, absent=tuple(absent))
