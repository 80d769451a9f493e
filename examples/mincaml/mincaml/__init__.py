"""MinCaml as a `dragonet.Language`.

mincaml.ebnf gives a tree, `inference` finds its types and names, and `lowering` emits LIR.
"""

from functools import cache
from pathlib import Path

from dragonet import CompileError, Diagnostic, Index, ParseError, Parser, Source, Tree, lir

from .inference import Inference
from .lowering import Lowering

name = "MinCaml"
endings = [".ml"]


@cache
def parser() -> Parser:
    return Parser.from_file(Path(__file__).with_name("mincaml.ebnf"))


def parse(source: Source) -> Tree:
    tree = parser().parse(source)
    assert isinstance(tree, Tree)
    return tree


def lower(tree: Tree) -> lir.Program:
    inferred = Inference(tree)
    if inferred.errors:
        raise CompileError(inferred.errors)
    return Lowering(inferred).program(tree)


def analyse(source: Source) -> tuple[Index, list[Diagnostic]]:
    """For editors: definitions, uses, the type of each expression, and the errors."""
    try:
        inferred = Inference(parse(source))
    except ParseError as error:
        return Index(), list(error.diagnostics)
    return inferred.index, inferred.errors


def keywords() -> list[str]:
    return ["else", "false", "if", "in", "let", "mod", "rec", "then", "true"]
