import re
import unicodedata
from random import Random

import pytest

from dragonet.regex.syntax import unicode
from dragonet.regex.syntax.charset import EVERY_CHARACTER, Alphabet, CharSet
from dragonet.regex.syntax.charset_printer import show_set
from dragonet.regex.syntax.reader import parse

LETTERS = "abcdefghijklmnop"
SAMPLE = [chr(code) for code in (*range(0x400), *range(0x400, 0x110000, 211), 0x10FFFF)]


def test_set_algebra_agrees_with_python_sets():
    random = Random(1)
    for _ in range(200):
        x, y = (set(random.sample(LETTERS, random.randrange(12))) for _ in range(2))
        a, b = CharSet.of(x), CharSet.of(y)
        assert (set(a | b), set(a & b), set(a - b)) == (x | y, x & y, x - y)
        assert {c for c in LETTERS if c not in ~a} == x
        assert len(a) + len(~a) == len(EVERY_CHARACTER)


def test_characters_share_a_class_just_when_no_set_parts_them():
    random = Random(2)
    for _ in range(50):
        sets = [CharSet.of(random.sample(LETTERS, 6)) for _ in range(3)]
        alphabet = Alphabet(sets)
        for c in LETTERS:
            for d in LETTERS + "\U0010ffff":
                alike = all((c in each) == (d in each) for each in sets)
                assert alike == (alphabet.class_of(c) == alphabet.class_of(d))
        for each in sets:
            assert CharSet.union(alphabet.classes[n] for n in alphabet.classes_in(each)) == each


@pytest.mark.parametrize("letter", "dsw")
@pytest.mark.parametrize("flags", [0, re.ASCII])
def test_escape_classes_are_those_of_re(letter, flags):
    members = unicode.escape_class(letter, bool(flags))
    assert [c for c in SAMPLE if c in members] == re.findall(rf"\{letter}", "".join(SAMPLE), flags)


def test_each_character_is_in_its_category():
    for c in SAMPLE:
        category = unicodedata.category(c)
        assert c in unicode.property_class(category)
        assert (c in unicode.property_class("Letter")) == category.startswith("L")


@pytest.mark.parametrize("family", ["kK\u212a", "σςΣ", "ßẞ", "iI", "éÉ", "ǆǅǄ", "1"])
def test_case_folding(family):
    for c in family:
        assert unicode.fold_case(CharSet.of(c)) == CharSet.of(family)


@pytest.mark.parametrize(
    "written",
    ["a", r"\.", ".", "(?s:.)", "[a-z]", "[^ab]", "[ ]", r"[\-\]]", r"\w", r"\S", r"[^\W\dx]"],
)
def test_a_set_is_shown_as_it_is_written(written):
    assert show_set(parse(written).expression.members) == written
