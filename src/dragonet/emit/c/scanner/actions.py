"""The cases of the `switch` in `yylex`: each rule takes its token, and then runs its action."""

import re
from collections.abc import Container

from dragonet.emit.c.scanner.automaton import Automaton, fixed_length
from dragonet.emit.c.writer import Writer, comment
from dragonet.lexer.notations.flex_file import FlexFile
from dragonet.lexer.rules import TokenRule
from dragonet.regex.syntax.expression import character_sets
from dragonet.text.source import Span

_COMMENT_OR_LITERAL = re.compile(
    r"""//.*|/\*(?s:.*?)\*/|("(?:[^"\\\n]|\\[\s\S])*+"|'(?:[^'\\\n]|\\.)*+')"""
)


def bare_code(code: Span) -> str:
    """The code without its comments, and with its literals emptied."""
    return _COMMENT_OR_LITERAL.sub(lambda found: '""' if found[1] else " ", code.text)


def write_code(out: Writer, blocks: list[Span]) -> None:
    for block in blocks:
        out.code(block.text.removesuffix("\n"), block)


class Actions:
    """`labels` are those that the direct code jumps to."""

    def __init__(
        self, file: FlexFile, automaton: Automaton, labels: Container[str], counts_lines: bool
    ) -> None:
        self._file = file
        self._heads = automaton.heads
        self._labels = labels
        self._counts_lines = counts_lines
        # The skeleton sees the hooks of the first section. These may come later.
        later = [*file.locals, *(code for rule in file.rules for code in rule.code_after)]
        self._may_skip = not any(re.search("YY_USER_ACTION|YY_BREAK", c.text) for c in later)

    def write(self, out: Writer, default: TokenRule) -> None:
        conditions = {name: number for number, name in enumerate(self._file.conditions)}
        number = 0
        shared = None  # the label of the action that earlier rules wait for
        for index, (rule, action, code_after) in enumerate(self._file.rules):
            if rule.at_end:
                ended = [conditions.pop(mode) for mode in rule.modes if mode in conditions]
                for condition in ended:
                    out.line(f"    case YY_STATE_EOF({condition}):")
            else:
                number += 1
                self._take(out, number, rule, self._may_skip and _does_nothing(action))
            if action is None:
                shared = shared or f"yy_action_{index}"
                out.line(f"      goto {shared};")
            else:
                if shared:
                    out.line(f"    {shared}:")
                shared = None
                # Flex sets up no action that is written in `%{ %}`.
                is_bare = rule.at_end or action.text.startswith("%{")
                out.line("      {" if is_bare else "      YY_RULE_SETUP {")
                out.code(_without_percent_braces(action.text), action)
                out.line("      } YY_BREAK")
            write_code(out, code_after)
        self._take(out, number + 1, default, skips=False)
        out.line(f"      YY_RULE_SETUP {default.action} YY_BREAK")

    def _take(self, out: Writer, number: int, rule: TokenRule, skips: bool) -> None:
        out.line(f"    case {number}: {comment(rule.written)}")
        if f"yy_rule_{number}" in self._labels:
            out.line(f"    yy_rule_{number}:")
        if number in self._heads:
            out.line(f"      yy_cp = yy_end_of_head({self._heads[number]}, yy_bp, yy_cp);")
        elif rule.trailing and (length := fixed_length(rule.expression)) is not None:
            out.line(f"      yy_cp = yy_bp + {length};")
        elif rule.trailing:
            out.line(f"      yy_cp -= {fixed_length(rule.trailing)};")
        # Flex does not count the lines that its default rule takes.
        sets = character_sets(rule.expression) if self._counts_lines and rule.span else []
        if any("\n" in members for members in sets):
            out.line("      YY_COUNT_LINES(yy_bp, yy_cp, 1);")
        out.line(f"      {'YY_SKIP_TOKEN' if skips else 'YY_TAKE_TOKEN'}({number});")


def _does_nothing(action: Span | None) -> bool:
    return action is not None and not bare_code(action).strip("{}; \t\n")


def _without_percent_braces(action: str) -> str:
    inside, closer, rest = action[2:].rpartition("%}")
    return f"{inside} {rest}" if action.startswith("%{") and closer else action
