import json
import pickle
import re
from functools import cache
from random import Random

import pytest

from dragonet import GrammarError, Regex
from dragonet.regex import search
from dragonet.regex.derivatives import simplification as simplify
from dragonet.regex.derivatives.derivative import derivative
from dragonet.regex.derivatives.values import flatten
from dragonet.regex.syntax.anchors import context_at
from dragonet.regex.syntax.expression import (
    Alt,
    And,
    Chars,
    Not,
    Record,
    Repeat,
    Seq,
    subexpressions,
)
from dragonet.regex.syntax.reader import parse
from tests.environment import FULL, shared_data
from tests.regex.patterns import PLAIN_ATOMS, ROUNDS, random_pattern

LONG = 1_000_000 if FULL else 50_000


def test_the_searches_of_regex_tdfa():
    cases = list(map(json.loads, shared_data("regex/posix.jsonl").read_text().splitlines()))
    assert len(cases) == 279
    for case in cases:
        found = Regex(case["pattern"]).search(case["text"])
        assert json.loads(json.dumps(found and found.spans)) == case["spans"], case["name"]


def spans_by_definition(pattern, text):
    """Try every split, the longest first part first."""
    expression, names, _ = parse(pattern)

    def split(first, second, i, j, shortest):
        for k in range(j, shortest - 1, -1):
            if None not in (halves := (groups(first, i, k), groups(second, k, j))):
                return k, *halves
        return None

    @cache
    def groups(r, i, j):
        match r:
            case Chars(members):
                return {} if j == i + 1 and text[i] in members else None
            case Alt(items):
                return next((g for item in items if (g := groups(item, i, j)) is not None), None)
            case Seq(first, second):
                return (found := split(first, second, i, j, i)) and found[1] | found[2]
            case Record(item, _, number):
                return None if (inner := groups(item, i, j)) is None else inner | {number: (i, j)}
            case Repeat(item, least, most) if most != 0 and (i < j or least):
                found = split(item, r.rest(), i, j, i if least else i + 1)
                return found and (found[1] if found[0] == j and least < 2 else found[2])
            case Repeat(item, _, most) if most != 0:
                return groups(item, i, j) or {}
            case Not(item):
                return {} if groups(item, i, j) is None else None
            case And(left, right):
                return None if None in (groups(left, i, j), groups(right, i, j)) else {}
        return {} if i == j and r.nullable & context_at(text, i) else None

    for i in range(len(text) + 1):
        for j in range(len(text), i - 1, -1):
            if (found := groups(expression, i, j)) is not None:
                return [(i, j), *(found.get(n + 1) for n in range(len(names)))]
    return None


@pytest.mark.parametrize("anchors", [[], ["^", "$", r"\b", r"\B"]])
def test_groups_are_those_of_the_definition(anchors):
    random = Random(10)
    for _ in range(3 * ROUNDS):
        pattern = random_pattern(random, 4, PLAIN_ATOMS + anchors, booleans=not anchors)
        regex = Regex(pattern)
        for _ in range(6):
            text = "".join(random.choices("aaabb ", k=random.randrange(7)))
            found = regex.search(text)
            assert (found and found.spans) == spans_by_definition(pattern, text), (pattern, text)
            assert not found or flatten(found.value) == found[0]


def test_a_group_in_a_repeat_reports_its_last_pass():
    assert Regex("((a)|(b))*").search("ab").spans == [(0, 2), (1, 2), None, (1, 2)]


def test_the_parts_of_a_match():
    regex = Regex("(?<key>[a-z]+)(=)?(?P<value>[0-9]+)?", ignore_case=True)
    found = pickle.loads(pickle.dumps(regex)).search("- Ab=")
    assert (found[0], found["key"], found.group(2), found.span()) == ("Ab=", "Ab", "=", (2, 5))
    assert found.groups() == ("Ab", "=", None)
    assert found.groupdict() == {"key": "Ab", "value": None}
    with pytest.raises(IndexError, match="no group 4"):
        found.group(4)
    with pytest.raises(TypeError, match="not bytes"):
        regex.search(b"a")


def test_a_position_does_not_move_the_anchors():
    assert Regex("b+").match("abbc") is None
    assert Regex("b+").match("abbc", 1).span() == (1, 3)
    assert Regex("b+").search("bbbc", 1).span() == (1, 3)
    assert Regex(r"^b|\bb").search("abb", 1) is None


@pytest.mark.parametrize("pattern", ["a*", r"\w+", r"\b", "(?m)^.*$", "x"])
def test_finditer(pattern):
    text = "baa ca\n\naa"
    expected = [found.span() for found in re.finditer(pattern, text)]
    assert [found.span() for found in Regex(pattern).finditer(text)] == expected


def test_long_texts():
    regex = Regex("(a*)*b")
    assert regex.search("a" * LONG) is None
    assert regex.search("a" * LONG + "b").spans == [(0, LONG + 1), (0, LONG)]


@pytest.mark.parametrize("pattern", ["(a*)*b", "(a|aa)*", "(a*a*)*", "((a|ab)*(b|a)*)*"])
def test_derivatives_stay_small(pattern):
    r = parse(pattern).expression
    for _ in range(300):
        r = simplify.simplify(derivative(r, "a")).expression
        assert len(list(subexpressions(r))) < 30


@pytest.mark.parametrize("form", ["{}", "(?not:(?not:{}))"])
def test_a_pattern_whose_dfa_would_explode_still_searches(form, monkeypatch):
    monkeypatch.setattr(search, "_CACHE_SIZE", 2000)
    text = "".join(Random(11).choices("ab", k=1500))
    pattern = "(a|b)*a(a|b){30}"
    assert Regex(form.format(pattern)).search(text).span() == re.search(pattern, text).span()
    assert Regex(pattern).search(text).spans == list(re.search(pattern, text).regs)


def test_work_that_explodes_is_refused(monkeypatch):
    monkeypatch.setattr(search, "MAX_THREADS", 1000)
    monkeypatch.setattr(simplify, "MAX_PARTS", 1000)
    with pytest.raises(GrammarError, match="limit of 1,000 threads"):
        Regex("((a?){100}){100}").search("a")
    with pytest.raises(GrammarError, match="limit of 1,000 parts"):
        Regex("(a?)" * 100).search("a" * 100).groups()


def test_finditer_does_not_read_the_same_dead_end_again():
    class Counted(str):
        reads = 0

        def __getitem__(self, index):
            Counted.reads += 1
            return super().__getitem__(index)

    for pattern, text in ("a|a*b", "a" * 3000), ("a.*b|c", "ac" * 3000):
        assert sum(1 for _ in Regex(pattern).finditer(Counted(text))) == 3000
    assert Counted.reads < 40 * 9000


def test_finditer_is_repeated_search():
    random = Random(17)
    for _ in range(ROUNDS):
        regex = Regex(f"{random_pattern(random, 3)}|{random_pattern(random, 2)}[ab]*c")
        text = "".join(random.choices("abc", weights=[20, 20, 1], k=100))
        expected, position = [], 0
        while position <= len(text) and (found := regex.search(text, position)):
            expected.append(found.span())
            position = found.span()[1] + (not found[0])
        assert [found.span() for found in regex.finditer(text)] == expected
