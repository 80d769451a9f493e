import pytest

from dragonet import ParseError, Parser, Source
from tests.environment import real_grammar

LEXER = '%%\n[0-9] return {0}NUM;\n"+" return {0}PLUS;\n"?" return OTHER;\n<<EOF>> return {0}{1};'


@pytest.mark.parametrize(
    ("declarations", "ending", "prefix", "end"),
    [
        ("", "", "", "YYEOF"),
        ("%define api.token.prefix {TOK_}", "", "TOK_", "YYEOF"),
        ('%define api.token.prefix "T"\n%token STOP 0', "STOP", "T", "STOP"),
        ("%token STOP 0", "", "", "STOP"),
        ("%token STOP", "", "", "STOP"),
        ("%token STOP", "STOP", "", "STOP"),
    ],
)
def test_prefixes_and_tokens_for_the_end(declarations, ending, prefix, end):
    grammar = f'{declarations}\n%token NUM PLUS "+"\n%%\ns: NUM "+" NUM {ending};'
    parser = Parser(grammar, lexer=LEXER.format(prefix, end))
    assert [token.kind for token in parser.parse("1+2").children[:3]] == ["NUM", "PLUS", "NUM"]
    with pytest.raises(ParseError, match="unexpected OTHER"):
        parser.parse("1+2?")


@pytest.mark.parametrize(
    ("repository", "grammar", "lexer", "text"),
    [
        ("jqlang/jq", "src/parser.y", "src/lexer.l", 'def f(x): x + 1; .a[] | select(. == "b")'),
        ("esumii/min-caml", "myParser.mly", "myLexer.mll", "let rec f x = (* c *) x in f 1.5"),
        ("ocaml/ocaml", "lex/parser.mly", "lex/lexer.mll", "let a = 'a' rule t = parse a+ { A }"),
    ],
)
def test_real_pairs(repository, grammar, lexer, text):
    grammar, lexer = (Source.read(real_grammar(repository, path)) for path in (grammar, lexer))
    assert Parser(grammar, lexer=lexer).parse(text).span.text == text
