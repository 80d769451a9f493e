import pytest

from dragonet import Parser, Token
from dragonet.grammar import expansion
from dragonet.grammar.expansion import expand, expand_for_ll
from dragonet.parser.ll.table import LlTable
from tests.grammar.support import language, random_ebnf, random_grammars, read

TOKENS = 'N = /[0-9]/ ; _END = "." ; %skip " " ;'


def outline(value):
    """A tree as `rule(child child)`, with `-` for None."""
    if value is None or isinstance(value, Token):
        return "-" if value is None else value.text
    if isinstance(value, list):
        return f"[{' '.join(map(outline, value))}]"
    return f"{value.rule}({' '.join(map(outline, value.children))})"


def details(tree):
    """All that can be seen of a tree: with its names, and the span of each node."""
    nodes = (node for node in tree.walk() if not isinstance(node, Token))
    return [
        (outline(node), node.span[1:], {name: outline(v) for name, v in node.named.items()})
        for node in nodes
    ]


def ll1_grammars(count):
    grammars = random_grammars(lambda random: random_ebnf(random, "abcdefg"), count, limit=2)
    return (grammar for grammar in grammars if LlTable(expand_for_ll(grammar)).is_ll1)


@pytest.mark.parametrize("method", ["lalr", "ll1"])
@pytest.mark.parametrize(
    ("rules", "text", "tree"),
    [
        ('s = "[" [ N { "," N } ] "]" ;', "[1,2,3]", "s(1 2 3)"),
        ('s = "[" [ N { "," N } ] "]" ;', "[]", "s()"),
        ('s = "yes" | "no" "!" ;', "yes", "s(yes)"),
        ('s = "yes" | "no" "!" ;', "no!", "s()"),
        ('s = N { ("+" | "*") N } ;', "1+2*3", "s(1 + 2 * 3)"),
        ('s = N [ ":" N ] [ "=" N N ] ;', "1=2 3", "s(1 - 2 3)"),
        ('s = N [ ":" N ] [ "=" N N ] ;', "1:2", "s(1 2 - -)"),
        ('s = [ "not" ] N ;', "1", "s(- 1)"),
        ('s = N [ "(" [ N ] ")" ] ;', "1()", "s(1 ( - ))"),
        ('s = N [ "else" { N } ] ;', "1 else", "s(1 else)"),
        ('s = op:"+" _:N _:[ "," ] _END ;', "+1,.", "s(+)"),
        ('s = "<" _pair -> k ; _pair = N N | "!" N -> one ;', "<1 2", "k(1 2)"),
        ('s = "<" _pair -> k ; _pair = N N | "!" N -> one ;', "<!1", "k(one(1))"),
        ('s = e e ; ?e = N [ "+" N ] ;', "1 2+3", "s(1 e(2 3))"),
    ],
)
def test_conventions(rules, text, tree, method):
    assert outline(Parser(rules + TOKENS, method).parse(text)) == tree


@pytest.mark.parametrize("expand", [expand, expand_for_ll])
@pytest.mark.parametrize(
    ("rules", "fields"),
    [
        ('s = a:N [ b:N ] | "," b:N ;', {"a": False, "b": False}),
        ("s = a:N a:N { b:N } ;", {"a": True, "b": True}),
        ('s = a:(N | "x") b:(N "," N) ;', {"a": False, "b": True}),
        (
            's = a:_one b:_many ; _one = N | "x" ; _many = c:N | N _many N ;',
            {"a": False, "b": True, "c": False},
        ),
    ],
)
def test_a_name_is_a_list_if_it_can_occur_twice(rules, fields, expand):
    assert expand(read(rules + TOKENS)).fields["s"] == fields


@pytest.mark.parametrize("limit", [2, expansion.MAX_VARIANTS])
def test_both_expansions_give_the_same_trees(limit, monkeypatch):
    monkeypatch.setattr(expansion, "MAX_VARIANTS", limit)
    compared = 0
    for grammar in ll1_grammars(120):
        top_down, bottom_up = Parser(grammar.source, "ll1"), Parser(grammar.source, "earley")
        for words in sorted(language(grammar, 4))[:40]:
            text = " ".join(words)
            [tree] = bottom_up.forest(text)
            assert details(top_down.parse(text)) == details(tree), (grammar.source.text, text)
            compared += 1
    assert compared > 100
