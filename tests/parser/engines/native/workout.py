"""Seeded random work for the extension, checked against the Python engine.

python -m tests.parser.engines.native.workout FOLDER_OF_THE_LIBRARY COUNT
"""

import gc
import sys
import warnings
from random import Random

from dragonet import Indenter, ParseError, Parser, Span, Token, Tree
from dragonet.parser.engines import native
from dragonet.regex.ordered.matcher import Matcher
from tests.grammar.support import random_ebnf, random_grammars
from tests.parser.input.test_indentation import STATEMENTS
from tests.parser.input.test_ordered_scanning import SETTINGS, SETTINGS_WORDS
from tests.parser.input.test_streams import KEYWORDS, STRINGS
from tests.parser.parsers import JSON, in_full, is_lalr
from tests.regex.ordered.random_patterns import compare_with_re

FIXED = [
    (JSON, ["[", "[", "]", "{", "}", ",", ":", '"é"', '"€"', '"😀', "1", "null", " ", "\0"]),
    (STRINGS, ['"', '"', "${", "}", "a", "$"]),
    (KEYWORDS + "%contextual ;", ["let ", "a ", "=", ";", "1"]),
    (STRINGS + "%contextual ;", ['"', '"', "${", "}", "a", "$"]),
    (STATEMENTS + "%contextual ;", ["a", "in", "if ", "=", ":", "(", ")", "\n", "\n "]),
    ('s = { l } ; l = "a" "b" | "(" s ")" | error "b" ;', ["a", "b", "(", ")", "@"]),
]


def fail_on_long(*children):
    if len(children) > 2:
        raise LookupError
    return Tree("short", children)


def meddle(tokens):
    """Tokens whose texts or places are not those of the scanner."""
    for number, token in enumerate(tokens):
        source, start, end = token.span
        yield [
            token,
            Token(token.kind, token.text),
            Token(token.kind, "?" * len(token.text), token.span),
            Token(token.kind, token.text, Span(source, start + 99, end + 99)),
        ][number % 4]


OPTIONS = [
    {},
    {"recover": True},
    {"recover": True, "hook": iter},
    {"recover": True, "hook": meddle},
    {"recover": True, "hook": Indenter()},
    {"recover": True, "actions": dict.fromkeys(["s", "t", "array", "string"], fail_on_long)},
    {"recover": True, "actions": {"A": str, "k": lambda *rest, x=0, span: repr((rest, x, span))}},
    {"recover": True, "actions": {"s": lambda *rest, **named: repr((rest, named))}},
]


def outcome(parser, text, options):
    try:
        result = parser.parse(text, **options)
    except (ParseError, LookupError) as error:
        return repr(error)
    return (in_full(result.tree), result.errors) if options else in_full(result)


def compare(grammar, words, random, count, notation=None):
    native, python = (Parser(grammar, notation=notation, engine=e) for e in ("native", "python"))
    for _ in range(count):
        text = "".join(random.choices(words, k=random.randrange(12)))
        assert list(native.tokens(text, [])) == list(python.tokens(text, []))
        for options in OPTIONS:
            assert outcome(native, text, options) == outcome(python, text, options), (grammar, text)


def work_the_matcher(random, count):
    from dragonet.parser.engines.native.matching import native_matcher

    for seed in range(3 * count):
        compare_with_re(native_matcher, seed)
    # This one fills the cache, inside a look-around too, while new pages widen its rows.
    plain = Matcher([("(?=[^c]*a[^c]{16}c)[^c]+", 0), *((chr(256 * n), 0) for n in range(1, 40))])
    match, context = native_matcher(plain).match, plain.context(range(40), {0: [1, 2]})
    for page in range(1, 40, 4):
        text = "".join(random.choices("ab", k=20_000)) + chr(256 * page) + "c"
        assert match(context, text, 0, len(text)) == plain.match(context, text, 0, len(text))


def work_the_lalr_parser_for_lark(count):
    from tests.lark.lalr_comparison import compare_indented, compare_random

    for seed in range(2 * count):
        compare_random(seed)
    compare_indented(count)


def work_the_general_parser(count):
    from dragonet.parser.engines.native.extension import require_extension
    from tests.lark.ambiguous import compare_random
    from tests.parser.general import test_native
    from tests.parser.general.test_forests import inputs
    from tests.parser.lr.support import random_bnfs

    assert compare_random(range(count))
    for bnf in random_bnfs(count // 2, precedence=True):
        test_native.compare(require_extension(), bnf, inputs(bnf, 3))


def main(folder, count):
    native.__path__.insert(0, folder)
    from dragonet.parser.recovery import strategies as recovery

    recovery.SEARCH_STEPS = 100
    warnings.filterwarnings("ignore", "the action")  # One set of actions serves all grammars.
    random = Random(0)
    for grammar, words in FIXED:
        compare(grammar, words, random, count)
    for grammar in filter(is_lalr, random_grammars(random_ebnf, count)):
        compare(grammar.source, "ab", random, 10)
    compare(SETTINGS, SETTINGS_WORDS, random, count, "lark")
    work_the_matcher(random, count)
    work_the_lalr_parser_for_lark(count)
    work_the_general_parser(count)
    deep = Parser(JSON, engine="native").parse("[1," * 20_000 + "1" + "]" * 20_000)
    print(sum(1 for _ in deep.walk()), native._engine.__file__)
    deep[1].children.append(deep)
    del deep
    gc.collect()


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
