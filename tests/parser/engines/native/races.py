"""Threads that share parsers, trees and scanners. It needs no pytest, so any Python can run it.

python -m tests.parser.engines.native.races FOLDER_OF_THE_LIBRARY ROUNDS
"""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from threading import Barrier

from dragonet import Parser, Source, Token
from dragonet.parser.engines import native
from dragonet.regex.ordered.matcher import Matcher

GRAMMAR = """
list = "[" { items:item } "]" ;  ?item = list | NUMBER | "<" first:item second:item ">" -> pair ;
NUMBER = /[0-9]+/ ;  OPEN = "[" -> push main ;  CLOSE = "]" -> pop ;  %skip " " ;
"""
TEXT = "[" + "[10 <20 [30]>] " * 400 + "]"
THREADS = 4


def together(*jobs):
    """The results of jobs that start at the same moment."""
    barrier = Barrier(len(jobs))

    def run(job):
        barrier.wait()
        return job()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def share_a_parser(parser):
    def parse():
        recovered = parser.parse(TEXT[:-1] + ">", recover=True)
        gc.collect()
        return parser.parse(TEXT, hook=iter), recovered.tree, list(parser.tokens(TEXT))

    assert together(*[parse] * THREADS) == [parse()] * THREADS


def visit_one_tree(parser):
    tree = parser.parse(TEXT)

    def visit():
        return [*map(id, tree.walk()), *(id(pair.second) for pair in tree.find("pair"))]

    assert together(*[visit] * THREADS) == [visit()] * THREADS


def replace_children_during_a_visit(parser):
    nodes = parser.parse(TEXT).children

    def replace():
        for number in range(5):
            for node in nodes:
                node.children = [number]

    together(replace, *[lambda: [list(node.walk()) for node in nodes * 5]] * THREADS)
    assert all((node.children, node.named) == ([4], {}) for node in nodes)


def visit_while_the_parse_goes_on(parser):
    """Trees leave through an action, while their arena still grows and moves."""
    queue = SimpleQueue()

    def parse():
        try:
            parser.parse(f"[{f'<{TEXT} 0>' * 10}]", actions={"pair": put})
        finally:
            for _ in range(THREADS):
                queue.put(None)

    def put(first, second):
        if isinstance(first, Token):
            queue.put(second)

    def visit():
        return [tree.items[0].text for tree in iter(queue.get, None)]

    _, *visits = together(parse, *[visit] * THREADS)
    assert [text for texts in visits for text in texts] == ["30"] * 4000


def share_a_scanner(parser):
    """Each token goes to exactly one thread."""
    text = "[" * 3000 + TEXT + "]" * 3000
    scanner = parser._method.new_scanner(Source(text))
    shares = together(*[lambda: [token.span.start for token in scanner]] * THREADS)
    starts = sorted(start for share in shares for start in share)
    assert starts == [token.span.start for token in parser.tokens(text)]


def share_a_machine(parser):
    """A thread that finds it busy is refused, and each other push counts."""
    machine = parser._method.new_machine(Source("["), "list", None)
    token, _ = parser.tokens("[]")
    terminal = list(parser._method.scanner.kind_names).index(token.kind)

    def push():
        pushed = 0
        for _ in range(3000):
            with suppress(RuntimeError):
                machine.push(terminal, token)
                pushed += 1
        return pushed

    pushed, stack = sum(together(*[push] * THREADS)), machine.stack
    alone = parser._method.new_machine(Source("["), "list", None)
    for _ in range(pushed):
        alone.push(terminal, token)
    assert states(stack) == states(alone.stack)


def share_a_matcher(_):
    """Threads add states, contexts and pages to one DFA, and new classes clear it."""
    from dragonet.parser.engines.native.matching import native_matcher

    letters = [chr(256 * page + 65) for page in range(60)]
    plain = Matcher((pattern, 0) for pattern in [r"(.)\1", r"\b\w{1,3}(?!\W\w)", *letters])
    contexts = [plain.context(range(n), {1: range(2, n)}) for n in range(3, 62)]
    text, match = "".join(f"{c} {c}{c} a{c}b" for c in letters), native_matcher(plain).match

    def scan(match):
        return [match(contexts[i % 59], text, i, len(text)) for i in range(len(text))]

    assert together(*[lambda: scan(match)] * THREADS) == [scan(plain.match)] * THREADS


def share_a_general_parser(_):
    parser, text = Parser('e = e "-" e | "1" ;', "earley", engine="native"), "1" + "-1" * 20
    trees = parser.forest(text)
    firsts = together(*[lambda: (next(iter(trees)), next(iter(parser.forest(text))))] * THREADS)
    assert firsts == [(firsts[0][0],) * 2] * THREADS


def states(stack):
    found = []
    while stack:
        state, stack = stack
        found.append(state)
    return found


def share_a_parser_for_lark(_):
    from dragonet.lark import Lark

    grammar = 'start: "[" (start | N | "<" N start ">")* "]"\nN: /[0-9]+/\n%ignore " "'
    parser = Lark(grammar, parser="lalr", propagate_positions=True, cache=False)

    def parse():
        return parser.parse(TEXT), list(parser.lex(TEXT))

    assert together(*[parse] * THREADS) == [parse()] * THREADS


RACES = [
    share_a_parser,
    visit_one_tree,
    replace_children_during_a_visit,
    visit_while_the_parse_goes_on,
    share_a_scanner,
    share_a_machine,
    share_a_matcher,
    share_a_parser_for_lark,
    share_a_general_parser,
]

if __name__ == "__main__":
    native.__path__.insert(0, sys.argv[1])
    parsers = together(*[lambda: Parser(GRAMMAR, engine="native")] * THREADS)
    for race in RACES:
        for number in range(int(sys.argv[2])):
            race(parsers[number % THREADS])
    print("GIL", getattr(sys, "_is_gil_enabled", lambda: True)())
