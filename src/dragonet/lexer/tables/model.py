"""A scanner as plain data: `ScannerTables(*json.loads(json.dumps(tables)))` is the same scanner."""

from collections.abc import Sequence
from typing import Any, NamedTuple

DEAD = 0  # the state that has no moves, and that every missing move leads to
NO_RULE = -1

# Kinds that are no token of the rules.
ERROR = -1
SKIP = -2
END = -3

STAY, PUSH, POP, SWITCH = range(4)


class ScannerTables(NamedTuple):
    """A minimal DFA with many starts. No mode's start accepts, so no match is empty.

    Scanning starts in mode 0. POP with an empty stack does nothing. A context is a set of kinds
    that may come next; context 0 has them all, and is tried if nothing in another one matches.
    """

    bounds: Sequence[int]  # the first code point of each range, ascending from 0
    classes: Sequence[int]  # the class of each range
    class_count: int
    transitions: Sequence[int]  # [state * class_count + class]: the next state
    accepts: Sequence[int]  # [state]: a rule, or NO_RULE
    viable_rules: Sequence[int]  # [state]: the best rule that may still match, for messages
    starts: Sequence[int]  # [context * len(mode_names) + mode]: a state

    kinds: Sequence[int]  # [rule]: an index of `kind_names`, SKIP, or in lex notations ERROR
    changes: Sequence[int]  # [rule]: STAY, PUSH, POP or SWITCH
    targets: Sequence[int]  # [rule]: the mode that PUSH or SWITCH enters
    kind_names: Sequence[str]
    mode_names: Sequence[str]
    rule_names: Sequence[str]  # [rule]: what messages call it

    # Each of these is empty unless a lex notation needs it.
    line_starts: Sequence[int] = ()  # like `starts`, for the start of a line
    heads: Sequence[int] = ()  # [rule]: the start for the r of r/s, or DEAD for a plain rule
    tails: Sequence[int] = ()  # [rule]: the start for the s of r/s, read backwards
    end_rules: Sequence[int] = ()  # [mode]: the rule for the end of the input, or NO_RULE

    # Only Lark's notation has these. Then there is no DFA, and `starts` are contexts of a
    # `Matcher`. Each pattern has two rules: its own, and after all those, one for it as a keyword.
    patterns: Sequence[str] = ()
    pattern_contexts: Sequence[
        Any
    ] = ()  # those of the matcher that it does not have from the start
