"""Warnings about token rules: those that match the empty string, and those that can never win."""

from dragonet.lexer.rules import RuleSet, TokenRule
from dragonet.lexer.tables.construction import build_dfa
from dragonet.lexer.tables.specification import ScannerSpec
from dragonet.regex.automata.decision import shortest_match
from dragonet.regex.automata.dfa import Dfa
from dragonet.regex.syntax.expression import ONE, And, Not
from dragonet.support.graphs import breadth_first
from dragonet.support.wording import listing
from dragonet.text.diagnostics import MAX_ERRORS, Diagnostic, Note


def warnings(rules: RuleSet) -> list[Diagnostic]:
    if rules.is_ordered:  # See `lexer.collisions`.
        return []
    spec = ScannerSpec(rules)
    return warnings_of(spec, build_dfa(spec))


def warnings_of(spec: ScannerSpec, dfa: Dfa) -> list[Diagnostic]:
    """The warnings in the order of the file, from a DFA that is already built."""
    reached = breadth_first([row.values() for row in dfa.rows], dfa.starts[: spec.mode_entries])
    # One written rule may stand for several, and then it is enough that one of them wins.
    won = {_identity(spec.rules[dfa.accepts[s]]) for s in reached if dfa.is_final(s)}
    # After Flex's REJECT the next best rule has its turn.
    rejects = any("REJECT" in rule.action for rule in spec.rules)
    found: dict[object, Diagnostic] = {}
    for number, rule in enumerate(spec.rules):
        if len(found) == MAX_ERRORS:
            break
        if rule.at_end or _identity(rule) in found:
            continue
        if _identity(rule) not in won and not rejects:
            found[_identity(rule)] = _never_wins(spec, dfa, number)
        elif rule.expression.nullable:
            remedy = Note("a token is never empty; write '+' for '*' to say so")
            message = f"{_name(rule)} matches the empty string"
            found[_identity(rule)] = Diagnostic(message, rule.span, (remedy,), "warning")
    return sorted(found.values(), key=lambda warning: warning.span.start if warning.span else 0)


def _identity(rule: TokenRule) -> tuple[str, int]:
    return (rule.written, rule.span.start) if rule.span else (rule.kind + rule.written, 0)


def _name(rule: TokenRule) -> str:
    return f"the rule {rule.written}" if rule.skip or rule.action else f"the token {rule.kind}"


def _never_wins(spec: ScannerSpec, dfa: Dfa, number: int) -> Diagnostic:
    rule = spec.rules[number]
    example = shortest_match(And(spec.patterns[number][1], Not(ONE)))
    entry = next((i for i, entry in enumerate(spec.entries) if number in entry), None)
    if example is None or entry is None:
        matched = "only the empty string" if rule.expression.nullable else "nothing"
        return Diagnostic(f"{_name(rule)} matches {matched}", rule.span, severity="warning")
    winner = spec.rules[dfa.accepts[dfa.run(example, entry)[-1]]]
    why = "is a literal" if winner.literal and not rule.literal else "comes first"
    note = Note(f"{_name(winner)} also matches {example!r}, and {why}", winner.span)
    return Diagnostic(f"{_name(rule)} can never win", rule.span, (note,), "warning")


def unfollowed_warnings(rules: RuleSet) -> list[Diagnostic]:
    """One for each thing that is not followed, at its first place."""
    alike: dict[str, list[Diagnostic]] = {}
    for warning in rules.unfollowed:
        alike.setdefault(warning.message, []).append(warning)
    warnings = []
    for first, *others in alike.values():
        lines = [str(other.span.line) for other in others if other.span]
        notes = [f"also on line{'s' * (len(lines) > 1)} {listing(lines)}"] if lines else []
        if "not followed" not in first.message:
            notes.append("actions are never run, so this one is not followed in full")
        warnings.append(first._replace(notes=tuple(map(Note, notes))))
    return warnings
