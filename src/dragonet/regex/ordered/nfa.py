"""Thompson's construction, with the two branches of each split in order of preference.

The first path to a match is then the one that a backtracking matcher finds. A look-around is a
test on an automaton of its own, and anchors are written as look-arounds. No cycle is without a
character, and a path has no memory, so two paths that meet at a node can be merged.
"""

import re
from typing import Any, NamedTuple

from dragonet.regex.ordered.alphabet import CharacterSet, Page, classify
from dragonet.regex.ordered.matcher import Matcher
from dragonet.regex.ordered.syntax import UnsupportedError, character_set, read, scoped, sre

# The operators of nodes, as in native/ordered/dfa.h.
FAIL, MATCH, CHARACTER, SPLIT, TEST = range(5)
NO_SET = -1

MAX_NODES = 10_000  # for one terminal
MAX_LOOK_DEPTH = 8  # of look-arounds inside each other, as in dfa.h

_FAILURE = 0  # the node
_ANY = "(?s).+"
_NOT_NEWLINE = ".+"
_SETS = (sre.LITERAL, sre.NOT_LITERAL, sre.ANY, sre.IN)
_B_MATCHES_EMPTY_TEXT = re.match(r"\B", "") is not None  # since Python 3.14


class Node(NamedTuple):
    operator: int
    operand: int = 0  # the terminal of MATCH, the set of CHARACTER, or the look-around of TEST
    first: int = 0  # the next node; for TEST, if the look-around matches
    second: int = 0


class Look(NamedTuple):
    entry: int
    behind: int  # how many characters back it starts
    only_set: int  # if it matches just one character; or NO_SET


class Nfa(NamedTuple):
    nodes: list[Node]
    looks: list[Look]
    sets: list[CharacterSet]
    entries: list[int]  # by terminal
    fallbacks: list[int]  # The terminals that need `re`. Their nodes match their first character.
    latin: Page


def nfa_of(matcher: Matcher) -> Nfa:
    if matcher.nfa is None:
        matcher.nfa = _Builder(matcher).build()
    nfa: Nfa = matcher.nfa
    return nfa


class _Builder:
    """A method takes the node that comes after its part, and gives the first node of the part.

    It recurses no deeper than the parser of `re` did on the same pattern.
    """

    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher
        self._nodes = [Node(FAIL)]
        self._looks: dict[Look, int] = {}
        self._sets: dict[CharacterSet, int] = {}
        self._single_entries: dict[int, int] = {}
        self._limit = self._depth = 0
        self._properties: dict[int, str] = {}

    def build(self) -> Nfa:
        entries, fallbacks = [], []
        for terminal, (pattern, flags) in enumerate(self._matcher.patterns):
            self._limit, self._depth = len(self._nodes) + MAX_NODES, 0
            match, tree = self._add(MATCH, terminal), None
            try:
                tree, self._properties = read(self._matcher, pattern, flags)
                entries.append(self._sequence(tree, tree.state.flags, match))
            except (UnsupportedError, RecursionError):
                self._limit = len(self._nodes) + MAX_NODES
                fallbacks.append(terminal)
                entries.append(self._first_character(tree, match))
        sets = list(self._sets)
        latin = classify(self._matcher, sets, 0)
        return Nfa(self._nodes, list(self._looks), sets, entries, fallbacks, latin)

    def _add(self, operator: int, operand: int = 0, first: int = 0, second: int = 0) -> int:
        if len(self._nodes) >= self._limit:
            raise UnsupportedError
        self._nodes.append(Node(operator, operand, first, second))
        return len(self._nodes) - 1

    def _set(self, members: CharacterSet) -> int:
        return self._sets.setdefault(members, len(self._sets))

    def _set_of(self, operator: Any, operands: Any, flags: int) -> int:
        return self._set(character_set(operator, operands, flags, self._properties))

    def _choice(self, entries: list[int]) -> int:
        entry = entries.pop() if entries else _FAILURE
        for preferred in reversed(entries):
            entry = self._add(SPLIT, 0, preferred, entry)
        return entry

    def _sequence(self, tree: Any, flags: int, after: int) -> int:
        for operator, operands in reversed(tree.data):
            if operator in _SETS:
                after = self._add(CHARACTER, self._set_of(operator, operands, flags), after)
            elif operator is sre.SUBPATTERN:
                after = self._sequence(operands[3], scoped(flags, *operands[1:3]), after)
            elif operator is sre.BRANCH:
                after = self._choice([self._sequence(each, flags, after) for each in operands[1]])
            elif operator in (sre.MAX_REPEAT, sre.MIN_REPEAT):
                after = self._repeat(operands, operator is sre.MAX_REPEAT, flags, after)
            elif operator is sre.ASSERT:
                after = self._look_around(operands, flags, after, _FAILURE)
            elif operator is sre.ASSERT_NOT:
                after = self._look_around(operands, flags, _FAILURE, after)
            elif operator is sre.AT:
                after = self._anchor(operands, flags, after)
            elif operator is sre.FAILURE:
                after = _FAILURE
            else:
                raise UnsupportedError
        return after

    # ---- Repeats ----

    def _repeat(self, operands: Any, is_greedy: bool, flags: int, after: int) -> int:
        least, most, body = operands
        is_nullable = body.getwidth()[0] == 0
        is_endless = most == sre.MAXREPEAT
        if least > MAX_NODES or (is_nullable and most > 1 and self._matcher.use_regex):
            raise UnsupportedError  # `regex` has another rule for empty iterations.
        entry = after
        for _ in range(1 if is_endless else most - least):
            split = self._add(SPLIT)
            again = split if is_endless else entry
            iteration = self._sequence(body, flags, again)
            if is_nullable and again != after:
                iteration = self._leaving_if_empty(iteration, {again: after})
            order = (iteration, after) if is_greedy else (after, iteration)
            self._nodes[split], entry = Node(SPLIT, 0, *order), split
        for _ in range(least):
            entry = self._sequence(body, flags, entry)
        return entry

    def _leaving_if_empty(self, node: int, copies: dict[int, int]) -> int:
        """In `re`, an optional iteration that matches nothing is the last.

        So copy the nodes before its first character, and let the copies lead out of the repeat.
        """
        if node not in copies:
            operator, operand, first, second = self._nodes[node]
            if operator not in (SPLIT, TEST):
                return node
            first = self._leaving_if_empty(first, copies)
            second = self._leaving_if_empty(second, copies)
            copies[node] = self._add(operator, operand, first, second)
        return copies[node]

    # ---- Look-around ----

    def _test(self, look: Look, yes: int, no: int) -> int:
        return self._add(TEST, self._looks.setdefault(look, len(self._looks)), yes, no)

    def _neighbour(self, members: int, behind: int, yes: int, no: int) -> int:
        """Test whether the next character, or else the last one, is in a set."""
        if members not in self._single_entries:
            self._single_entries[members] = self._add(CHARACTER, members, self._add(MATCH))
        return self._test(Look(self._single_entries[members], behind, members), yes, no)

    def _look_around(self, operands: Any, flags: int, yes: int, no: int) -> int:
        direction, body = operands
        least, most = body.getwidth()
        self._depth += 1
        if self._depth > MAX_LOOK_DEPTH - 2 or (direction < 0 and not least == most < MAX_NODES):
            raise UnsupportedError
        entry = self._sequence(body, flags, match := self._add(MATCH))
        self._depth -= 1
        behind = least if direction < 0 else 0
        operator, members, following, _ = self._nodes[entry]
        if operator == CHARACTER and following == match:
            return self._neighbour(members, behind, yes, no)
        test = self._test(Look(entry, behind, NO_SET), yes, no)
        if direction < 0 or least == 0:
            return test
        # The DFA decides these tests as it is built, so most characters never start the other.
        for members in self._first_sets(body, flags):
            no = self._neighbour(members, 0, test, no)
        return no

    def _anchor(self, anchor: Any, flags: int, after: int) -> int:
        if anchor in (sre.AT_BOUNDARY, sre.AT_NON_BOUNDARY):
            word = self._set_of(sre.IN, [(sre.CATEGORY, sre.CATEGORY_WORD)], flags & ~re.I)
            differ, same = (after, _FAILURE) if anchor is sre.AT_BOUNDARY else (_FAILURE, after)
            if same != _FAILURE and not _B_MATCHES_EMPTY_TEXT and not self._matcher.use_regex:
                last = self._neighbour(self._set(_ANY), 1, same, _FAILURE)
                same = self._neighbour(self._set(_ANY), 0, same, last)
            in_word = self._neighbour(word, 0, same, differ)
            return self._neighbour(word, 1, in_word, self._neighbour(word, 0, differ, same))
        is_of_lines = anchor in (sre.AT_BEGINNING, sre.AT_END) and flags & re.MULTILINE
        inside = self._set(_NOT_NEWLINE if is_of_lines else _ANY)
        behind = int(anchor in (sre.AT_BEGINNING, sre.AT_BEGINNING_STRING))
        otherwise = _FAILURE
        if anchor is sre.AT_END and not is_of_lines:  # It also matches before a last newline.
            newline, end = self._set(ord("\n")), self._neighbour(inside, 0, 0, self._add(MATCH))
            last_newline = Look(self._add(CHARACTER, newline, end), 0, NO_SET)
            otherwise = self._neighbour(newline, 0, self._test(last_newline, after, 0), 0)
        return self._neighbour(inside, behind, otherwise, after)

    # ---- First characters ----

    def _first_character(self, tree: Any, match: int) -> int:
        """Nodes that match wherever the tree may."""
        if tree is None or tree.getwidth()[0] == 0:
            return match
        try:
            sets = self._first_sets(tree, tree.state.flags)
            return self._choice([self._add(CHARACTER, members, match) for members in sets])
        except (UnsupportedError, RecursionError):
            return match

    def _first_sets(self, tree: Any, flags: int) -> dict[int, None]:
        """Sets that have every character with which a match may begin."""
        sets: dict[int, None] = {}
        for item in tree.data:
            operator, operands = item
            if operator in _SETS:
                sets[self._set_of(operator, operands, flags)] = None
            elif operator is sre.SUBPATTERN:
                sets |= self._first_sets(operands[3], scoped(flags, *operands[1:3]))
            elif operator is sre.BRANCH:
                for each in operands[1]:
                    sets |= self._first_sets(each, flags)
            elif operator in (sre.MAX_REPEAT, sre.MIN_REPEAT, sre.POSSESSIVE_REPEAT):
                sets |= self._first_sets(operands[2], flags)
            elif operator is sre.ATOMIC_GROUP:
                sets |= self._first_sets(operands, flags)
            elif operator not in (sre.AT, sre.ASSERT, sre.ASSERT_NOT, sre.FAILURE):
                return {self._set(_ANY): None}
            if sre.SubPattern(tree.state, [item]).getwidth()[0] > 0:
                break
        return sets
