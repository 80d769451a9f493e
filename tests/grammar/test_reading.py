import re
from random import Random

import pytest

from dragonet.grammar.analysis.hygiene import warnings
from dragonet.grammar.expansion import expand, expand_for_ll
from dragonet.grammar.reading import read_grammar
from dragonet.grammar.writing import write_grammar
from dragonet.text.errors import GrammarError
from dragonet.text.notations import notation_of, notations_with
from dragonet.text.source import Source
from tests.environment import FULL
from tests.grammar.notations.test_yacc import BISON, OCAMLYACC
from tests.grammar.support import read
from tests.grammar.test_writing import AWKWARD, TOKENS

SEEDS = [("y", BISON), ("mly", OCAMLYACC), ("ebnf", TOKENS), *AWKWARD.items()]


def test_the_ending_of_a_name_gives_the_notation():
    names = ["a.y", "b.c.MLY", "d.bnf", "e.yy", "<stdin>", "y"]
    assert list(map(notation_of, names)) == ["y", "mly", "bnf", "y", None, None]


def test_an_unknown_notation_is_refused():
    with pytest.raises(GrammarError, match="'peg' is not a notation"):
        read_grammar(Source(""), "peg")


@pytest.mark.parametrize(("notation", "text"), SEEDS, ids=[notation for notation, _ in SEEDS])
def test_a_damaged_file_is_read_or_refused_with_a_place(notation, text):
    random = Random(0)
    words = re.findall(r"\w+|\s+|.", text)
    for _ in range(1000 if FULL else 150):
        damaged = list(words)
        for _ in range(random.randint(1, 3)):
            at = random.randrange(len(damaged))
            damaged[at : at + random.randint(0, 2)] = random.choices(words, k=random.randint(0, 2))
        try:
            grammar = read("".join(damaged), notation)
            warnings(expand(grammar))
            expand_for_ll(grammar)
        except GrammarError as error:
            assert error.span is not None and str(error)
            continue
        for target in notations_with("writer"):
            assert read(write_grammar(grammar, target), target).rules


@pytest.mark.parametrize(
    ("text", "notation"),
    [("# sums\n\nE → E + n | n", "bnf"), ("%%\ne: 'n';", "y"), ('e = "n" -> label ;', "ebnf")],
)
def test_the_text_tells_the_notation_where_the_name_does_not(text, notation):
    assert read_grammar(Source(text, "<stdin>")).notation == notation
    assert read_grammar(Source("\ufeff" + text)).starts in [("e",), ("E",)]


def test_a_lexer_is_not_read_as_a_grammar():
    with pytest.raises(GrammarError, match="is a lexer"):
        read_grammar(Source("%%\na ;", "scan.l"))
