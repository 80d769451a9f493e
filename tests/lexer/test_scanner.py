import json
import re
from random import Random

import pytest

from dragonet import GrammarError, Lexer, ParseError
from dragonet.lexer.scanner import Modes, Scanner, TableAutomaton
from dragonet.lexer.tables.construction import build_tables
from dragonet.lexer.tables.model import END, ScannerTables
from tests.lexer.scanning import scan, spell
from tests.regex.patterns import ROUNDS, random_pattern

WORDS = r"""
    INT = /[0-9]+/ ; FLOAT = /[0-9]+\.[0-9]+/ ; NAME = /[a-zé]+/ ; IF = "if" ; AND = "&&" ;
    STRING = /"([^"\\\n]|\\n)*"/ ; %skip /[ \r\n]+/ ;
"""
NESTING = r"""
    NAME = /[a-z]+/ ; OPEN = "\"" -> push quoted ; LEAVE = "}" -> pop ; %skip " " ;
    %mode main comment ; %skip "(*" -> push comment ;
    %mode comment ; %skip "*)" -> pop ; %skip /./ ;
    %mode quoted ; TEXT = /[^"$]+/ ; ENTER = "${" -> push main ; CLOSE = "\"" -> pop ;
"""


def munch(patterns, text):
    """The definition: try every end from the last, and every rule from the first."""
    position = 0
    while position < len(text):
        matches = (
            (f"T{number}", text[position:end])
            for end in range(len(text), position, -1)
            for number, pattern in enumerate(patterns)
            if re.fullmatch(pattern, text[position:end])
        )
        yield (token := next(matches))
        position += len(token[1])


def test_every_engine_takes_the_longest_match_then_the_first_rule():
    random = Random(12)
    for _ in range(ROUNDS):
        patterns = [*(random_pattern(random, 3) for _ in range(3)), "."]
        rules = "".join(f"T{number} = /{pattern}/ ;" for number, pattern in enumerate(patterns))
        text = "".join(random.choices("aabbc", k=12))
        assert scan(rules, text) == (list(munch(patterns, text)), [])


def test_the_engines_agree_on_errors_and_complements():
    random = Random(13)
    for _ in range(ROUNDS // 2):
        rules = "".join(f"T{n} = /a{random_pattern(random, 3, booleans=True)}/ ;" for n in range(2))
        text = "".join(random.choices("aabbc", k=20))
        assert "".join(text for _, text in scan(rules, text)[0]) == text


def test_longest_match_and_priority():
    assert spell(WORDS, "1.5 15 if iff é") == "FLOAT(1.5) INT(15) IF(if) NAME(iff) NAME(é)"


def test_lines_and_columns():
    tokens = Lexer(WORDS).tokens("é b\r\n\n  c")
    assert [(token.span.line, token.span.column) for token in tokens] == [(1, 1), (1, 3), (3, 3)]


@pytest.mark.parametrize(
    ("text", "tokens", "start", "message"),
    [
        ("a?b", "NAME(a) error(?) NAME(b)", 1, "unexpected character '?'"),
        ("è", "error(è)", 0, "U+00E8"),
        ("\ufeffa\u200b", "NAME(a) error(\u200b)", 2, "U+200B ZERO WIDTH SPACE"),
        ("1.x", "INT(1) error(.) NAME(x)", 1, "unexpected character '.'"),
        ('a "b\nc', 'NAME(a) error("b) NAME(c)', 2, "unclosed STRING: the line ends"),
        ('"b', 'error("b)', 0, "unclosed STRING: the input ends"),
        (r'"\q', 'error("\\) NAME(q)', 0, "malformed STRING: unexpected character 'q'"),
        ("&a", "error(&) NAME(a)", 0, "unexpected '&'; did you mean \"&&\"?"),
    ],
)
def test_scanning_goes_on_after_an_error(text, tokens, start, message):
    assert spell(WORDS, text) == tokens
    [(found_start, found_message)] = scan(WORDS, text)[1]
    assert found_start == start and message in found_message
    with pytest.raises(ParseError, match=re.escape(message)):
        list(Lexer(WORDS).tokens(text))


def test_modes_nest():
    assert spell(NESTING, "a (* b (* c *) d *) e") == "NAME(a) NAME(e)"
    assert spell(NESTING, '"a${"b" c} d"}') == (
        'OPEN(") TEXT(a) ENTER(${) OPEN(") TEXT(b) CLOSE(") NAME(c) LEAVE(}) TEXT( d) CLOSE(") '
        "LEAVE(})"
    )
    assert spell(NESTING, "(*" * 5000 + "*)" * 5000 + "a") == "NAME(a)"


def test_an_unclosed_mode_is_reported_where_it_began():
    assert scan(NESTING, "a (* (* b *)")[1] == [(2, "unclosed '(*': the input ends inside it")]


@pytest.mark.parametrize("size", [1000, 10_000])
def test_backing_up_reads_each_character_a_few_times_only(size):
    class Counted(bytes):
        reads = 0

        def __getitem__(self, index):
            Counted.reads += 1
            return super().__getitem__(index)

    class Counting(TableAutomaton):
        def encode(self, text):
            return Counted(super().encode(text))

    tables = build_tables(Lexer("A = /a/ ; B = /a*b/ ; C = /(aa)*c/ ;").rules)
    assert len(list(Scanner(Counting(tables), "a" * size).tokens())) == size
    assert Counted.reads < 8 * size


def test_a_context_narrows_the_tokens_and_a_step_can_be_retaken():
    kinds = ["end", "IF", "NAME", "INT"]
    tables = build_tables(Lexer(WORDS).rules, kinds, [{2}])
    tables = ScannerTables(*json.loads(json.dumps(tables)))
    scanner = Scanner(TableAutomaton(tables), " if 1")
    assert scanner.step(0, Modes(), 1)[:3] == (2, 1, 3)
    assert scanner.step(0, Modes(), 0)[:3] == (1, 1, 3)
    assert scanner.step(3, Modes(), 1)[:3] == (3, 4, 5)
    assert scanner.step(5, Modes())[:3] == (END, 5, 5)


def test_many_keywords_and_more_classes_than_a_byte_holds():
    words = [f"{chr(0x4E00 + n)}x" for n in range(500)]
    rules = "".join(f'K{n} = "{word}" ;' for n, word in enumerate(words)) + '%skip " " ;'
    tokens = Lexer(rules).tokens(" ".join(words))
    assert [token.kind for token in tokens] == [f"K{n}" for n in range(500)]


def test_warnings():
    rules = """
        NAME = /[a-z]+/ ; WHILE = /while/ ; IF = "if" ; DIGITS = /[0-9]*/ ; NEVER = /a(?and)b/ ;
        PLUS = /[+]/ ; ADD = "+" ;
    """
    found = [(w.message, *(note.message for note in w.notes)) for w in Lexer(rules).warnings]
    assert [each[0] for each in found] == [
        "the token WHILE can never win",
        "the token DIGITS matches the empty string",
        "the token NEVER matches nothing",
        "the token PLUS can never win",
    ]
    assert found[0][1] == "the token NAME also matches 'while', and comes first"
    assert found[3][1] == "the token ADD also matches '+', and is a literal"
    assert Lexer(WORDS).warnings == Lexer(NESTING).warnings == []


def test_the_rule_that_explodes_is_named_and_derivatives_still_scan():
    rules = "A = /[ab]/ ; HUGE = /(a|b)*a(a|b){30}/ ; C = /c/ ;"
    with pytest.raises(GrammarError, match="limit of 100,000 states") as caught:
        Lexer(rules)
    assert "{30}" in caught.value.span.text
    assert [t.kind for t in Lexer(rules, method="derivatives").tokens("a" * 40 + "c")] == [
        "HUGE",
        "C",
    ]


def test_strings_of_every_length():
    strings = [f'"{"é" * n}\\n{"]" * n}"' for n in range(40)]
    text = " ".join(strings)
    assert scan(WORDS, text) == ([("STRING", each) for each in strings], [])
    scanner = Scanner(TableAutomaton(build_tables(Lexer(WORDS).rules)), strings[-1] + " ")
    assert scanner.step(0, Modes())[1:3] == (0, len(strings[-1]))
