from dragonet import Diagnostic, Note, Source, Span, suggest
from dragonet.text.spelling import describe_character


def at(text, fault):
    return Span(Source(text, "f"), text.index(fault), text.index(fault) + len(fault))


def test_carets_line_up_under_tabs_and_wide_characters():
    shown = str(Diagnostic("bad", at("a\n\t日本 oops;\n", "oops"), (Note("why"),)))
    assert shown.split("\n") == [
        "f:2:5: error: bad",
        "   2 |     日本 oops;",
        "     |          ^^^^",
        "note: why",
    ]


def test_a_long_line_is_cut_around_the_fault():
    _, line, carets = str(Diagnostic("bad", at("a" * 9999 + "!" + "b" * 9999, "!"))).split("\n")
    assert len(line) < 200
    assert line[carets.index("^")] == "!"


def test_source_text_cannot_command_the_terminal():
    assert "<U+001B>[2J" in str(Diagnostic("bad", at("\x1b[2J x", "x")))


def test_only_near_names_are_suggested():
    assert suggest("cuont", ["count", "amount"]) == "count"
    assert suggest("Total", ["total"]) == "total"
    assert suggest("x", ["y"]) is None


def test_typeset_characters_are_named_with_their_plain_twins():
    assert describe_character("−") == "'−' (U+2212 MINUS SIGN); write '-'"
    assert describe_character("\xa0") == "U+00A0 NO-BREAK SPACE; write a plain space"
    assert describe_character("\u200b") == "U+200B ZERO WIDTH SPACE"
