"""Long and deep texts, threads, exceptions and signals."""

import gc
import pickle
import signal
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from dragonet import Interpreter, ParseError, Source, Transformer, Visitor
from tests.environment import FULL
from tests.parser.parsers import JSON, WORDS, brief, build, each_engine


def size_for(parser, size):
    return size if FULL or parser.engine == "native" else size // 10


@each_engine
def test_a_million_items(make):
    count = size_for(make(JSON), 1_000_000)
    text = "[" + "1," * (count - 1) + "1]"
    assert sum(1 for _ in make(JSON).parse(text).walk()) == count + 1
    assert make(JSON).parse(text, actions={"array": lambda *items: len(items)}) == count


@each_engine
def test_deep_nesting(make):
    class Depth(Transformer, Visitor):
        count = 0

        def array(self, inner=0):
            return inner + 1 if isinstance(inner, int) else None

        def leave_array(self, node):
            self.count += 1

    parser = make(JSON)
    depth = size_for(parser, 100_000)
    text = "[" * depth + "]" * depth
    tree, visitor = parser.parse(text), Depth()
    visitor.visit(tree)
    assert visitor.count == visitor.transform(tree) == parser.parse(text, actions=visitor) == depth


@each_engine
def test_all_that_a_deep_tree_can_do(make):
    depth = 100_000 if FULL else 5_000
    tree = make(JSON).parse("[" * depth + "]" * depth)
    repaired, errors = make(JSON).parse("[" * depth, recover=True)
    assert tree == repaired == pickle.loads(pickle.dumps(tree))
    assert (hash(tree), len(errors)) == (hash(repaired), 1)
    assert repr(tree).count("Tree") == depth
    assert tree.pretty().endswith(f"  [{depth - 1}] array")
    assert len(Interpreter().evaluate(tree)) == 1


@each_engine
@pytest.mark.parametrize(
    "rules",
    [
        '_l = NAME "," x:_l | NAME ;',
        '_l = x:_l "," NAME | NAME ;',
        '_l = [ NUMBER ] NAME _:"," _l | NAME ;',
    ],
)
def test_inlined_recursion_takes_linear_time(make, rules):
    parser = make("s = _l ;" + rules + WORDS)
    count = size_for(parser, 200_000)
    assert sum(1 for _ in parser.parse(",".join("a" * count)).tokens()) == count


@each_engine
def test_a_scanner_that_must_back_up_takes_linear_time(make):
    count = 300_000 if FULL else 20_000
    assert len(make("s = { A | B } ; A = /a/ ; B = /a+b/ ;").parse("a" * count).children) == count


@each_engine
def test_one_parser_serves_several_threads(make):
    def total(number):
        text = "[" + f"[{number}]," * 5_000 + "0]"
        return make(JSON).parse(text, actions={"NUMBER": int, "array": lambda *items: sum(items)})

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(total, range(8))) == [5_000 * number for number in range(8)]


def test_threads_that_visit_one_tree_see_the_same_objects():
    tree = build(JSON, "native").parse("[" + '{"a": [1, 2]},' * 5_000 + "0]")
    with ThreadPoolExecutor(4) as pool:
        visits = set(pool.map(lambda _: tuple(map(id, tree.walk())), range(4)))
    assert len(visits) == 1


@each_engine
def test_deep_modes(make):
    parser = make('s = "(" s ")" | "x" ; OPEN = "(" -> push main ; CLOSE = ")" -> pop ;')
    depth = size_for(parser, 100_000)
    assert parser.parse("(" * depth + "x" + ")" * depth).span.end == 2 * depth + 1


class Value:
    pass


@each_engine
@pytest.mark.parametrize("text", ['[1, 2, [3, {"a": 4, "b": [5, null]}]]', "[1, 2, [3, 4"])
def test_an_exception_passes_through_and_nothing_leaks(make, text):
    class Actions:
        def NUMBER(self, token):
            alive.add(value := Value())
            return value

        def null(self):
            raise LookupError("mine")

    alive, actions = weakref.WeakSet(), Actions()
    alive.add(actions)
    try:
        make(JSON).parse(text, actions=actions)
    except (LookupError, ParseError) as error:
        assert isinstance(error, LookupError) == ("null" in text)
        actions.error = error  # a cycle, through the traceback and the engine
    assert len(alive) > 3
    del actions
    gc.collect()
    assert len(alive) == 0


CYCLES = {
    "appended": lambda tree, holder: tree.children.append(holder),
    "deep": lambda tree, holder: tree[0][0].children.append(holder),
    "children": lambda tree, holder: setattr(tree[0], "children", [holder]),
    "rule": lambda tree, holder: setattr(tree, "rule", holder),
    "token": lambda tree, holder: setattr(tree[1], "text", holder),
}


@each_engine
@pytest.mark.parametrize("close", CYCLES.values(), ids=CYCLES)
def test_a_cycle_through_a_tree_is_collected(make, close):
    holder = Value()
    holder.tree = make(JSON).parse("[[[1]], 2]")
    close(holder.tree, holder)
    gc.collect()
    assert holder.tree.span.text == "[[[1]], 2]"
    close(tree := make(JSON).parse("[[[1]], 2]"), holder)
    holder.other, alive = tree, weakref.ref(holder)
    del holder, tree
    gc.collect()
    assert alive() is None


@each_engine
@pytest.mark.parametrize("base", [str, Source])
def test_a_text_that_holds_its_own_tree_is_collected(make, base):
    text = type("Text", (base,), {})("[[1], 2]")
    text.tree, text.tokens = make(JSON).parse(text), make(JSON).tokens(text)
    text.visited = [*make(JSON).parse(text).walk(), next(text.tokens)]
    text.marker = Value()
    alive = weakref.ref(text.marker)
    del text
    gc.collect()
    assert alive() is None


def test_trees_do_not_stay_out_of_minor_collections_for_ever():
    parser = build(JSON, "native")
    gc.collect()
    gc.disable()
    try:
        tree = parser.parse("[1]")
        tree.children.extend([tree, holder := Value()])
        alive = weakref.ref(holder)
        del tree, holder
        for _ in range(12):
            assert len(parser.parse("[" + "1," * 100_000 + "1]").children) == 100_001
        gc.collect(0)
    finally:
        gc.enable()
    assert alive() is None


@each_engine
@pytest.mark.parametrize("hook", [None, iter])
@pytest.mark.usefixtures("no_collections")
def test_a_signal_stops_a_parse_before_the_end(make, hook):
    parser, text = make(JSON), "[" + "1," * 20_000_000
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as raised:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.01)
            parser.parse(text, hook=hook)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    machine = next(entry.locals["machine"] for entry in raised.traceback if entry.name == "run")
    assert machine.end < len(text) // 2
    assert brief(parser.parse("[1]")) == "array(1)"
