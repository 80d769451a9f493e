from random import Random

import pytest

from dragonet.lexer.collisions import find_collisions
from dragonet.lexer.ordered import OrderedLexer, OrderedTerminal
from dragonet.parser.engines.native.matching import native_matcher

PATTERNS = ["[ab]+", "a|ab", "[a-c]{1,2}", "a+?b", "[abAB]+", "b(?!a)", "c[ab]*", "(?:ab)+", "."]


def random_terminals(random):
    def terminal(name):
        is_literal = random.random() < 0.6
        word = "".join(random.choices("abc", k=random.randint(1, 3)))
        value = word if is_literal else random.choice(PATTERNS)
        flags, priority = random.choice(["", "", "i"]), random.choice([0, 0, 0, 1])
        return OrderedTerminal(name, value, is_literal, flags, priority)

    return [terminal(name) for name in random.sample("ABCDEFGH", 8)]


def scanned_by_lark(terminals, text):
    from lark import Lark, UnexpectedCharacters

    lines = [f"start: {' '.join(terminal.name for terminal in terminals)}"]
    for name, value, is_literal, flags, priority in terminals:
        quote = '"' if is_literal else "/"
        lines.append(f"{name}.{priority}: {quote}{value}{quote}{flags}")
    try:
        token = next(Lark("\n".join(lines), parser=None, lexer="basic").lex(text))
    except UnexpectedCharacters:
        return None
    return token.type, token.end_pos


def test_order_and_keywords_are_those_of_lark():
    pytest.importorskip("lark")
    for seed in range(60):
        random = Random(seed)
        terminals = random_terminals(random)
        lexer = OrderedLexer(terminals)
        present = random.sample(range(8), 6)
        for text in ["".join(random.choices("aabbcA", k=random.randint(1, 3))) for _ in range(3)]:
            expected = scanned_by_lark([terminals[t] for t in present], text)
            for matcher in lexer.matcher, native_matcher(lexer.matcher):
                found = matcher.match(lexer.context(present), text, 0, len(text))
                assert (found and (terminals[found[2]].name, found[1])) == expected, seed


def test_collisions_come_with_the_winner_and_an_example():
    patterns = {
        "NAME": "[a-z]+",
        "HEX": "[0-9a-f]{2,}",
        "STRING": '".*?"',
        "LONG_STRING": '""".*?"""',  # STRING stops at the second quote.
        "GREEK": "[α-ω]",
        "LETTER": r"[^\W\x00-\xff]",
    }
    terminals = [OrderedTerminal(*pair) for pair in patterns.items()]
    terminals += OrderedTerminal("IF", "if", True), OrderedTerminal("ANY", ".+", priority=-1)
    lexer = OrderedLexer(terminals)
    assert find_collisions(lexer) == [(1, 0, "aa"), (5, 4, "α")]
    assert find_collisions(lexer, [[0, 2], [1, 2], [4, 5]]) == [(5, 4, "α")]
