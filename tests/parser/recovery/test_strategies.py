from itertools import product
from random import Random

import pytest

from dragonet import ParseError, Parser
from dragonet.parser.recovery import strategies as recovery
from tests.environment import FULL
from tests.grammar.support import random_bnf, random_ebnf, random_grammars
from tests.parser.parsers import JSON, WORDS, brief, build, each_engine, in_full, is_lalr, places

LINES = 'lines = { line } ; line = NAME "=" NUMBER ";" | error ";" -> bad ;' + WORDS


@each_engine
@pytest.mark.parametrize(
    ("text", "tree", "errors"),
    [
        ("[1]", "array(1)", []),
        (
            '{"k": {"x" "y"}, "ok": 1}',
            'object(pair("k" object(pair("x" "y"))) pair("ok" 1))',
            ["1:12"],
        ),
        ("[1,,2]", "array(1 2)", ["1:4"]),
        ("[1 2 3]", "array(1 2 3)", ["1:4", "1:6"]),
        ("[1 @@ 2, nul]", 'array(1 2 <"">)', ["1:4", "1:10"]),
        ('{"a": }', 'object(pair("a" <"">))', ["1:7"]),
        ("[1] ] ] ] ] ] ] ] ] ] ] ] ] ] ]", "array(1)", ["1:5"]),
        ("[" * 12 + "1", "array(" * 12 + "1" + ")" * 12, ["1:14"]),
        ("", '<"">', ["1:1"]),
    ],
)
def test_repairs(make, text, tree, errors):
    result = make(JSON).parse(text, recover=True)
    assert (brief(result.tree), places(result.errors)) == (tree, errors)


@pytest.mark.parametrize("way", ["native", "python", "ll1"])
def test_actions_get_a_made_up_token_that_they_can_convert(way):
    parser = build('s = NAME "=" NUMBER ";" ;' + WORDS, way)
    actions = {"s": lambda name, number: (number.inserted, int(number), number.span[1:])}
    value, errors = parser.parse("a = ;", actions=actions, recover=True)
    assert (value, places(errors)) == ((True, 1, (3, 3)), ["1:5"])


@each_engine
def test_no_action_runs_twice_or_for_a_reduction_that_was_wrong(make):
    seen = []
    parser = make('s = "(" t ")" | "[" t "]" ; t = NAME | NAME "!" NAME ;' + WORDS)
    parser.parse(
        "(a ] b)", actions={"t": lambda *names: seen.append(brief([*names]))}, recover=True
    )
    assert seen == ["[a b]"]


@each_engine
def test_error_rules(make):
    tree, errors = make(LINES).parse("= 1;\nb = 2;\nc = d @ e;\nf = 3;", recover=True)
    assert brief(tree) == "lines(bad(= 1) line(b 2) bad(c = d @ e) line(f 3))"
    assert (tree[2][0].kind, places(errors)) == ("error", ["1:1", "3:5"])
    assert "error" not in errors[0].message
    with pytest.raises(ParseError):
        make(LINES).parse("= 1;")


@each_engine
def test_errors_within_three_tokens_of_an_error_rule_are_silent(make):
    tree, errors = make(LINES).parse("1; 2; a = 3; 4;", recover=True)
    assert brief(tree) == "lines(bad(1) bad(2) line(a 3) bad(4))"
    assert places(errors) == ["1:1", "1:14"]


@each_engine
def test_repair_takes_over_where_no_error_rule_ends(make):
    tree, errors = make(LINES).parse("a = 1; b = 2", recover=True)
    assert (brief(tree), places(errors)) == ("lines(line(a 1) line(b 2))", ["1:13"])


@each_engine
def test_the_number_of_errors_is_limited(make, monkeypatch):
    monkeypatch.setattr(recovery, "MAX_ERRORS", 5)
    tree, errors = make(JSON).parse("[" + "[1, 2, 3] " * 50 + "]", recover=True)
    assert (len(tree.children), len(errors)) == (6, 6)
    assert errors[-1].message == "too many errors; the rest of the input is not parsed"


def accepts(parser, words):
    try:
        return bool(parser.parse(" ".join(words)))
    except ParseError:
        return False


def test_one_edit_is_used_wherever_one_at_the_error_is_enough():
    parser = build("S -> ( L ) | a\nL -> S | L , S", "python")
    repaired = 0
    for words in product("(),a", repeat=4):
        tree, errors = parser.parse("".join(words), recover=True)
        if not errors:
            continue
        at = errors[0].span.start
        edits = [[*words[:at], *words[at + 1 :]], *([*words[:at], t, *words[at:]] for t in "(),a")]
        if any(accepts(parser, edited) for edited in edits):
            assert [token.text for token in tree.tokens()] in edits
            repaired += 1
    assert repaired > 10


@pytest.mark.parametrize("generator", [random_bnf, random_ebnf])
@pytest.mark.parametrize("effort", [0, 300], ids=["continuation", "search"])
def test_any_text_gets_the_same_tree_from_both_engines(generator, effort, monkeypatch):
    monkeypatch.setattr(recovery, "SEARCH_STEPS", effort)
    random, recovered = Random(0), 0
    for grammar in filter(is_lalr, random_grammars(generator, 60)):
        python, default = Parser(grammar.source, engine="python"), Parser(grammar.source)
        for _ in range(30 if FULL else 8):
            text = " ".join(random.choices("aabb@", k=random.randrange(9)))
            tree, errors = python.parse(text, recover=True)
            other = default.parse(text, recover=True)
            assert (in_full(tree), errors) == (in_full(other.tree), other.errors)
            if generator is random_bnf:  # Its trees keep every token.
                assert accepts(python, [token.text for token in tree.tokens()])
            recovered += bool(errors)
    assert recovered > 40


@each_engine
def test_too_much_left_open_is_refused_with_the_errors(make):
    with pytest.raises(ParseError, match="closes at most 120,000 symbols") as refusal:
        make(JSON).parse("[1 2, " + "[" * recovery.MAX_OPEN, recover=True)
    assert len(refusal.value.diagnostics) == 2


@each_engine
def test_earlier_errors_are_kept_where_rules_take_the_end_of_input_for_ever(make):
    parser = make("%token A B\n%token END 0\n%%\ns: A A t ; t: END t | B ;")
    with pytest.raises(ParseError) as raised:
        parser.parse("A B B B B A", recover=True)
    assert places(raised.value.diagnostics)[0] == "1:3"


@each_engine
def test_recovery_gives_up_where_a_conflict_makes_each_closing_token_open_more(make):
    parser = make('node = item? ; item = "*" node | "(" node "*" ; %expect 2 ;')
    with pytest.raises(ParseError, match="unexpected end of input"):
        parser.parse("(", recover=True)
