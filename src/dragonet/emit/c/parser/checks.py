"""Warnings about a yacc grammar, in the categories that `-W` turns on and off."""

from collections.abc import Iterable, Iterator, Sequence

from dragonet.emit.c.parser.symbols import Symbols
from dragonet.grammar.analysis import hygiene
from dragonet.grammar.bnf import Bnf
from dragonet.parser.lr.automata.lr0 import quietly
from dragonet.parser.lr.builder import Builder
from dragonet.parser.lr.tables.table import LrTable
from dragonet.support.wording import plural
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import GrammarError

_USUAL = ("conflicts-sr", "conflicts-rr", "other")
_ALL = (*_USUAL, "empty-rule", "precedence")
_UNCHECKED = ("dangling-alias", "deprecated", "midrule-values", "yacc")
_GROUPS = {"all": _ALL, "everything": _ALL, "cex": ("counterexamples",)}
_EXPLAINED = 3  # without -Wcounterexamples
_EXPLAINED_ON_REQUEST = 100


class Warnings:
    """Collects what the arguments of `-W` ask for."""

    def __init__(self, flags: Iterable[str]) -> None:
        self.found: list[Diagnostic] = []
        self.enabled = set(_USUAL)
        self._fatal: dict[str, bool] = {}  # "" stands for every other category
        for word in (word for flag in flags for word in flag.split(",")):
            name, is_on = word.removeprefix("no-"), not word.startswith("no-")
            if name == "none":
                name, is_on = "everything", not is_on
            if name == "error":
                self._fatal[""] = is_on
                continue
            category = name.removeprefix("error=")
            if category not in (*_ALL, *_UNCHECKED, *_GROUPS, "counterexamples"):
                raise GrammarError(f"-W{word} is not a category of warnings")
            if category in _UNCHECKED and is_on:
                message = f"-W{word} is not supported, so nothing is checked for it"
                self.found.append(Diagnostic(message, severity="note"))
            categories = _GROUPS.get(category, (category,))
            if category != name:
                self._fatal |= dict.fromkeys(categories, is_on)
            if is_on:
                self.enabled.update(categories)
            elif category == name:
                self.enabled.difference_update(categories)

    def add(self, category: str, diagnostic: Diagnostic) -> None:
        if category in self.enabled:
            is_fatal = self._fatal.get(category, self._fatal.get(""))
            self.found.append(diagnostic._replace(severity="error" if is_fatal else "warning"))

    def require_no_error(self) -> None:
        if any(diagnostic.severity == "error" for diagnostic in self.found):
            raise GrammarError(self.found)


def check_rules(bnf: Bnf, symbols: Symbols, table: LrTable, warnings: Warnings) -> None:
    for warning in hygiene.warnings(bnf):
        if warning not in bnf.grammar.unfollowed:
            warnings.add("other", warning)
    for category, diagnostic in _doubts(symbols, table):
        warnings.add(category, diagnostic)


def _doubts(symbols: Symbols, table: LrTable) -> Iterator[tuple[str, Diagnostic]]:
    for rule in symbols.rules:
        left, span = rule.left, rule.production.span
        if not (rule.length or rule.is_midrule or "%empty" in span.text):
            yield "empty-rule", Diagnostic("this empty rule has no %empty", span)
        if rule.action or not left.tag:
            continue
        if not rule.length:
            yield "other", Diagnostic(f"{left.name} has a type, but this rule gives no value", span)
        elif (tag := rule.visible[0][1].tag) != left.tag:
            message = f"the default action copies a <{tag or ''}> to a <{left.tag}>"
            yield "other", Diagnostic(message, span)
    bnf = table.bnf
    deciding = {
        precedence.name
        for row in table.rows
        for terminal, production, _ in row.resolutions
        for precedence in (bnf.precedence[terminal], bnf.productions[production].precedence)
        if precedence
    }
    for symbol in (symbol for level in bnf.grammar.levels for symbol in level.symbols):
        if symbol.name not in deciding:
            message = f"the precedence of {symbol.name} settles no conflict"
            yield "precedence", Diagnostic(message, symbol.span)


def check_conflicts(builder: Builder, table: LrTable, warnings: Warnings, *, glr: bool) -> None:
    """Conflicts get a warning, but an error if `%expect` gives another count."""
    declared, before = table.bnf.grammar.expectation, len(warnings.found)
    if declared and declared.reduce_reduce and not glr:
        warnings.add("other", Diagnostic("%expect-rr applies only to GLR parsers", declared.span))
        declared = declared._replace(reduce_reduce=0) if declared.span.text == "%expect" else None
    counts: Sequence[tuple[str, str, int]] = (
        ("conflicts-sr", "shift/reduce conflict", table.shift_reduce),
        ("conflicts-rr", "reduce/reduce conflict", table.reduce_reduce),
    )
    for (category, kind, count), expected in zip(counts, declared or (0, 0), strict=False):
        if count != expected and declared:
            message = f"{plural(count, kind)} found, {expected} expected"
            warnings.found.append(Diagnostic(message, declared.span))
        elif count != expected:
            name = table.bnf.grammar.source.name
            warnings.add(category, Diagnostic(f"{name} has {plural(count, kind)}"))
    if table.has_conflicts and len(warnings.found) > before:
        warnings.found += _explanations(builder, table, "counterexamples" in warnings.enabled)


def _explanations(builder: Builder, table: LrTable, in_full: bool) -> Iterator[Diagnostic]:
    from dragonet.parser.lr.conflicts.explanation import explain
    from dragonet.parser.lr.conflicts.messages import diagnostic

    for explanation in explain(table, _EXPLAINED_ON_REQUEST if in_full else _EXPLAINED, quietly):
        whole = diagnostic(builder, table, explanation)
        notes: tuple[Note, ...] = whole.notes if in_full else whole.notes[-1:]
        yield whole._replace(notes=notes, severity="note")
    if not in_full:
        yield Diagnostic("-Wcounterexamples explains each conflict in full", severity="note")
