"""Parsing beside Lark (LALR) and PLY: 5 MB of JSON and 1 MB of cflat. Growth of `glr` and `earley`.

python -m benchmarks.parsing [--scale FRACTION] [--rounds N]
"""

import argparse
import json
import random
import sys
from collections import Counter
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import NamedTuple

import lark

import dragonet
from benchmarks.measure import race, race_calls, scratch, show
from benchmarks.peers import with_ply
from benchmarks.twins import large_program
from examples.json.read_json import Values

PEERS = Path(__file__).with_name("peers")
JSON = PEERS.parent.parent / "examples/json/json.ebnf"
WORDS = ("alpha", "beta", "gamma", "delta", "New York", "café", 'a "quote"', "two\nlines")

# Each loads a cached grammar, and then reads and parses the files that it is given.
_LOADERS = {
    "Dragonet": "import dragonet; parse = dragonet.Parser.from_file({ours!r}).parse",
    "Lark": "import lark; parse = lark.Lark.open({lark!r}, parser='lalr', cache={cache!r}).parse",
}
_READING = "; import sys; texts = [open(path, encoding='utf-8').read() for path in sys.argv[1:]]"
_PARSING = "; trees = [parse(text) for text in texts]"


class Language(NamedTuple):
    name: str
    text: str
    grammar: Path
    # From the names of the nodes, to the same actions for Dragonet and for Lark.
    actions: Callable[[set[str]], tuple[object, lark.Transformer]]
    ply: Callable[[str], object]


def json_text(size: int) -> str:
    """Records such as a web service sends."""
    chance, records, length = random.Random(0), [], 0
    while length < size:
        record = {
            "id": chance.randrange(10**6),
            "name": " ".join(chance.choices(WORDS, k=2)),
            "active": chance.random() < 0.5,
            "parent": None,
            "position": {"x": round(chance.uniform(-90, 90), 4), "y": chance.randrange(1000)},
            "tags": chance.choices(WORDS, k=chance.randrange(5)),
        }
        records.append(json.dumps(record))
        length += len(records[-1]) + 2
    return "[" + ",\n".join(records) + "]"


def cflat_text(size: int) -> str:
    text = large_program(2000)[0].read_text()
    return text * max(1, round(size / len(text)))


class LarkValues(lark.Transformer):
    """`Values` as Lark wants it: a rule's function takes one list."""

    STRING, NUMBER = Values.STRING, Values.NUMBER
    object, pair, array = dict, tuple, list

    def true(self, children):
        return True

    def false(self, children):
        return False

    def null(self, children):
        return None


def json_actions(rules: set[str]) -> tuple[object, lark.Transformer]:
    lark.Token.text = lark.Token.value  # the name by which `Values` reads it
    return Values(), LarkValues()


def tuple_actions(rules: set[str]) -> tuple[object, lark.Transformer]:
    """Each node becomes a tuple of its name and its children."""
    transformer = lark.Transformer()
    for rule in rules:
        setattr(transformer, rule, lambda children, rule=rule: (rule, *children))
    return {rule: lambda *children, rule=rule: (rule, *children) for rule in rules}, transformer


def count_nodes(tree: object, node_class: type) -> int:
    """Visit every node and token, in the same way for either library."""
    count, pending = 0, [tree]
    while pending:
        item = pending.pop()
        count += 1
        if isinstance(item, node_class):
            pending += item.children
    return count


def speeds(language: Language, rounds: int) -> list[tuple[str, ...]]:
    text = language.text
    native = dragonet.Parser.from_file(language.grammar, engine="native")
    python = dragonet.Parser.from_file(language.grammar, engine="python")
    nodes = (item for item in native.parse(text).walk() if isinstance(item, dragonet.Tree))
    rules = Counter(node.rule for node in nodes)
    actions, transformer = language.actions(set(rules))
    options = {"parser": "lalr", "lexer": "basic"}
    path = str(PEERS / f"{language.name}.lark")
    to_tree = lark.Lark.open(path, **options)
    to_values = lark.Lark.open(path, transformer=transformer, **options)
    if rules != Counter(node.data for node in to_tree.parse(text).iter_subtrees()):
        sys.exit(f"Lark's tree of {language.name} has other nodes, so the race is not fair")
    rows = {
        "text to tree": (lambda: native.parse(text), "tree", "40×"),
        "text to tree, then visit every node": (
            lambda: (tree := native.parse(text), count_nodes(tree, dragonet.Tree)),
            "visit",
            "8×",
        ),
        "text to values by actions": (lambda: native.parse(text, actions=actions), "values", "5×"),
        "text to tree, Python engine": (lambda: python.parse(text), "tree", "2×"),
        "text to values, PLY": (lambda: language.ply(text), "values", ""),
    }
    larks = {
        "tree": lambda: to_tree.parse(text),
        "visit": lambda: (tree := to_tree.parse(text), count_nodes(tree, lark.Tree)),
        "values": lambda: to_values.parse(text),
    }
    best = race_calls(larks | {work: row[0] for work, row in rows.items()}, rounds)
    return [
        (work, f"{best[work]:.3f} s", f"{best[peer]:.3f} s", f"{best[peer] / best[work]:.1f}×", bar)
        for work, (_, peer, bar) in rows.items()
    ]


def footprints(language: Language) -> list[tuple[str, ...]]:
    sample = scratch() / f"sample.{language.name}"
    sample.write_text(language.text, encoding="utf-8")
    paths = {
        "ours": str(language.grammar),
        "lark": str(PEERS / f"{language.name}.lark"),
        "cache": str(scratch() / f"{language.name}.cache"),
    }

    def measure(rest: str, rounds: int) -> list:
        scripts = {name: loader.format(**paths) + rest for name, loader in _LOADERS.items()}
        # With -E both may keep their bytecode, as an installed package does.
        python = [sys.executable, "-E", "-c"]
        commands = {name: [*python, code, sample] for name, code in scripts.items()}
        return list(race(commands, rounds).values())

    ours, theirs = (run.seconds for run in measure("", 7))
    pairs = zip(measure(_READING + _PARSING, 1), measure(_READING, 1), strict=True)
    small, large = (max(0.1, tree.megabytes - text.megabytes) for tree, text in pairs)
    return [
        (
            "peak memory of the tree",
            f"{small:.0f} MB",
            f"{large:.0f} MB",
            f"{large / small:.1f}×",
            "4×",
        ),
        (
            "import, load a cached grammar",
            f"{ours:.3f} s",
            f"{theirs:.3f} s",
            f"{theirs / ours:.1f}×",
            "1×",
        ),
    ]


def growth(size: int, rounds: int) -> list[tuple[str, ...]]:
    """`glr` and `earley` on a text and on one four times as long, less the cost of starting."""
    cases = {
        "JSON": (JSON.read_text(), json_text),
        "right recursion": ('s = "a" s | "a" ;', lambda size: "a" * (size // 4)),
    }
    rows = []
    for (name, (grammar, text_of)), method in product(cases.items(), ("glr", "earley")):
        code = f"import dragonet; parse = dragonet.Parser({grammar!r}, {method!r}).parse"
        commands = {}
        for length in 4, size, 4 * size:
            (sample := scratch() / f"growth{length}").write_text(text_of(length), encoding="utf-8")
            commands[str(length)] = [sys.executable, "-E", "-c", code + _READING + _PARSING, sample]
        start, *runs = race(commands, rounds).values()
        seconds = [max(0.001, run.seconds - start.seconds) for run in runs]
        megabytes = [max(0.1, run.megabytes - start.megabytes) for run in runs]
        costs = [f"{s:.2f} s, {m:.0f} MB" for s, m in zip(seconds, megabytes, strict=True)]
        ratios = (f"{long / short:.1f}×" for short, long in (seconds, megabytes))
        rows.append((f"{method}, {name}", *costs, *ratios))
    return rows


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--scale", type=float, default=1.0, help="of the sizes of the texts")
    options.add_argument("--rounds", type=int, default=3)
    arguments = options.parse_args()
    languages = [
        Language(
            "json",
            json_text(int(5e6 * arguments.scale)),
            JSON,
            json_actions,
            with_ply.json_parser(),
        ),
        Language(
            "cflat",
            cflat_text(int(1e6 * arguments.scale)),
            Path(dragonet.__file__).parent / "languages/cflat/cflat.ebnf",
            tuple_actions,
            with_ply.cflat_parser(),
        ),
    ]
    for language in languages:
        show(
            f"Parsing {len(language.text) / 1e6:.1f} MB of {language.name}",
            ("work", "measured", "Lark", "better than Lark by", "goal"),
            [*speeds(language, arguments.rounds), *footprints(language)],
        )
    size = int(1e6 * arguments.scale)
    show(
        f"General methods on {size / 1e6:.1f} MB of JSON, and on a list of {size // 4:,} tokens",
        ("work", "measured", "four times as long", "growth of time", "growth of memory"),
        growth(size, arguments.rounds),
    )


if __name__ == "__main__":
    main()
