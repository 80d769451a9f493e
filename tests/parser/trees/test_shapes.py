"""The conventions of trees, which every method and engine must keep."""

import pytest

from dragonet import ParseError, Parser
from dragonet.grammar.expansion import expand_for_ll
from dragonet.parser.ll.table import LlTable
from tests.grammar.support import language, random_ebnf, random_grammars
from tests.parser.parsers import WORDS, brief, build, each_way, in_full, is_lalr, require_native

CASES = [
    ('s = "(" { NAME } ")" ;', "(a b c)", "s(a b c)"),
    ('s = "(" { NAME } ")" ;', "()", "s()"),
    ('s = NAME [ "=" NUMBER ] NAME ;', "a b", "s(a None b)"),
    ('s = NAME [ "=" NUMBER ] NAME ;', "a = 1 b", "s(a 1 b)"),
    ('s = "-" NAME -> negate | NAME ;', "-a", "negate(a)"),
    ('s = NAME ("+" | "-") NAME ;', "a - b", "s(a - b)"),
    ('s = _pair ";" _pair ; _pair = NAME ":" NUMBER ;', "a:1; b:2", "s(a 1 b 2)"),
    ('s = t ";" t ; ?t = NAME { "," NAME } ;', "a; b, c", "s(a t(b c))"),
    ("s = t ; ?t = NAME [ NUMBER ] ;", "a", "s(a)"),
    ('s = _list ; _list = NAME [ "," _list ] ;', "a, b, c", "s(a b c)"),
    ("?s = NAME ;", "a", "a"),
    ("s = _:t NAME ; t = NUMBER+ ;", "1 2 a", "s(a)"),
    ('s = "not" "in" | "is" "not" ;', "not in", "s(not in)"),
    ('s = "not" "in" -> op | "is" "not" -> op ;', "is not", "op(is not)"),
    ('s = "not" "in" -> out | "is" "not" -> other ;', "is not", "other()"),
    ('s = "in" | "not" "in" ;', "not in", "s()"),
    ('s = "(" ")" | ;', "()", "s(( ))"),
    ('s = "(" ")" | "[" { NAME } "]" ;', "()", "s(( ))"),
    ('s = "(" ")" | "[" { NAME } "]" ;', "[]", "s()"),
    ('s = "(" ")" | "[" NAME "]" ;', "()", "s()"),
    ('s = NAME _op NAME ; _op = "not" "in" | "is" "not" ;', "a is not b", "s(a is not b)"),
    ('s = "go" _END | "stop" _END ; _END = "." ;', "go.", "s(go)"),
    ('s = "go" _:"." | "stop" _:"." ;', "stop.", "s(stop)"),
    ('s = "is" [ "not" ] | "has" [ "no" ] ;', "has", "s(has None)"),
    ('s = NAME ("<" ("=" | "-") | ">" ("=" | "-")) ;', "a > =", "s(a > =)"),
    ('?s = NUMBER _:","? ;', "1,", "1"),
]


@each_way
def test_children(make):
    for grammar, text, expected in CASES:
        assert brief(make(grammar + WORDS).parse(text)) == expected, grammar


@pytest.mark.parametrize("way", ["native", "python", "slr", "lr1", "glr", "earley", "cyk"])
def test_the_earlier_bracket_takes_a_token_that_two_could(way):
    for rules, text, expected in [
        ("s = NUMBER? NAME? NUMBER? ;", "1", "s(1 None None)"),
        ("s = NUMBER? NAME? NUMBER? ;", "1 2", "s(1 None 2)"),
        ("s = NUMBER? NAME? NUMBER? ;", "a 2", "s(None a 2)"),
        ("s = ( | NUMBER) NUMBER? ;", "1", "s(1 None)"),
        ("s = [ t ] [ t ] [ t ] ; t = NAME ;", "a b", "s(t(a) t(b) None)"),
    ]:
        assert brief(build(rules + WORDS, way).parse(text)) == expected, rules


@each_way
def test_named_children(make):
    parser = make('s = name:NAME "(" { args:NUMBER } ")" [ ":" result:NAME ] ;' + WORDS)
    full, bare = parser.parse("f(1 2): t"), parser.parse("g()")
    assert (full.name.text, brief(full.args), full["result"].text) == ("f", "[1 2]", "t")
    assert bare.named == {"name": bare[0], "args": [], "result": None}
    with pytest.raises(AttributeError, match="'s' has no child named 'nmae'; it has name, args"):
        bare.nmae  # noqa: B018


@each_way
def test_a_list_leaves_out_absent_parts(make):
    tree = make('s = [ x:NAME ] ";" [ x:NUMBER ] ;' + WORDS).parse("; 1")
    assert (brief(tree), brief(tree.x)) == ("s(None 1)", "[1]")


@each_way
def test_spans_cover_dropped_tokens_and_no_spaces(make):
    parser = make('s = gap list gap ; gap = ; list = "[" { NAME } "]" ;' + WORDS)
    tree = parser.parse("\n  [ a\n b ]  ")
    assert tree.span.text == tree[1].span.text == "[ a\n b ]"
    assert [(item.span.line, item.span.column) for item in tree[1].walk()] == [
        (2, 3),
        (2, 5),
        (3, 2),
    ]
    assert tree[2].span[1:] == (tree.span.end, tree.span.end)


def outcome(parser, text):
    try:
        return in_full(parser.parse(text))
    except ParseError as error:
        return error.span.start, error.expected


def test_all_that_fit_a_random_grammar_agree():
    require_native()
    compared = 0
    for grammar in filter(is_lalr, random_grammars(random_ebnf, 120)):
        parsers = [Parser(grammar.source, engine=engine) for engine in ("native", "python")]
        if LlTable(expand_for_ll(grammar)).is_ll1:
            parsers.append(Parser(grammar.source, "ll1"))
        earley = Parser(grammar.source, "earley")
        texts = sorted(" ".join(sentence) for sentence in language(grammar, 4))
        for text in [*texts, "", "a", "b a", "a a b"]:
            expected = outcome(earley, text)
            for parser in parsers:
                assert outcome(parser, text) == expected, (parser, grammar.source.text, text)
                compared += 1
    assert compared > 300
