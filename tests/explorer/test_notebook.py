"""What Jupyter shows, which it learns from `_repr_svg_` and `_repr_html_`."""

from xml.etree import ElementTree

import pytest

from dragonet import Grammar, Parser, Regex

SUMS = 'sum = sum "+" term | term ; term = "<b>" | "&" ;'
TEXT = "&+<b>"
PATTERN = "(<|&)*"

PICTURES = {
    "regex": lambda: Regex(PATTERN),
    "nfa": lambda: Regex(PATTERN).nfa(),
    "dfa": lambda: Regex(PATTERN).dfa(),
    "minimal": lambda: Regex(PATTERN).minimal_dfa(),
    "derivatives": lambda: Regex(PATTERN).derivative_dfa(),
    "tree": lambda: Parser(SUMS).parse(TEXT),
    "forest": lambda: Parser(SUMS, "earley").forest(TEXT),
    "automaton": lambda: Grammar(SUMS).automaton("lalr"),
}
TABLES = {
    "derivatives": lambda: Regex(PATTERN).derivatives("<&"),
    "moves": lambda: Regex(PATTERN).dfa().table(),
    "sets": lambda: Grammar(SUMS).sets(),
    "ll": lambda: Grammar(SUMS).table("ll1"),
    "lr": lambda: Grammar(SUMS).table("lalr"),
    "trace": lambda: Grammar(SUMS).trace(TEXT),
}


@pytest.mark.parametrize("name", PICTURES)
def test_pictures(name):
    root = ElementTree.fromstring(PICTURES[name]()._repr_svg_())
    labels = "".join(text.text for text in root.iter("{http://www.w3.org/2000/svg}text"))
    assert "<" in labels and "&" in labels


@pytest.mark.parametrize("name", TABLES)
def test_tables(name):
    root = ElementTree.fromstring(TABLES[name]()._repr_html_().replace("<br>", " "))
    assert root.tag == "table" and root.find(".//b") is None
    assert "&" in "".join(root.itertext())


def test_what_is_too_large_to_read_is_not_drawn_unasked():
    assert Regex("(a|b)*a(a|b){9}")._repr_svg_() is None
    assert Parser('list = { "a" } ;').parse("a" * 2000)._repr_svg_() is None
