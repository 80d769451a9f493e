"""What Lark compiles a grammar to, and what we do, in a form that can be compared."""

import re

from lark.load_grammar import load_grammar

from dragonet.grammar.notations.lark.loading import load
from dragonet.text.source import Source


def by_lark(text, name="<string>", starts=("start",), paths=(), keep_all=False, keep=()):
    grammar, _ = load_grammar(text, name, list(paths), keep_all)
    terminals, rules, ignore = grammar.compile(starts, keep)
    return (
        [
            (t.name, t.pattern.type, _sorted_flags(t.pattern.value), *_flags(t.pattern), t.priority)
            for t in terminals
        ],
        [_rule(rule) for rule in rules],
        ignore,
    )


def by_us(text, name="<string>", starts=("start",), paths=(), keep_all=False, keep=()):
    terminals, rules, ignore, *_ = load(Source(text, name), starts, paths, keep_all, True, keep)
    return (
        [(n, p.kind, _sorted_flags(p.value), *p[2:], rank) for n, p, rank, _ in terminals],
        [(r.origin, tuple(map(tuple, r.symbols)), *r[2:-1]) for r in rules],
        list(ignore),
    )


def _sorted_flags(value):
    """Lark nests the flags of a part in the order of a set."""
    return re.sub(r"(?:\(\?[imslux]:){2,}", lambda match: "".join(sorted(match[0])), value)


def _flags(pattern):
    return "".join(sorted(pattern.flags)), pattern.raw


def _rule(rule):
    symbols = tuple((str(s.name), s.is_term, s.is_term and s.filter_out) for s in rule.expansion)
    o = rule.options
    options = (
        o.keep_all_tokens,
        o.expand1,
        o.priority,
        o.template_source and str(o.template_source),
        o.empty_indices,
    )
    return (str(rule.origin.name), symbols, rule.order, rule.alias and str(rule.alias), *options)
