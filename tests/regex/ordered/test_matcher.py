import pickle
import re
import tracemalloc
from random import Random

import pytest

from dragonet.parser.engines.native.matching import native_matcher
from dragonet.regex.ordered.matcher import Matcher
from dragonet.regex.ordered.nfa import nfa_of
from tests.environment import FULL
from tests.regex.ordered.random_patterns import compare_with_re

ENGINES = pytest.mark.parametrize("make", [lambda m: m, native_matcher], ids=["python", "native"])


def matcher_of(*patterns, **options):
    return Matcher([(pattern, 0) for pattern in patterns], **options)


@ENGINES
def test_random_patterns_match_as_in_re(make):
    for seed in range(3000 if FULL else 250):
        compare_with_re(make, seed)


def test_random_patterns_match_as_in_regex():
    pytest.importorskip("regex")
    for seed in range(500 if FULL else 60):
        compare_with_re(native_matcher, seed, use_regex=True)


def test_properties_need_no_fallback_but_fuzzy_matching_does():
    pytest.importorskip("regex")
    plain = matcher_of(r"\p{Lu}[\p{Ll}_]*", "(?:cat){e<=1}", r"\\p{2}", use_regex=True)
    assert nfa_of(plain).fallbacks == [1]
    match, context = native_matcher(plain).match, plain.context(range(3))
    found = [match(context, text, 0, 9) for text in ("Жук_Ж", "cut", r"\pp", "ж")]
    assert found == [(0, 4, 0), (1, 3, 1), (2, 3, 2), None]


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        (r'".*?(?<!\\)(\\\\)*?"', r'"a\"b\\" "c"'),
        (r"""(?i:([ubf]?r?|r[ubf])("(?!"").*?(?<!\\)(\\\\)*?"|'(?!'').*?'))""", 'Rb"" ""'),
        (r"[1-9](?:_?[0-9])*|0(?:_?0)*(?![1-9])", "0001"),
        (r"/\*(?:(?!\*/)[\s\S])*\*/", "/* * / **/ */"),
        (r"(?x: a + \# )  ", "aa#  "),
        (r"(?:|a)*", "aa"),
        (r"(?:a|)*?b|a", "aab"),
        (r"(?:b||a){0,3}", "bab"),
        (r"a$", "a\n"),
    ],
)
def test_the_automaton_takes_lazy_repeats_and_look_around(pattern, text):
    plain = matcher_of(pattern)
    assert nfa_of(plain).fallbacks == []
    assert native_matcher(plain).match(0, text, 0, 99) == (0, re.match(pattern, text).end(), 0)


@ENGINES
def test_a_pattern_for_re_alone_keeps_its_place_in_the_order(make):
    plain = matcher_of("aab", r"(a|b)\1", "[ab]", r"(?P<q>c)(?P=q)", "d{20000}", "e++e")
    assert nfa_of(plain).fallbacks == [1, 3, 4, 5]
    match, context = make(plain).match, plain.context(range(6))
    found = [
        match(context, text, 0, 30000) for text in ("aab", "aa", "ab", "cc", "d" * 20001, "ee")
    ]
    assert found == [(0, 3, 0), (1, 2, 1), (2, 1, 2), (3, 2, 3), (4, 20000, 4), None]


def test_re_is_called_only_where_its_pattern_may_start():
    plain, calls = matcher_of(r"(?i:(a)|b)\1", "."), []
    nfa_of(plain)
    plain.compile = lambda *_: type("Spy", (), {"match": lambda *place: calls.append(place[1])})
    match, context = native_matcher(plain).match, plain.context([0, 1])
    assert [match(context, "xAyb", i, 4)[0] for i in range(4)] == [1] * 4
    assert calls == [1, 3]


def test_an_exponential_dfa_takes_bounded_memory():
    pattern, random = "[ab]*a[ab]{20}c", Random(0)
    match = native_matcher(matcher_of(pattern)).match
    tracemalloc.start()
    for _ in range(30):
        text = "".join(random.choices("ab", k=10_000)) + "c"
        assert (match(0, text, 0, len(text)) is None) == (text[-22] == "b")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000_000


def test_every_page_of_unicode_is_classified_as_in_re():
    plain = matcher_of(r"\d", r"(?i:[k-sα-ω])", r"\w", r"\s", "(?s:.)")
    match, context = native_matcher(plain).match, plain.context(range(5))
    text = "".join(map(chr, range(0, 0x110000, 1 if FULL else 97)))
    for i in range(len(text)):
        assert match(context, text, i, i + 1) == plain.match(context, text, i, i + 1)


@ENGINES
def test_the_wrong_type_of_text_is_refused(make):
    with pytest.raises(TypeError):
        make(matcher_of("a")).match(0, b"a", 0, 1)
    with pytest.raises(TypeError):
        make(matcher_of("a", is_bytes=True)).match(0, "a", 0, 1)


@ENGINES
def test_a_pickle_keeps_contexts_and_keywords(make):
    plain = matcher_of("[a-z]+", "if", "(?i:IN)")
    context = plain.context([0], {0: [1, 2]})
    make(plain).match(context, "x", 0, 1)
    match = make(pickle.loads(pickle.dumps(plain))).match
    found = [match(context, text, 0, 9) for text in ("if x", "in", "iff")]
    assert found == [(0, 2, 1), (0, 2, 2), (0, 3, 0)]
