from itertools import repeat

from dragonet.support.wording import abridged, listing, shortened


def test_a_text_is_cut_only_beyond_the_limit():
    assert [shortened(text, 3) for text in ("", "abc", "abcd")] == ["", "abc", "abc…"]


def test_the_words_beyond_the_limit_are_not_read():
    assert abridged(repeat("a"), 2) == ["a", "a", "…"]


def test_a_long_list_ends_with_a_count():
    assert listing("abc", "or") == "a, b or c"
    assert listing("abcdefgh") == "a, b, c, d, e and 3 more"
