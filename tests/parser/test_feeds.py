"""Between the text and the parser: contexts, modes, hooks and lists of tokens."""

import pytest

from dragonet import GrammarError, Indenter, ParseError, Parser, Token
from tests.parser.parsers import WORDS, brief, each_engine, each_way, in_full, places

KEYWORDS = 's = { "let" NAME "=" NAME ";" } ;' + WORDS
STRINGS = r"""
    string = _OPEN { TEXT | "${" string "}" } _CLOSE ;
    _OPEN = "\"" -> push quoted ;
    LEAVE = "}" -> pop ;
    %mode quoted ;
    TEXT = /[^"$]+/ ;
    ENTER = "${" -> push main ;
    _CLOSE = "\"" -> pop ;
"""
BLOCKS = r"""
    file = { statement } ;
    ?statement = NAME _NEWLINE | "(" { NAME } ")" _NEWLINE -> list
               | NAME ":" _NEWLINE _INDENT statement+ _DEDENT -> block ;
    %token _NEWLINE _INDENT _DEDENT ;
    NAME = /[a-z]+/ ;
    %skip /\s+/ | /#.*/ ;
"""
INDENTER = Indenter("_NEWLINE", "_INDENT", "_DEDENT")


@each_engine
def test_a_keyword_is_a_name_only_in_a_contextual_grammar(make):
    assert brief(make(KEYWORDS + "%contextual ;").parse("let let = let;")) == "s(let let)"
    with pytest.raises(ParseError, match='unexpected "let"; expected NAME'):
        make(KEYWORDS).parse("let let = let;")


@each_engine
def test_errors_and_repairs_in_context(make):
    parser = make(KEYWORDS + "%contextual ;")
    tree, errors = parser.parse("let a let; let b = 1 let;", recover=True)
    assert brief(tree) == "s(a let b let)"
    assert [error.message for error in errors] == [
        'unexpected "let"; expected "="',
        "unexpected NUMBER '1'; expected NAME",
    ]


def test_contexts_need_an_lr_method():
    with pytest.raises(GrammarError, match="%contextual needs one of the methods"):
        Parser(KEYWORDS + "%contextual ;", "earley")


@each_way
def test_modes(make):
    assert brief(make(STRINGS).parse('"a${"b${""}"}c"')) == "string(a string(b string()) c)"
    with pytest.raises(ParseError, match=r"1:5: error: unclosed '\"'"):
        make(STRINGS).parse('"a${"b')


@each_engine
def test_modes_go_on_after_a_repair(make):
    tree, errors = make(STRINGS).parse('"a${@"b"}c"', recover=True)
    assert (brief(tree), places(errors)) == ("string(a string(b) c)", ["1:5"])


@each_engine
def test_a_hook_sees_what_the_action_just_before_has_declared(make):
    parser = make(
        """s = { d } ; d = "typedef" NAME ";" -> typedef | TYPE "*" NAME ";" -> pointer
                         | NAME "*" NAME ";" -> product ; %token TYPE ;"""
        + WORDS
    )
    types = set()

    def hook(tokens):
        for token in tokens:
            yield Token("TYPE", token.text, token.span) if token.text in types else token

    actions = {"typedef": lambda name: types.add(name.text)}
    tree = parser.parse("t * a; typedef t; t * a;", actions=actions, hook=hook)
    assert brief(tree) == "s(product(t a) None pointer(t a))"


@each_way
def test_a_hook_that_gives_something_else(make):
    parser = make(KEYWORDS)
    with pytest.raises(ParseError, match="unexpected STRANGER 'x'"):
        parser.parse("", hook=lambda tokens: [Token("STRANGER", "x")])
    with pytest.raises(TypeError, match="the hook must yield tokens, and yielded None"):
        parser.parse("", hook=lambda tokens: [None])


@each_engine
def test_indentation(make):
    text = "a:\n  b:\n     (c\nd)\n\n # note\n  e\nf:\r\n\tg"
    tree = make(BLOCKS).parse(text, hook=INDENTER)
    assert brief(tree) == "file(block(a block(b list(c d)) e) block(f g))"
    assert tree[0].span.text.endswith("note\n  e")


@each_engine
def test_a_backslash_joins_lines_but_not_in_a_comment(make):
    parser = make(BLOCKS + r"%skip /\\\r?\n/ ;")
    tree = parser.parse("a \\\n \\\r\n :\n  b # \\\nc", hook=INDENTER)
    assert brief(tree) == "file(block(a b) c)"


@each_engine
def test_indentation_in_a_contextual_grammar(make):
    grammar = """s = { "return" [ NAME ] NEWLINE | "if" NAME NEWLINE } ;
                 %token NEWLINE ; %contextual ;"""
    tree = make(grammar + WORDS).parse("return\nif a\nreturn if", hook=Indenter())
    assert [token.text for token in tree.tokens() if token.kind == "NAME"] == ["a", "if"]


@each_engine
def test_a_hook_changes_neither_trees_nor_errors(make):
    for grammar, text in [(STRINGS, '"a${@@"b"}c${"'), (KEYWORDS, "let a = @@@ b; let = c;")]:
        plain, hooked = (make(grammar).parse(text, hook=h, recover=True) for h in (None, iter))
        assert (in_full(plain.tree), plain.errors) == (in_full(hooked.tree), hooked.errors)


@each_engine
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a:\n    b\n  c", "3:3: error: this line is indented like no line around it\n"),
        ("a:\n\tb\n    c", "3:5: error: .*; tabs and spaces differ"),
        ("a\n  b", "2:3: error: unexpected _INDENT"),
    ],
)
def test_wrong_indentation(make, text, message):
    with pytest.raises(ParseError, match=message):
        make(BLOCKS).parse(text, hook=INDENTER)
    assert len(make(BLOCKS).parse(text, hook=INDENTER, recover=True).errors) >= 1


@each_engine
def test_listing_tokens(make):
    parser = make(KEYWORDS)
    assert [token.kind for token in parser.tokens("let a 1")] == ['"let"', "NAME", "NUMBER"]
    errors = []
    everything = parser.tokens("a @", errors, skipped=True)
    assert [(t.kind, t.text) for t in everything] == [("NAME", "a"), ("skip", " "), ("error", "@")]
    assert places(errors) == ["1:3"]
    with pytest.raises(ParseError, match="unexpected character '@'"):
        list(parser.tokens("a @"))


@each_engine
def test_a_string_is_parsed_as_it_is(make):
    parser = make(r"s = { CHARACTER } ; CHARACTER = /[\s\S]/ ;")
    for text in ["\ufeffa\r\nb\r\0", "é\x7f\xff", "\ud800€", "😀a"]:
        assert [token.text for token in parser.parse(text)] == list(text)
