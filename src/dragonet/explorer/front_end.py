"""A program's source, tokens and syntax tree as listings."""

from collections.abc import Iterator, Sequence
from typing import Any

from dragonet.driver.units import Unit
from dragonet.explorer.data import Data, Row, lines_of, plain_rows, shown
from dragonet.lexer.token import Token
from dragonet.parser.trees.tree import Tree
from dragonet.text.source import Source, Span

_STYLES = {"NAME": "", "NUMBER": "number", "STRING": "string", "skip": "comment"}
_MAX_INDENT = 24


def front_end_data(unit: Unit) -> Data:
    """What the language or the form of the file lacks is left out."""
    source, tree = unit.source, unit.tree()
    data: Data = {"source": plain_rows(source)}
    if unit.has("parser") and not unit.is_json:
        tokens = list(unit.call("parser").tokens(source, skipped=True))
        data["source"] = list(_coloured(source, tokens))
        data["tokens"] = [_token_row(token) for token in tokens if token.kind != "skip"]
    if _is_node(tree):
        data["tree"] = list(_tree_rows(tree))
    return data


def _style(token: Token) -> str:
    return _STYLES.get(token.kind, "keyword" if token.text.isalpha() else "")


def _coloured(source: Source, tokens: Sequence[Token]) -> Iterator[Row]:
    styles = [""] * len(source.text)
    for token in tokens:
        styles[token.span.start : token.span.end] = [_style(token)] * len(token.text)
    for number, (_, start, end) in enumerate(lines_of(source), 1):
        cuts = [at for at in range(start, end) if at == start or styles[at] != styles[at - 1]]
        pieces = zip(cuts, [*cuts[1:], end], strict=False)
        yield [(styles[a], shown(source.text[a:b], keeping="\t")) for a, b in pieces], number


def _token_row(token: Token) -> Row:
    line, column = token.span.source.position(token.span.start)
    kind = token.kind if token.kind.isidentifier() else ""  # a literal is its text
    runs = [("faint", f":{column:<4}"), ("label", f"{kind:6} "), (_style(token), shown(token.text))]
    return runs, line


def _is_node(value: Any) -> bool:
    """The trees that can be shown are the parser's own, and named tuples with a `span`."""
    is_tuple = hasattr(value, "_asdict") and isinstance(getattr(value, "span", None), Span)
    return is_tuple or isinstance(value, Tree | Token)


def _label_and_fields(node: Any) -> tuple[str, dict[str, Any]]:
    if isinstance(node, Tree):
        return node.rule, {"": list(node.children)}
    if isinstance(node, Token):
        return node.kind, {"": node.text if node.kind.isidentifier() else None}
    return type(node).__name__, node._asdict()


def _tree_rows(root: Any) -> Iterator[Row]:
    pending = [(0, "", root)]
    while pending:
        depth, role, node = pending.pop()
        label, fields = _label_and_fields(node)
        children, details = [], []
        for field, value in fields.items():
            for part in value if type(value) in (list, tuple) else [value]:
                if _is_node(part):
                    children.append((depth + 1, field, part))
                elif part is not None and not isinstance(part, Span):
                    details.append(repr(part)[1:] if isinstance(part, bytes) else str(part))
        indent = "│ " * min(depth, _MAX_INDENT) + f"[{depth}] " * (depth > _MAX_INDENT)
        runs = [("guide", indent), ("faint", role and f"{role}: "), ("label", label)]
        yield [*runs, ("", shown(" ".join(["", *details])))], node.span.line
        pending += reversed(children)
