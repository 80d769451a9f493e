"""The examples on lexing in the lecture notes of Hardekopf, Urban, Fegaras and Maryland."""

from dragonet import Lexer
from tests.lexer.scanning import spell


def places(rules, text):
    """The first and the last index of each token."""
    return [(t.kind, t.span.start, t.span.end - 1) for t in Lexer(rules).tokens(text)]


def test_tokens_with_skipping():
    expected = [("AB", 0, 2), ("BA", 3, 4), ("AB", 7, 8), ("BA", 10, 12)]
    assert places("AB = /a+b/ ; BA = /b+a/ ; %skip /c+/ ;", "aabbaccabcbba") == expected


def test_maximal_munch_and_priority():
    assert places("AB = /a*b*/ ; BA = /b*a*/ ;", "bbaabbbb") == [("BA", 0, 3), ("AB", 4, 7)]
    rules = """
        WHILE = /while/ ; ID = /[a-z]+/ ; NUM = /[0-9]+/ ; %skip " " ;
        GETS = "=" ; PLUS = "+" ; GT = ">" ; SHIFT = ">>" ;
    """
    assert spell(rules, "ab whilex while") == "ID(ab) ID(whilex) WHILE(while)"
    assert spell(rules, "foo = bar + 01") == "ID(foo) GETS(=) ID(bar) PLUS(+) NUM(01)"
    assert spell(rules, "int>> int> >") == "ID(int) SHIFT(>>) ID(int) GT(>) GT(>)"


WHILE = r"""
    KEYWORD = "if" | "then" | "else" ; IDENT = /[a-z][a-z0-9_]*/ ; NUM = /[1-9][0-9]*|0/ ;
    OP = "+" | "-" | "*" | "%" | "<" | "<=" ; %skip /\/\*(?without:\*\/)\*\// ;
"""


def test_while_tokens():
    text = "if true then then 42 else +"
    tokens = "KEYWORD(if) IDENT(true) KEYWORD(then) KEYWORD(then) NUM(42) KEYWORD(else) OP(+)"
    assert spell(WHILE + '%skip " " ;', text + " /* a */ /* b */") == tokens
    assert spell(WHILE + 'WHITESPACE = " " ;', text) == tokens.replace(" ", " WHITESPACE( ) ")


def test_a_signed_number_swallows_the_minus():
    assert spell(WHILE, "x-3") == "IDENT(x) OP(-) NUM(3)"
    assert spell(WHILE + "NUMBER = /-?([1-9][0-9]*|0)/ ;", "x-3") == "IDENT(x) NUMBER(-3)"


def test_a_keyword_among_identifiers():
    rules = "FOR = /for/ ; ID = /[a-z][a-z0-9]*/ ;"
    assert [spell(rules, text) for text in ("for", "for8")] == ["FOR(for)", "ID(for8)"]
    assert sorted(state.accepts for state in Lexer(rules).dfa().states) == ["", "FOR", *["ID"] * 3]
    [warning] = Lexer("ID = /[a-z][a-z0-9]*/ ; FOR = /for/ ;").warnings
    assert warning.message == "the token FOR can never win"


def test_named_expressions():
    rules = r"""
        %fragment DIGIT = /[0-9]/ ; %fragment SIGN = /[-+]?/ ;
        %fragment WHOLE = /{SIGN}(0|[1-9]{DIGIT}*)/ ; %fragment POINTED = /{WHOLE}\.{DIGIT}*/ ;
        INTEGER = /{WHOLE}/ ; DECIMAL = /{POINTED}/ ;
        REAL = /({WHOLE}|{POINTED})E{SIGN}{DIGIT}+/ ; %skip " " ;
    """
    assert spell(rules, "-12 0. 3.5E+2") == "INTEGER(-12) DECIMAL(0.) REAL(3.5E+2)"


def test_sums_with_ocamllex():
    rules = r"""
        { exception Eof }
        rule token = parse
          | [' ' '\t' '\r'] { token lexbuf }
          | ['\n'] { EOL }
          | ['0'-'9']+ as digits { INT (int_of_string digits) }
          | '+' { PLUS } | '(' { LPAREN } | ')' { RPAREN }
          | eof { raise Eof }
    """
    expected = "INT(1) PLUS(+) INT(2) PLUS(+) EOL(\n) LPAREN(() INT(3) PLUS(+) INT(42) RPAREN())"
    assert spell(rules, "1 + 2 +\n(3 + 42)", "mll") == expected
