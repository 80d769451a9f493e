"""What `dragonet-lex` says about a scanner: warnings, statistics, and where it backs up."""

from collections.abc import Iterator

from dragonet.emit.c.scanner.generator import Scanner
from dragonet.emit.c.writer import string
from dragonet.support.graphs import breadth_first
from dragonet.support.wording import plural
from dragonet.text.diagnostics import Diagnostic


def warnings(scanner: Scanner) -> Iterator[Diagnostic]:
    automaton = scanner.automaton
    matched = {rule for state in automaton.reachable() for rule in automaton.accepts[state]}
    for number, rule in enumerate(scanner.rules[:-1], 1):
        if number not in matched:
            yield Diagnostic("rule cannot be matched", rule.span, severity="warning")
    is_needed = len(scanner.rules) in matched and not scanner.switches["reject"]
    if is_needed and not scanner.switches["default"]:
        yield Diagnostic("-s option given but default rule can be matched", severity="warning")
    ended: set[str] = set()
    for rule, _, _ in scanner.file.rules:
        if rule.at_end:
            for mode in filter(ended.__contains__, rule.modes):
                message = f"the start condition {mode} already has a rule for <<EOF>>"
                yield Diagnostic(message, rule.span, severity="warning")
            ended.update(rule.modes)


def performance_notes(scanner: Scanner) -> Iterator[Diagnostic]:
    if not scanner.direct:
        causes = [name for name in ("reject", "debug") if scanner.switches[name]] or ["its size"]
        yield Diagnostic(f"the scanner is table-driven because of {causes[0]}", severity="note")
    for number in scanner.automaton.heads:
        message = "both parts of this rule vary in length, so its text is read twice"
        yield Diagnostic(message, scanner.rules[number - 1].span, severity="note")


def statistics(scanner: Scanner) -> str:
    counts = (
        plural(len(scanner.rules), "rule"),
        plural(len(scanner.file.conditions), "start condition"),
        plural(len(scanner.automaton.rows) - 1, "DFA state"),
        plural(len(scanner.automaton.rows[0]), "byte group"),
    )
    return ", ".join([*counts, "direct-coded" if scanner.direct else "table-driven"])


def backing_up(scanner: Scanner) -> str:
    """Each state that accepts nothing, with a shortest text that leads to it."""
    classes, rows, accepts, starts, _ = scanner.automaton
    texts: dict[int, str] = {}
    lines = []
    for state, parent in breadth_first(rows, starts).items():
        if parent is None:
            texts[state] = ""
        elif state:
            choices = (chr(b) for b in range(256) if rows[parent][classes[b]] == state)
            c = min(choices, key=lambda c: not " " <= c <= "~")
            texts[state] = texts[parent] + c.encode("latin-1").decode("ascii", "surrogateescape")
            if not accepts[state]:
                lines.append(f"State {state} is non-accepting, after {string(texts[state])}.\n")
    if not lines:
        return "No backing up.\n"
    return "".join(lines) + f"The scanner may back up from {plural(len(lines), 'state')}.\n"
