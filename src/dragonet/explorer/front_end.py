"""A program's source, tokens and syntax tree as listings."""

from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Any

from dragonet.driver.units import FORMS, Unit
from dragonet.explorer.data import Data, Row, lines_of, plain_rows, shown
from dragonet.lexer.token import Token
from dragonet.text.source import Source, Span

_PARSERS = {"cb": "dragonet.languages.cflat.parsing", "tig": "dragonet.languages.tiger.parsing"}
_STYLES = {"NAME": "", "NUMBER": "number", "STRING": "string", "skip": "comment"}
_MAX_INDENT = 24


def front_end_data(unit: Unit) -> Data:
    """What the form of the file lacks is left out."""
    source, form = unit.source, FORMS[unit.form]
    data: Data = {"source": plain_rows(source)}
    if unit.form in _PARSERS:
        tokens = list(import_module(_PARSERS[unit.form]).parser().tokens(source, skipped=True))
        data["source"] = list(_coloured(source, tokens))
        data["tokens"] = [_token_row(token) for token in tokens if token.kind != "skip"]
    if not form.is_lir:
        data["tree"] = list(_tree_rows(getattr(import_module(form.module), form.reader)(source)))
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
        yield [(styles[a], _with_tabs(source.text[a:b])) for a, b in pieces], number


def _with_tabs(text: str) -> str:
    return "\t".join(map(shown, text.split("\t")))


def _token_row(token: Token) -> Row:
    line, column = token.span.source.position(token.span.start)
    kind = token.kind if token.kind in _STYLES else ""
    runs = [("faint", f":{column:<4}"), ("label", f"{kind:7}"), (_style(token), shown(token.text))]
    return runs, line


def _tree_rows(root: Any) -> Iterator[Row]:
    """The nodes of either language are named tuples with a `span`."""
    pending = [(0, "", root)]
    while pending:
        depth, role, node = pending.pop()
        children, details = [], []
        for field, value in node._asdict().items():
            for part in value if type(value) in (list, tuple) else [value]:
                if hasattr(part, "span"):
                    children.append((depth + 1, field, part))
                elif part is not None and not isinstance(part, Span):
                    details.append(repr(part)[1:] if isinstance(part, bytes) else str(part))
        indent = "│ " * min(depth, _MAX_INDENT) + f"[{depth}] " * (depth > _MAX_INDENT)
        runs = [("guide", indent), ("faint", role and f"{role}: "), ("label", type(node).__name__)]
        yield [*runs, ("", shown(" ".join(["", *details])))], node.span.line
        pending += reversed(children)
