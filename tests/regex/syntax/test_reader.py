from contextlib import suppress
from random import Random

import pytest

from dragonet import GrammarError, Regex, Source, Span
from dragonet.regex.syntax.expression import literal
from dragonet.regex.syntax.reader import parse, parse_token


@pytest.mark.parametrize(
    ("pattern", "yes", "no"),
    [
        ("[éa]", "é", "è"),
        (r"\d\w\s", "٣é\u00a0", "a__"),
        (r"(?a)\w", "_", "é"),
        (r"\p{L}\p{Lu}\P{N}\pN", "中Ω-½", "中ω-½"),
        (r"\p{XID_Start}\p{XID_Continue}*", "größe_2", "2a"),
        ("[[:alpha:][:digit:]]+[[:^space:]]", "é7!", "é7 "),
        ("[]a-]+", "]-a", "b"),
        ("[^]]", "\n", "]"),
        (r"[\]\d\n]+", "]1\n", "d"),
        ("[[.-.][=a=]]+", "-a", "."),
        (r"\x41\u00e9\U0001F600\x{1F600}\101\0\N{EM DASH}", "Aé😀😀A\0—", ""),
        (".", "😀", "\n"),
        ("(?s).", "\n", ""),
        ("a{2}b{,1}c{1,}", "aacc", "aabbc"),
        ("(?i)straße[^x]", "STRAẞEy", "straßeX"),
        ("a(?i:b)c", "aBc", "aBC"),
        ("(?i)a(?-i:b)", "Ab", "AB"),
        ("(a(?i)b)c", "aBc", "aBC"),
        ("(?x) a + # one\n b(?#two)", "aab", "a b"),
        ("a~b&c", "a~b&c", "abc"),
        ("{a?}]", "{}]", "a"),
        (r"/\*(?without:\*/)\*/", "/* *\n/ **/", "/* */ */"),
        ("[a-z]+(?and)(?not:if|else)|if0", "iff", "if"),
        ("a|", "", "b"),
    ],
)
def test_meaning(pattern, yes, no):
    assert Regex(pattern).fullmatch(yes)
    assert not Regex(pattern).fullmatch(no)


@pytest.mark.parametrize(
    ("pattern", "start", "text", "words"),
    [
        ("a(b(c)", 1, "(", "never closed"),
        ("ab)", 2, ")", "closes nothing"),
        ("a[bc", 1, "[", "never closed"),
        ("a[b-", 1, "[", "never closed"),
        ("a|*b", 2, "*", "nothing here to repeat"),
        ("[z-a]", 1, "z-a", "backwards"),
        (r"[\d-x]", 1, r"\d-x", "cannot end in a class"),
        ("a{3,2}", 1, "{3,2}", "write {2,3}"),
        ("a{2", 1, "{", r"write \{"),
        ("a{100001}", 1, "{100001}", "limit of 100,000"),
        ("ab\\", 2, "\\", "ends in a backslash"),
        (r"\q", 0, r"\q", "no escape"),
        (r"\xg", 0, r"\x", "2 hexadecimal digits"),
        (r"\x{110000}", 0, r"\x{110000}", "U+10FFFF"),
        (r"\p{Leter}", 0, r"\p{Leter}", "did you mean 'Letter'"),
        (r"\N{NONE}", 0, r"\N{NONE}", "name of a character"),
        ("[[:alfa:]]", 1, "[:alfa:]", "alnum, alpha"),
        ("[:digit:]", 0, "[:digit:]", "write [[:digit:]]"),
        ("(?<x>a)(?P<x>b)", 7, "(?P<x>", "already a group"),
        ("(?<1x>a)", 0, "(?<1x>", "identifier"),
        ("(?$a)", 0, "(?", "unknown kind of group"),
        (r"(a)\1", 3, r"\1", "write out the cases"),
        ("(?P<x>a)(?P=x)", 8, "(?P=x)", "back-reference"),
        ("a(?=b)", 1, "(?=", "A(?and)B"),
        ("a(?!b)", 1, "(?!", "(?not:B)"),
        ("(?<=a)b", 0, "(?<=", "B(A)"),
        ("(?<!a)b>", 0, "(?<!", "look-behind"),
        ('".*?"', 2, "*?", '"[^"]*"'),
        ("a{1,2}?", 1, "{1,2}?", "lazy"),
        ("a++", 1, "++", "possessive"),
        ("(?not:a$)", 7, "$", "put it outside"),
        ("x|^a(?and)b", 2, "^", "intersection"),
    ],
)
def test_a_fault_has_its_place_and_a_remedy(pattern, start, text, words):
    with pytest.raises(GrammarError) as caught:
        Regex(pattern)
    assert (caught.value.span.start, caught.value.span.text) == (start, text)
    assert words in str(caught.value)


def test_a_pattern_inside_a_file_is_read_to_its_end_only():
    source = Source("A = /a{DIGT}/ ;\nB = /[b/ ] ;")
    fragments = {"DIGIT": literal("0")}
    assert parse_token(Span(source, 5, 6)) is literal("a")
    with pytest.raises(GrammarError, match=r"1:7: error: no fragment(?s:.*)'DIGIT'"):
        parse_token(Span(source, 5, 12), fragments=fragments)
    with pytest.raises(GrammarError, match=r"2:6: error: this '\[' is never closed"):
        parse_token(Span(source, 21, 23))
    assert parse_token("a{DIGIT}", fragments=fragments) is literal("a0")
    with pytest.raises(GrammarError, match="cannot have an anchor"):
        parse_token("^a")


def test_equal_expressions_are_one_object():
    assert parse("(?:a)(?:b|c)").expression is parse("a(?:b|c)").expression


def test_any_text_is_read_or_refused():
    random = Random(3)
    pieces = [*"()[]{}|*+?\\^$-,.:<>=!#aipPxNu019é\n", "(?", "(?not:", "(?and)", "[:", "\ud800"]
    read = 0
    for _ in range(4000):
        with suppress(GrammarError):
            regex = Regex("".join(random.choices(pieces, k=random.randrange(8))))
            found = regex.search("a-1")
            read += found is None or found.spans[0] == found.span()
    assert read > 500
