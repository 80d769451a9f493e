"""The off-side rule: margins, brackets, contexts and recovery."""

from random import Random

import pytest

from dragonet import Indenter, ParseError, Token
from tests.parser.parsers import (
    WORDS,
    brief,
    build,
    each_deterministic_way,
    each_engine,
    each_way,
    home,
    in_full,
    places,
)

BLOCKS = r"""
    file = { statement } ;
    ?statement = NAME _NEWLINE | "(" { NAME } ")" _NEWLINE -> list
               | NAME ":" _NEWLINE _INDENT statement+ _DEDENT -> block ;
    %token _NEWLINE _INDENT _DEDENT ;
    NAME = /[a-z]+/ ;
    %skip /\s+/ | /#.*/ ;
"""
INDENTER = Indenter("_NEWLINE", "_INDENT", "_DEDENT")
LINES = r"%token NEWLINE INDENT DEDENT ; %skip /\s+/ ; NAME = /[a-z]+/ ;"
STATEMENTS = (
    """s = line+ ;
    line = NAME "=" e NEWLINE | "if" e block [ "else" block ] ;
    block = ":" NEWLINE INDENT s DEDENT ;
    e = NAME [ "in" e ] | "(" e ")" | "[" { e "," } "]" | "{" e "}" ;"""
    + LINES
)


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
@pytest.mark.parametrize("text", ["a:\n  b\n\fc", "\fa:\n\f  b\n \fc", "a:\r\n\t\f  b\r\n\f\r\nc"])
def test_a_form_feed_cancels_the_margin_before_it(make, text):
    assert brief(make(BLOCKS).parse(text, hook=INDENTER)) == "file(block(a b) c)"


@each_way
@pytest.mark.parametrize("content", ["/[^`]+/", "/[^`]/", "/[][(){}*]/"])
@pytest.mark.parametrize("text", ["`(`\n`[`\n", "`{`\n`}`", "(`)`\n`]`)\n`(`"])
def test_the_content_of_a_string_is_no_bracket(make, content, text):
    grammar = f"""s = {{ string NEWLINE | "(" string+ ")" NEWLINE }} ; string = Q TEXT Q ;
        Q = '`' -> push text ; {LINES} %mode text ; TEXT = {content} ; Q = '`' -> pop ;"""
    assert len(list(make(grammar.replace("[][", r"[\]\[")).parse(text, hook=Indenter()))) >= 4


@each_engine
@pytest.mark.parametrize("rules", ['L = "(" ; R = ")" ;', r"L = /[(\[]/ ; R = /[-+)\]]/ ;"])
def test_a_bracket_may_have_a_name_or_a_pattern(make, rules):
    parser = make("s = L NAME R NEWLINE ;" + rules + LINES)
    assert brief(parser.parse("(\n a\n)", hook=Indenter())) == "s(( a ) )"


@each_engine
@pytest.mark.parametrize("other", ["/./", r"/\S/", r"/[^a-z\s]/"])
def test_a_kind_for_any_other_character_has_the_brackets(make, other):
    parser = make(f"s = {{ (NAME | OTHER)+ NEWLINE }} ; {LINES} OTHER = {other} ;")
    assert brief(parser.parse("a (\n b\n)\nc", hook=Indenter())) == "s(a ( b )  c )"


@each_engine
def test_punctuation_is_no_bracket_where_brackets_have_their_own_kinds(make):
    rules = 's = { "c" SIGN NEWLINE | "(" NAME ")" NEWLINE } ; SIGN = /[(!?]/ ; %contextual ;'
    assert brief(make(rules + LINES).parse("c(\n(a\n)", hook=Indenter())) == "s((  a )"


@each_engine
def test_tokens_outside_a_parse(make):
    tokens = Indenter()(make(STATEMENTS).tokens("a\n (\nb)"))
    assert [token.text or token.kind for token in tokens] == (
        ["a", "NEWLINE", "INDENT", "(", "b", ")", "NEWLINE", "DEDENT"]
    )


@each_engine
@pytest.mark.parametrize(
    ("rules", "text"),
    [
        ('s = { NAME ["in" NAME] NEWLINE } ;', "a\nindex\ninner in b\r\ninto"),
        ('s = { NAME ["in" NAME] NEWLINE [INDENT s DEDENT] } ;', "a\n  index\n    inn\nink"),
        (r's = { NAME ["[" NAME "]"] NEWLINE | H NEWLINE } ; H = /\[[a-z]+\]/ ;', "a\n[b]\nc\n"),
        (r's = { NAME ["(" "*"] NEWLINE | H NEWLINE } ; H = "(*" ;', "a\n(*\nc\n"),
        ("s = { NAME NEWLINE | D NEWLINE } ; D = /#[a-z]+/ ; %skip /#.*/ ;", "a\n#b\nc\n#d\n#e\n"),
    ],
)
def test_a_token_is_judged_as_it_is_scanned_at_the_start_of_its_line(make, rules, text):
    plain = make(rules + LINES).parse(text, hook=Indenter())
    contextual = make(rules + LINES + "%contextual ;").parse(text, hook=Indenter())
    assert in_full(contextual) == in_full(plain)


@each_engine
def test_a_token_that_becomes_a_bracket_at_the_start_of_its_line(make):
    rules = r's = { NAME [H] NEWLINE | "[" NAME "]" NEWLINE } ; H = /\[[a-z]+/ ; %contextual ;'
    assert (
        brief(make(rules + LINES).parse("a\n[b\n]\nc", hook=Indenter())) == "s(a None  b  c None )"
    )


@each_engine
def test_a_later_hook_sees_the_token_as_it_is_scanned_again(make):
    def hook(tokens):
        for token in Indenter()(tokens):
            yield Token("TYPE", token.text, token.span) if token == "int" else token

    rules = 's = { NAME ["in" NAME] NEWLINE | TYPE NAME NEWLINE } ; %token TYPE ; %contextual ;'
    tree = make(rules + LINES).parse("a\nint b", hook=hook)
    assert [token.kind for token in tree.tokens()] == ["NAME", "NEWLINE", "TYPE", "NAME", "NEWLINE"]


def random_block(random, margin=""):
    for _ in range(random.randint(1, 3)):
        name = random.choice(["a", "index", "inn"])
        value = random.choice(["b", "b in c", "(b)", "[b,\n c,\n]", "{\n(b)}"])
        if len(margin) < 4 and random.random() < 0.4:
            yield f"{margin}if {value}:\n"
            yield from random_block(random, margin + random.choice([" ", "  ", "\t"]))
        else:
            yield f"{margin}{name} = {value}\n"


@each_engine
def test_contexts_change_no_tree_where_no_keyword_is_a_name(make):
    random = Random(0)
    for _ in range(100):
        text = "".join(random_block(random))
        plain = make(STATEMENTS).parse(text, hook=Indenter())
        contextual = make(STATEMENTS + "%contextual ;").parse(text, hook=Indenter())
        assert in_full(contextual) == in_full(plain), text


@pytest.mark.parametrize(
    ("way", "more"),
    [
        *((way, "") for way in ["native", "python", "slr", "ll1", "generated ll1"]),
        *((way, "%contextual ;") for way in ["native", "python", "lr1", "generated lalr"]),
    ],
)
@pytest.mark.parametrize(
    ("mistake", "margin"),
    [
        ("a = (b\n", ""),
        ("a = [b,\n", ""),
        ("a = {([b,\n", ""),
        ("a = (b in\n", ""),
        ("a = b (\n", ""),
        ("a = (b]\n", ""),
        ("a = b)\n", ""),
        ("a = ([b,)\n", ""),
        ("a = [\n  (b,\n  c,\n]\n", ""),
        ("a = [b,\n     c,\n", ""),
        ("a = [\nb\nc,\nd,\ne,\nf,\ng,\n]\n", ""),
        ("if [a,\n b,\n:\n  b = c\n", "  "),
        ("if [[a,]:\n  b = c\n", "  "),
        ("if (a:\n  b = c\n", "  "),
        ("if a:\n  b = (c\n", "  "),
        ("if a:\n  if b:\n    b = (c\n", ""),
        ("if a:\n  b = (c\nelse:\n", "  "),
        ("if a:\n    b = c\n", "  "),
        ("if a:\n    b = c\n  d = e\n", "    "),
        ("if a:\n    b = c\n  d = e\n", ""),
        ("if a:\n    b = c\n  if d:\n", "    "),
        ("if a:\n    if b:\n        c = d\n", "  "),
        ("if a:\n\tb = c\n", "    "),
        ("if a:\n\tif b:\n\t\tc = d\n        e = f\n", "\t\t"),
        ("a = b\n", "  "),
        ("a = b\n  c = d\nif e:\n", "  "),
        ("a = b\n    c = d\n", "  "),
        ("  a = b\n", ""),
    ],
)
def test_one_mistake_gives_one_error_or_two(way, more, mistake, margin):
    newline = "\r\n" if way in ("python", "lr1") else "\n"
    text = (mistake + f"{margin}x = (y)\n" * 20 + "z = z\n").replace("\n", newline)
    parser = build(STATEMENTS + more, way)
    tree, errors = parser.parse(text, hook=home(parser).Indenter(), recover=True)
    assert 1 <= len(errors) <= 2, places(errors)
    assert sum(line[0] == "x" for line in tree.find("line")) >= 19
    assert tree[-1].span.text == "z = z"


@each_deterministic_way
def test_each_of_several_mistakes_is_reported(make):
    good, parser = "x = y\n" * 9, make(STATEMENTS)
    indenter = home(parser).Indenter()
    text = good.join(["a = (b\n", "c = [d,\n", "if e:\n    f = g\n  h = i\n", "j = = k\n"])
    _, errors = parser.parse(text, hook=lambda tokens: indenter(t for t in tokens), recover=True)
    assert [error.span.line for error in errors] == [2, 11, 23, 33]


@each_deterministic_way
def test_a_stray_bracket_far_below_is_no_partner(make):
    parser = make(STATEMENTS)
    text = "a = (b\n" + "x = y\n" * 50 + "c = d)\n"
    _, errors = parser.parse(text, hook=home(parser).Indenter(), recover=True)
    assert len(errors) <= 6, places(errors)


def test_recovery_ends_in_a_repetition_that_a_conflict_keeps_from_ending():
    grammar = 's = item+ item DEDENT ; item = "$" DEDENT | "=" ; %expect 2 ;' + LINES
    _, errors = build(grammar, "ll1").parse("=\n  =\n$", hook=Indenter(), recover=True)
    assert errors[0].span.line == 1
