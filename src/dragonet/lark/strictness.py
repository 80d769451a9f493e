"""What Lark settles in silence: the option `strict` refuses it, and `debug` logs it."""

from logging import DEBUG, WARNING

from lark import GrammarError, LexError, logger
from lark.lark import LarkOptions

from dragonet.lark.options import DYNAMIC
from dragonet.lark.records import rule_record
from dragonet.lark.tables import Tables
from dragonet.text.diagnostics import Diagnostic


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
