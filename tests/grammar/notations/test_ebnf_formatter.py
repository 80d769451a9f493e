from random import Random

import pytest

from dragonet.grammar.notations.ebnf.formatter import format_grammar
from dragonet.grammar.notations.ebnf.scanner import scan
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source
from tests.grammar.support import random_ebnf, random_grammars

TIDY = r"""# The first rule is the start.
value  = object | array | STRING | "true" ;
object = "{" [ pair { "," pair } ] "}" ;   # no comma at the end
?pair  = key:STRING (":" | "=")? value+ ;  # or none
STRING = /"([^"\\]|\\.)*"/ ;
%skip /[ \t\r\n]+/ ;

exp = exp "+" exp       -> add
    # Unary minus binds most tightly.
    | "-" exp %prec NEG -> negate
    | "(" exp ")" | "[" exp
      "]"
    | { "a"
      | "b" } ;
"""


def formatted(text):
    return format_grammar(Source(text))


def words(text, comments):
    lexemes, _ = scan(Source(text))
    return [lexeme.text for lexeme in lexemes if (lexeme.kind == "comment") == comments]


def test_a_tidy_file_is_left_alone():
    assert formatted(TIDY) == TIDY


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", ""),
        ("\n\n# only this  \n\n", "# only this\n"),
        ('a=b|"c";long=( x : y ) * ;', 'a    = b | "c" ;\nlong = (x:y)* ;\n'),
        ("a =\r\n\tb |\r\n\tc\r\n;\r\n\r\n\r\n\r\nb=;", "a = b\n  | c ;\n\nb = ;\n"),
        ("a = b | # why\nc;", "a = b  # why\n  | c ;\n"),
        ("a = b # why\n;", "a = b  # why\n  ;\n"),
        ("? a = b;", "?a = b ;\n"),
        (f"a = {'b' * 60} | {'c' * 60};", f"a = {'b' * 60}\n  | {'c' * 60} ;\n"),
    ],
)
def test_layout(before, after):
    assert formatted(before) == after


def test_only_white_space_changes_and_only_once():
    random = Random(0)
    gaps = [" "] * 12 + ["\n", "\n\n", "\t", " # a\n", "\n# b\n"]
    for grammar in random_grammars(random_ebnf, 300):
        lexemes = words(grammar.source.text + TIDY[: TIDY.index("\n\n")], comments=False)
        spacing = gaps if random.random() < 0.7 else [" "]
        text = "".join(random.choice(spacing) + lexeme for lexeme in lexemes)
        once = formatted(text)
        assert words(once, comments=False) == lexemes
        assert words(once, comments=True) == words(text, comments=True)
        assert formatted(once) == once, text


def test_a_syntax_error_is_refused():
    with pytest.raises(GrammarError, match="expected '\\]'"):
        formatted("a = [ b ;")
