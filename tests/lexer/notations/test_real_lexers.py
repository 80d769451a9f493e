from dragonet import Lexer
from tests.environment import real_grammar, shared_data


def test_every_listed_lexer_is_read_and_built():
    rows = [line.split("\t") for line in shared_data("grammars.tsv").read_text().splitlines()]
    paths = [real_grammar(row[1], row[3]) for row in rows if row[0] in ("l", "mll")]
    assert len(paths) == 8
    for path in paths:
        lexer = Lexer.from_file(path)
        assert len(lexer.dfa()) > 10, path
        assert not [each for each in lexer.warnings if "never win" in each.message], path


def test_jq():
    lexer = Lexer.from_file(real_grammar("jqlang/jq", "src/lexer.l"))
    kinds = [token.kind for token in lexer.tokens('.a | f(1) // "b" # c')]
    assert " ".join(kinds) == (
        "FIELD '|' IDENT '(' LITERAL ')' DEFINEDOR QQSTRING_START QQSTRING_TEXT QQSTRING_END"
    )


def test_min_caml():
    lexer = Lexer.from_file(real_grammar("esumii/min-caml", "myLexer.mll"))
    kinds = [token.kind for token in lexer.tokens("let x (* (* y *) *) = 1.5 in x")]
    assert " ".join(kinds) == "LET IDENT EQUAL FLOAT IN IDENT EOF"
