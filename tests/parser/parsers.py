"""Ways to run one test on each engine and each method, and to write trees briefly."""

from functools import cache, partial
from importlib.util import find_spec

import pytest

import dragonet
from dragonet import Parser, Source, Token, Tree
from dragonet.emit.python.descent import descent_module
from dragonet.emit.python.parser import lr_module
from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.expansion import expand
from dragonet.parser.lr.pipeline import Builder
from dragonet.parser.specification import Specification
from tests.environment import ROOT, tool
from tests.random_grammars.comparing import load

JSON = (ROOT / "examples/json/json.ebnf").read_text()
WORDS = "NAME = /[a-z]+/ ; NUMBER = /[0-9]+/ ; %skip /[ \\n]+/ ;"


def require_native():
    """Where there is a compiler, the extension must have been built."""
    if find_spec("dragonet.parser.engines.native._engine") is None:
        tool("cc")


@cache
def build(grammar, way, **options):
    """`way` is an engine, which runs LALR tables, or a method, or "generated" and a method."""
    if way.startswith("generated"):
        specification = Specification(Source(grammar), None, way.split()[1])
        is_ll = specification.method == "ll1"
        return load(descent_module(specification) if is_ll else lr_module(specification, len))
    if way == "native":
        require_native()
    if way in ("native", "python"):
        return Parser(grammar, engine=way, **options)
    return Parser(grammar, way, **options)


def home(parser):
    """Where its classes are: a generated module has its own."""
    return dragonet if isinstance(parser, Parser) else parser


def is_lalr(grammar):
    """Quicker than being refused, which looks for an example of each conflict."""
    return not Builder(without_useless(expand(grammar))).table("lalr").has_conflicts


def _on(*ways):
    return pytest.mark.parametrize("make", [partial(build, way=way) for way in ways], ids=ways)


each_engine = _on("native", "python")
each_deterministic_way = _on(
    "native", "python", "ll1", "slr", "lr1", "generated lalr", "generated ll1"
)
each_way = _on("native", "python", "ll1", "slr", "lr1", "glr", "earley", "cyk")


def brief(item):
    """A tree as `rule(child child)`."""
    if isinstance(item, Tree):
        return f"{item.rule}({' '.join(map(brief, item.children))})"
    if isinstance(item, list):
        return f"[{' '.join(map(brief, item))}]"
    if isinstance(item, Token):
        return f"<{item.text}>" if item.inserted else item.text
    return repr(item)


def in_full(item):
    """All that can be known of a tree: its kinds, spans and names too."""
    if isinstance(item, Tree):
        named = {name: brief(child) for name, child in item.named.items()}
        return item.rule, item.span[1:], named, [in_full(child) for child in item]
    return (item.kind, brief(item), item.span[1:]) if isinstance(item, Token) else item


def places(errors):
    return [f"{error.span.line}:{error.span.column}" for error in errors]
