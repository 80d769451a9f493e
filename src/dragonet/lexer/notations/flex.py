"""The token rules of a Flex `.l` file, with what the text of each action shows of its effect."""

import re

from dragonet.lexer.notations.c_actions import INITIAL, ActionReader
from dragonet.lexer.notations.effects import RuleCollector
from dragonet.lexer.notations.flex_file import FlexFile, read_flex_file
from dragonet.lexer.notations.utf8 import read_utf8_or_latin1
from dragonet.lexer.rules import RuleSet, TokenRule
from dragonet.text.source import Source, Span

_HOOK = re.compile(r"#[ \t]*define[ \t]+(YY_USER_ACTION|YY_USER_INIT|YY_BREAK)\b")


def read_flex(source: Source) -> RuleSet:
    return read_utf8_or_latin1(
        source.text, lambda as_bytes: _token_rules(read_flex_file(source, as_bytes))
    )


def _token_rules(file: FlexFile) -> RuleSet:
    text = file.source.text
    collector, actions = RuleCollector(text), ActionReader(text, file.conditions)
    # This code runs at each call of the scanner, and these macros around its actions.
    hooks = (Span(file.source, *found.span(1)) for found in _HOOK.finditer(text))
    for code in *file.locals, *hooks:
        for warning in actions.warnings_outside_rules(code.text):
            collector.warn(warning, code)
    sharing: list[TokenRule] = []  # the rules whose action is `|`, and the one that they share
    for pattern, action, _ in file.rules:
        sharing.append(pattern)
        if action is not None:
            for rule in sharing:
                collector.add(rule, action, actions.effect(action.text, rule.at_end))
            sharing = []
    return collector.finish(INITIAL)
