"""Makes a failing Tiger program small, by greedy edits that keep it well typed and quick to end."""

from dragonet import ParseError, Source
from dragonet.languages.tiger import frontend, syntax
from tests.random_tiger import INPUT
from tests.random_tiger.evaluator import TooLongError, evaluate


def shrink(text, still_fails):
    """A program for which `still_fails(text)` holds, and which no one edit makes shorter."""
    while True:
        before, edits, at = text, list(_edits(text)), 0
        while at < len(edits):
            span, new = edits[at]
            smaller = text[: span.start] + new + text[span.end :]
            if len(smaller) < len(text) and _is_sound(smaller) and still_fails(smaller):
                text, edits = smaller, list(_edits(smaller))
            else:
                at += 1
        if text == before:
            return frontend.to_source(frontend.parse(Source(text)))


def _is_sound(text):
    try:
        if frontend.check(frontend.parse(Source(text))):
            return False
        evaluate(text, INPUT)
    except (ParseError, TooLongError):
        return False
    return True


def _edits(text):
    """Spans, each with its new text: the larger first, and later uses before their declarations."""
    nodes = [frontend.parse(Source(text))]
    for node in nodes:
        children = list(syntax.children(node))[::-1]
        nodes += children
        if isinstance(node, syntax.Declaration):
            yield node.span, ""
        elif isinstance(node, syntax.Expression) and children:
            if text.startswith(";", node.span.end):
                yield node.span._replace(end=node.span.end + 1), ""
            parts = [child.span.text for child in children if isinstance(child, syntax.Expression)]
            for new in ("()", "1", '"a"', *parts):
                yield node.span, new
