"""With `%contextual`, only the tokens that the parser can take compete, in every LR method."""

from collections import Counter
from random import Random

import pytest

from dragonet import GrammarError, Indenter, ParseError, Parser, Token
from dragonet.parser.lr.conflicts import explanation
from dragonet.parser.methods import LR_METHODS
from tests.environment import FULL
from tests.parser.parsers import brief, build, each_engine, in_full, require_native

TOKENS = 'N = /[0-9]/ ; NAME = /[a-z]+/ ; %skip " " | /#[a-z]/ ; %contextual ;'
# They overlap in each way: as equals, as prefixes, and with skipped text.
SAMPLES = {
    '"a"': "a",
    '"ab"': "ab",
    '"b"': "b",
    '"#ab"': "#ab",
    "NAME": "ab",
    "N": "1",
    '"11"': "11",
}


@pytest.mark.parametrize("hook", [None, iter])
@pytest.mark.parametrize("way", ["native", "python", "lr0", "slr", "lr1", "generated lalr"])
def test_a_lookahead_of_a_merged_state_does_not_compete(way, hook):
    parser = build('s = "a" x "end" | "b" x NAME | "c" x "e" "nd" ; x = N ;' + TOKENS, way)
    trees = [parser.parse(text, hook=hook) for text in ["b 1 end", "a 1 end", "c 1 end"]]
    assert [[token.kind for token in tree.tokens()] for tree in trees] == [
        ["N", "NAME"],
        ["N"],
        ["N"],
    ]


@pytest.mark.parametrize("hook", [None, iter])
@pytest.mark.parametrize("way", ["native", "python", "slr", "lr1"])
def test_a_token_that_precedence_forbids_does_not_compete(way, hook):
    rules = 's = e [NAME] ; ?e = e "is" e | x ; ?x = N ; %nonassoc "is" ;'
    assert brief(build(rules + TOKENS, way).parse("1 is 2 is", hook=hook)) == "s(e(1 2) is)"


def random_rules(random):
    """Rules that share their parts, so that states merge."""
    tokens = list(SAMPLES)

    def some(symbols, least, most):
        return random.choices(symbols, k=random.randint(least, most))

    return {
        "s": [
            [first, *some("xy", 1, 1), *some(tokens, 1, 2)] for first in random.sample(tokens, 3)
        ],
        "x": [some([*tokens, "y"], 1, 2) for _ in range(random.randint(1, 2))],
        "y": [some(tokens, 0, 2) for _ in range(random.randint(1, 2))],
    }


def random_text(random, rules):
    pending, text = ["s"], ""
    while pending:
        if (symbol := pending.pop()) in rules:
            pending += reversed(random.choice(rules[symbol]))
        else:
            symbol = symbol if random.random() < 0.9 else random.choice(list(SAMPLES))
            text += SAMPLES[symbol] + random.choice(["", " ", " "])
    return text


def outcome(parser, text, hook):
    try:
        return in_full(parser.parse(text, hook=hook))
    except ParseError as error:
        return error.span[1:], error.expected, error.diagnostics[0].message.partition(";")[0]


def test_every_lr_method_agrees_with_lr1(monkeypatch):
    monkeypatch.setattr(explanation, "SEARCH_STEPS", 0)  # Nobody reads the refusals.
    monkeypatch.setattr(explanation, "_FEWEST_STEPS", 0)
    require_native()
    random, used = Random(0), Counter()
    for _ in range(600 if FULL else 40):
        rules = random_rules(random)
        sides = {name: " | ".join(map(" ".join, choices)) for name, choices in rules.items()}
        grammar = "".join(f"{name} = {side} ;" for name, side in sides.items()) + TOKENS
        parsers = []
        for method in reversed(LR_METHODS):
            try:
                parsers += [Parser(grammar, method, engine=e) for e in ("python", "native")]
            except GrammarError:
                break
            used[method] += 1
        for text in (random_text(random, rules) for _ in range(15 if parsers else 0)):
            expected = outcome(parsers[0], text, None)
            used["accepted"] += expected[0] == "s"
            for parser in parsers:
                for hook in None, iter:
                    assert outcome(parser, text, hook) == expected, (grammar, text, parser, hook)
    assert min(used[key] for key in [*LR_METHODS, "accepted"]) >= 5


MARKED = 's = { NAME ["in" NAME] MARK | TYPE MARK } ; %token MARK TYPE ;' + TOKENS


def marked(tokens):
    """A mark with no place after each word, given only once the next token has been read."""
    for number, token in enumerate(tokens):
        yield from [Token("MARK", "")] if number else []
        yield token
    yield Token("MARK", "")


@each_engine
def test_a_token_that_a_hook_holds_back_is_scanned_again(make):
    assert (
        brief(make(MARKED).parse("a index inn", hook=marked)) == "s(a None  index None  inn None )"
    )


@each_engine
def test_a_kind_that_a_hook_has_set_outlasts_a_second_scan(make):
    def retag(tokens):
        for token in tokens:
            token.kind = "TYPE" if token == "in" else token.kind
            yield token

    tree = make(MARKED).parse("a in", hook=lambda tokens: marked(retag(tokens)))
    assert [token.kind for token in tree.tokens()] == ["NAME", "MARK", "TYPE", "MARK"]


@each_engine
def test_no_text_is_lost_where_a_hook_has_copied_the_first_scan(make):
    def hook(tokens):
        return Indenter("MARK")(Token("NAME", token.text, token.span) for token in tokens)

    grammar = r's = { NAME ["in" | NAME] MARK } ; %token MARK ; %skip "\n" ;' + TOKENS
    assert "".join(map(str, make(grammar).parse("a\nindex", hook=hook).tokens())) == "aindex"


@each_engine
def test_a_change_of_mode_is_undone_for_a_second_scan(make):
    grammar = r"""s = { NAME [OPEN TEXT CLOSE] MARK | TAG MARK } ; %token MARK ; %contextual ;
        NAME = /[a-z]+/ ; TAG = /<[a-z]/ ; OPEN = "<" -> push text ; %skip "\n" ;
        %mode text ; TEXT = /[^>]+/ ; CLOSE = ">" -> pop ;"""
    tree = make(grammar).parse("a\n<b\nc<d>", hook=Indenter("MARK"))
    assert [token.text for token in tree.tokens() if token.text] == ["a", "<b", "c", "<", "d", ">"]
