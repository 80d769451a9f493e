"""What Lark settles in silence: the option `strict` refuses it, and `debug` logs it."""

import re
import warnings
from logging import DEBUG, WARNING

from lark import GrammarError, LexError, logger
from lark.lark import LarkOptions

from dragonet.lark.options import DYNAMIC
from dragonet.lark.records import rule_record
from dragonet.lark.tables import Tables
from dragonet.text.diagnostics import Diagnostic

# Sets and other escapes are matched only to pass over them. Three octal digits are a character.
_REFERENCE = re.compile(r"(\\(?![0-7]{3})[1-9]|\(\?\(\d)|\\.|\[\^?\]?(?:\\.|[^\\\]])*\]", re.S)


def check_conflicts(tables: Tables, options: LarkOptions) -> None:
    level = WARNING if options.debug else DEBUG
    if not tables.lalr or not (options.strict or logger.isEnabledFor(level)):
        return
    for terminal, number in tables.lalr.overruled:
        rule = tables.grammar.rules[number]
        message = f"Shift/Reduce conflict for terminal {tables.types[terminal]}"
        if options.strict:
            message += f" in {rule_record(rule)}, which strict=True refuses"
            raise GrammarError(str(Diagnostic(message, rule.span)))
        logger.log(level, "%s: (resolving as shift)\n * %s", message, rule_record(rule))


def check_collisions(tables: Tables, options: LarkOptions) -> None:
    if not options.strict or not tables.lexer or options.lexer in DYNAMIC:
        return
    from dragonet.lexer.collisions import find_collisions

    ordered, root, contexts = tables.lexer
    groups = [ordered.matcher.contexts[context].terminals for context in {*contexts} or {root}]
    for winner, loser, example in find_collisions(ordered, groups):
        first, second = (tables.grammar.terminals[terminal] for terminal in (winner, loser))
        message = f"Collision between Terminals {first.name} and {second.name}"
        message += f", which strict=True refuses: both match {example!r}"
        raise LexError(str(Diagnostic(message, second.span)))


def check_references(tables: Tables, options: LarkOptions) -> None:
    """Lark joins the terminals into one pattern, which gives their groups other numbers."""
    if not tables.lexer or options.lexer in DYNAMIC:
        return
    for name, pattern, _, span in tables.grammar.terminals:
        if pattern.kind == "re" and any(_REFERENCE.findall(pattern.value)):
            message = (
                f"{name} refers to a group by its number, which Lark's {options.lexer} lexer counts"
                " over all terminals, so the tokens may differ; use (?P<name>...) and (?P=name)"
            )
            warnings.warn(str(Diagnostic(message, span, severity="warning")), stacklevel=3)
