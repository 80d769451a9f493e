"""Compares our LALR parser with Lark's. It needs no pytest, so the sanitizers' run can use it."""

import itertools
import random
from contextlib import suppress
from functools import partial

import lark
from lark.indenter import Indenter

import dragonet.lark
from tests.lark.random_grammars import random_case

POSITIONS = "line", "column", "start_pos", "end_line", "end_column", "end_pos"


def described(value):
    """Every class, name, text and position in a value, in preorder."""
    rows, work = [], [value]
    while work:
        node = work.pop()
        if isinstance(node, lark.Tree):
            rows.append((type(node), repr(node.data), len(node.children), vars(node.meta)))
            work += reversed(node.children)
        elif isinstance(node, lark.Token):
            rows.append((repr(node), str(node), *(getattr(node, name) for name in POSITIONS)))
        elif isinstance(node, list | tuple):
            rows.append((type(node), len(node)))
            work += reversed(node)
        else:
            rows.append(node)
    return rows


def described_error(error):
    if not isinstance(error, lark.UnexpectedInput):
        return [type(error)]
    names = "line", "column", "pos_in_stream", "expected", "accepts", "allowed"
    tokens = getattr(error, "token", None), error.token_history
    stack = error.state and error.state.value_stack
    return [
        type(error),
        *(getattr(error, name, None) for name in names),
        described([tokens, stack]),
    ]


def outcome(function, *arguments, **keywords):
    try:
        return described(function(*arguments, **keywords))
    except Exception as error:
        return described_error(error)


def recovered(parser, text):
    errors = []

    def go_on(error):
        errors.append(described_error(error))
        return len(errors) < 10

    return outcome(parser.parse, text, on_error=go_on), errors


def stepped(parser, text):
    interactive = parser.parse_interactive(text)
    steps = [(token, sorted(interactive.choices())) for token in interactive.iter_parse()]
    return steps, interactive.feed_eof()


class Endless(BaseException):
    """Priorities can make Lark's parser reduce for ever."""


def limit_reductions(parser, limit):
    counter = itertools.count()

    def counted(callback, children):
        if next(counter) > limit:
            raise Endless
        return callback(children)

    parser._callbacks.update({key: partial(counted, f) for key, f in parser._callbacks.items()})


def compare(grammar, texts, **options):
    """Gives how many of the texts are in the language, or None if both refuse the grammar."""
    parsers = []
    for module in (lark, dragonet.lark):
        try:
            parsers.append(module.Lark(grammar, parser="lalr", cache=False, **options))
        except lark.LarkError as error:
            parsers.append(type(error))
    theirs, ours = parsers
    if isinstance(theirs, type) or isinstance(ours, type):
        assert ours == theirs, (grammar, options)
        return None
    limit_reductions(theirs, 50_000)
    accepted = 0
    for text in texts:
        expected, found = (
            (
                recovered(parser, text),
                outcome(stepped, parser, text),
                outcome(lambda parser=parser, text=text: list(parser.lex(text))),
            )
            for parser in parsers
        )
        assert found == expected, (grammar, text, options)
        accepted += not expected[0][1]
    return accepted


class Changing(lark.Transformer):
    """Gives values of every kind, and changes the lists that it is given."""

    def p(self, children):
        return children.pop() if children else 0

    @lark.v_args(inline=True)
    def q(self, *children):
        return lark.Tree("inline", list(children[::-1]))

    @lark.v_args(tree=True)
    def r(self, tree):
        if len(tree.children) == 3:
            raise LookupError
        return tree

    def A(self, token):
        return len(token)

    def COMMA(self, token):
        return lark.Token("NOWHERE", token)


class OtherTree(lark.Tree):
    pass


class DropCommas:
    always_accept = ("COMMA",)

    def process(self, stream):
        return (token for token in stream if token != ",")


def retype(token):
    return token.update("B") if len(token) > 1 else token


OPTIONS = {
    "lexer": ["contextual", "contextual", "basic"],
    "propagate_positions": [False, True, True, lambda child: child != "("],
    "maybe_placeholders": [True, False],
    "keep_all_tokens": [False, False, True],
    "priority": ["auto", "auto", "invert", None],
    "transformer": [None, None, Changing()],
    "tree_class": [None, None, None, OtherTree],
    "postlex": [None, None, None, DropCommas()],
    "lexer_callbacks": [
        {},
        {},
        {"A": retype, "CNAME": retype, "WS": id, "INT": str},
        {"CNAME": retype},
    ],
}


def compare_random(seed):
    chance = random.Random(seed)
    grammar, texts = random_case(seed)
    options = {name: chance.choice(values) for name, values in OPTIONS.items()}
    if grammar.isascii() and chance.random() < 0.15:
        options["use_bytes"], texts = True, [text.encode() for text in texts]
    elif chance.random() < 0.15:
        texts = [lark.TextSlice(f"a\nb{text}c", 3, -1) for text in texts]
    with suppress(Endless):
        return compare(grammar, texts, **options)


BLOCKS = r"""
    start: _NL? statement*
    ?statement: item+ _NL | item ":" _NL INDENT statement+ _DEDENT -> block | ")" _NL
    ?item: NAME | "(" item* ")"
    NAME: /[a-zé😀]+/
    _NL: (/\n[ \t]*/ | /#[^\n]*/)+
    %declare INDENT _DEDENT
    %ignore " "
"""


class Blocks(Indenter):
    NL_type, INDENT_type, DEDENT_type, tab_len = "_NL", "INDENT", "_DEDENT", 2
    OPEN_PAREN_types, CLOSE_PAREN_types = ("LPAR",), ("RPAR",)


class BlocksWithoutComments(Blocks):
    def handle_NL(self, token):
        return super().handle_NL(token.update(value=token + "\n") if "#" in token else token)


def compare_indented(count):
    chance = random.Random(0)
    words = ["a\n", "a\n", "é:\n a\n", "a:\n\t😀", "a:\n a:\n  b\n", " b", "(a\n b)", *"\n\n()#@"]
    texts = ["".join(chance.choices(words, k=chance.randint(0, 5))) for _ in range(count)]
    variants = [
        {"postlex": Blocks()},
        {"postlex": Blocks(), "propagate_positions": True, "lexer": "basic"},
        {"postlex": Blocks(), "lexer_callbacks": {"_NL": lambda token: token.update(value="\n")}},
        {"postlex": BlocksWithoutComments(), "propagate_positions": True},
    ]
    return sum(compare(BLOCKS, texts, **options) for options in variants)
