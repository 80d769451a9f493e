"""What lowering needs to know of a function: the variables that it lifts, and its tail calls."""

from collections.abc import Iterator

from dragonet import Span, Tree

from .inference import Inference, Symbol


def lifted_variables(function: Symbol, inferred: Inference) -> list[Symbol]:
    """Its free variables, with those of the functions that it names. Globals are left out."""
    reached, seen = [function], {function}
    for symbol in reached:
        new = [free for free in inferred.free.get(symbol, ()) if free not in seen]
        reached += new
        seen.update(new)
    return [symbol for symbol in reached if symbol.kind != "function" and symbol.parent]


def tail_calls(body: Tree) -> Iterator[Span]:
    """The places of the calls whose result is that of `body`."""
    pending = [body]
    while pending:
        match node := pending.pop():
            case Tree("apply"):
                yield node.span
            case Tree("if", [_, *arms]):
                pending += filter(None, arms)
            case Tree("let" | "let_tuple" | "let_rec" | "sequence" | "logic", [*_, last]):
                pending.append(last)
