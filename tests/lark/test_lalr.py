import gc
import signal
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor

import lark
import pytest

from dragonet.lark import Lark, Token, Transformer, Tree, UnexpectedToken
from tests.environment import FULL
from tests.lark.lalr_comparison import (
    BLOCKS,
    Blocks,
    Changing,
    DropCommas,
    compare,
    compare_indented,
    compare_random,
    described,
    outcome,
)

LISTS = """
    ?start: item
    ?item: "[" [item ("," item)*] "]" -> list | "(" item ")" | NAME
    NAME: /[a-z]+/
    %ignore /\\s+/
"""


@pytest.fixture(params=["native", "python"])
def engine(request, monkeypatch):
    monkeypatch.setenv("DRAGONET_ENGINE", request.param)
    assert bool(Lark(LISTS, parser="lalr")._builder.native) == (request.param == "native")
    return request.param


def test_random_grammars_give_what_lark_gives(engine):
    first, count = (0 if engine == "native" else 5000), (600 if FULL else 40)
    accepted = sum(compare_random(seed) or 0 for seed in range(first, first + count))
    assert accepted > count


def test_indented_texts_give_what_lark_gives(engine):
    assert compare_indented(600 if FULL else 80) > 40


@pytest.mark.parametrize(
    ("grammar", "texts"),
    [
        ('start: a "x"\na: "n" b | "n" a "y" "z"\nb: "m"', ["nmy", "nm?", "nnmyzx", "nmz"]),
        ('start: start "a" | "a"', ["", "a", "aa?"]),
        ('start: a | b\na.2: "x"\nb: "x"', ["x"]),
        ('start: (A | B)+\nA: "a"\nB: /\\W/', ["a\na\na?"]),
        ('start: ("if" | NAME)+\nNAME: /[a-z]+/\n%ignore " "', ["if iffy if", "if 1"]),
    ],
    ids=["wide lookaheads", "end state", "priority", "uncounted newline", "keyword"],
)
def test_the_particular_ways_of_lark(engine, grammar, texts):
    assert compare(grammar, texts, propagate_positions=True) is not None


@pytest.mark.parametrize("keys", [["NAME"], ["NAME", "IF"], ["NAME", "X"], ["X", "NAME"]])
def test_callbacks_meet_keywords_as_in_lark(engine, keys):
    callbacks = {key: lambda token, key=key: token.update(value=key) for key in keys}
    grammar = '!start: ("if" | NAME | "(" NAME)+\nNAME: /[a-z]+/\n%ignore " "'
    assert compare(grammar, ["a if (b"], lexer_callbacks=callbacks) == 1


@pytest.mark.parametrize("others", ["", '| "y"', '| "y" | "z"', '| [Y] "z"'])
def test_priorities_are_inverted_as_in_lark(others):
    grammar = f'start: a | b\na.2: "x" {others}\nb: "x"\nY: "y"'
    assert compare(grammar, ["x"], priority="invert") == 1


def test_a_value_can_give_its_own_positions(engine):
    class Node:
        def __init__(self, children):
            self.token = children[0]

        def __lark_meta__(self):
            return self.token

    class Wrap(Transformer):
        word = Node

    grammar = 'start: word+\nword: /[a-z]+/\n%ignore " "'
    tree = Lark(grammar, parser="lalr", propagate_positions=True, transformer=Wrap()).parse(" a bc")
    assert (tree.meta.start_pos, tree.meta.end_pos) == (1, 5)


def test_trees_are_as_their_constructor_leaves_them():
    ours, theirs = (m(LISTS, parser="lalr", propagate_positions=True) for m in (Lark, lark.Lark))
    tree, expected = ours.parse("[a]"), theirs.parse("[a]")
    tree.note = expected.note = tree.meta.note = expected.meta.note = 1
    assert list(vars(tree)) == list(vars(expected))
    assert list(vars(tree.meta).items()) == list(vars(expected.meta).items())


@pytest.mark.parametrize("empty_metas", [0, 100])
def test_positions_are_stored_however_larks_classes_were_used_before(empty_metas):
    script = f"""
import lark
[lark.tree.Meta() for _ in range({empty_metas})]
import dragonet.lark
parser = dragonet.lark.Lark('start: "a" "b"', parser="lalr", propagate_positions=True)
meta = parser.parse("ab").meta
print(type(meta) is lark.tree.Meta, meta.empty, meta.column, meta.end_pos, len(vars(meta)))
"""
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True) == "True False 1 2 13\n"
    )


def test_deep_input_is_parsed_refused_and_freed():
    depth, parser = 100_000, Lark(LISTS, parser="lalr", propagate_positions=True)
    tree = parser.parse("[" * depth + "a" + "]" * depth)
    assert sum(1 for _ in tree.iter_subtrees_topdown()) == depth
    with pytest.raises(UnexpectedToken) as raised:
        parser.parse("[" * depth)
    assert len(raised.value.state.value_stack) == depth


def test_an_exception_in_a_callback_passes_through(engine):
    def fail(*arguments):
        raise ZeroDivisionError

    for options in [
        {"lexer_callbacks": {"NAME": fail}},
        {"transformer": type("Failing", (), {"list": fail})()},
        {"transformer": type("Failing", (), {"NAME": fail})()},
        {"tree_class": fail},
        {"propagate_positions": fail},
    ]:
        with pytest.raises(ZeroDivisionError):
            Lark(LISTS, parser="lalr", **options).parse("[[a], b]")


def test_a_callback_may_use_its_parser(engine):
    class Nested(Transformer):
        def NAME(self, token):
            return parser.parse("[]") if token == "again" else token

    parser = Lark(LISTS, parser="lalr", transformer=Nested())
    assert parser.parse("[again, a]") == Tree("list", [Tree("list", [None]), "a"])


def test_a_handler_may_change_the_stacks(engine):
    def drop_last(error):
        state = error.interactive_parser.parser_state
        del state.state_stack[-1], state.value_stack[-1]
        error.interactive_parser.feed_token(error.token)
        return True

    assert Lark(LISTS, parser="lalr").parse("[a,]", on_error=drop_last) == Tree("list", ["a"])


@pytest.mark.parametrize("states", [[], [10**6], [-1], ["a"], None])
def test_stacks_that_make_no_sense_raise_an_error(states):
    interactive = Lark(LISTS, parser="lalr").parse_interactive("[a")
    interactive.exhaust_lexer()
    interactive.parser_state.value_stack.clear()
    if states is not None:
        interactive.parser_state.state_stack[:] = states
    with pytest.raises((IndexError, ValueError)):
        interactive.feed_token(Token("RSQB", "]"))


@pytest.mark.usefixtures("no_collections")
def test_a_parser_that_reduces_for_ever_can_be_interrupted():
    parser = Lark('start: a\na: b | "x"\nb.2: a', parser="lalr")
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05, 2)
            parser.parse("x")
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


def test_a_parser_that_would_fill_the_memory_stops(engine):
    parser = Lark('start: a start "x" | b "y"\na.2:\nb:', parser="lalr")
    with pytest.raises(lark.ParseError, match="for ever"):
        parser.parse("y")


def test_threads_share_a_parser_and_its_indenter():
    parser, text = Lark(BLOCKS, parser="lalr", postlex=Blocks()), "a:\n b:\n  (c\nd)\n" * 50
    with ThreadPoolExecutor(4) as pool:
        trees = list(pool.map(parser.parse, [text] * 8))
    assert [*map(described, trees)] == [described(parser.parse(text))] * 8


def test_parsing_leaves_no_memory_behind():
    grammar = 'start: (p | q | r)*\np: "(" A* ")"\nq: "[" p ","? "]"\n?r: "<" A* ">"\nA: /a+/'
    variants = [
        {},
        {"propagate_positions": True},
        {"propagate_positions": bool, "transformer": Changing()},
        {"postlex": DropCommas(), "lexer_callbacks": {"A": lambda token: token}},
    ]
    good = "(aa)[(aa)]<aa>" * 20

    def blocks_after(rounds):
        for options in variants * rounds:
            parser = Lark(grammar, parser="lalr", **options)
            for text in good, good + "(", good + "?", good + "((":
                outcome(parser.parse, text)
            outcome(parser.parse_interactive(good).exhaust_lexer)
        gc.collect()
        sys._clear_type_cache()
        return sys.getallocatedblocks()

    before = blocks_after(3)
    assert blocks_after(10) - before < 10


def test_cycles_through_a_tree_or_a_parser_are_freed():
    transformer = Changing()
    transformer.p = lambda children, transformer=transformer: transformer
    transformer.parser = Lark('start: p\np: "a"', parser="lalr", transformer=transformer)
    tree = transformer.parser.parse("a")
    tree.children.append(tree)
    references = weakref.ref(transformer), weakref.ref(tree)
    del transformer, tree
    gc.collect()
    assert [reference() for reference in references] == [None, None]
