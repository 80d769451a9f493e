"""A compiled grammar in Lark's own classes of plain data, which users read and edit."""

import re
from functools import cached_property
from importlib import import_module

from lark import grammar as symbols
from lark.common import LexerConf
from lark.lark import LarkOptions
from lark.lexer import PatternRE, PatternStr, TerminalDef

from dragonet.grammar.notations.lark.model import CompiledGrammar, Pattern, Rule, Terminal
from dragonet.lark.building import rule_name


class Records:
    """They are made when they are first read, since most parsers never need them."""

    def __init__(self, grammar: CompiledGrammar, options: LarkOptions) -> None:
        self._grammar = grammar
        self._options = options

    @cached_property
    def rules(self) -> list[symbols.Rule]:
        return list(map(rule_record, self._grammar.rules))

    @cached_property
    def lexer_conf(self) -> LexerConf:
        options = self._options
        conf = LexerConf(
            list(map(terminal_record, self._grammar.terminals)),
            import_module("regex") if options.regex else re,
            list(self._grammar.ignore),
            options.postlex,
            options.lexer_callbacks,
            options.g_regex_flags,
            use_bytes=options.use_bytes,
            strict=options.strict,
        )
        conf.lexer_type = options.lexer
        return conf


def terminal_record(terminal: Terminal) -> TerminalDef:
    kind, value, flags, raw = terminal.pattern
    pattern = (PatternStr if kind == "str" else PatternRE)(value, flags, raw)
    return TerminalDef(terminal.name, pattern, terminal.priority)


def edited_terminal(terminal: Terminal, record: TerminalDef) -> Terminal:
    old, flags = record.pattern, "".join(sorted(record.pattern.flags))
    pattern = Pattern("str" if old.type == "str" else "re", old.value, flags, old.raw)
    return Terminal(record.name, pattern, record.priority, terminal.span)


def rule_record(rule: Rule) -> symbols.Rule:
    right = [
        symbols.Terminal(name, filter_out) if is_terminal else symbols.NonTerminal(name)
        for name, is_terminal, filter_out in rule.symbols
    ]
    options = symbols.RuleOptions(
        rule.keep_all_tokens, rule.expand1, rule.priority, rule.template_source, rule.empty_indices
    )
    left = symbols.NonTerminal(rule_name(rule.origin))
    return symbols.Rule(left, right, rule.order, rule.alias, options)
