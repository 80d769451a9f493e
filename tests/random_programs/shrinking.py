"""Makes a failing cflat program small, by greedy edits of its tree that keep it well typed."""

from dragonet import ParseError, Source
from dragonet.languages.cflat import frontend, syntax


def shrink(source, still_fails):
    """A smaller program than `source` for which `still_fails(text)` holds, and no edit helps."""
    tried = set()

    def attempt(text):
        text = _normalised(text)
        if text is None or text in tried:
            return None
        tried.add(text)
        return text if still_fails(text) else None

    best = attempt(source) or source
    while True:
        before = best
        for edits in (_definitions, _statements, _bodies, _parameters, _expressions):
            best = _improve(best, edits, attempt)
        if best == before:
            return best


def _improve(text, edits, attempt):
    """Try each edit once. One that works leaves those before it much as they were."""
    candidates, at = list(edits(frontend.parse(Source(text)))), 0
    while at < len(candidates):
        if smaller := attempt(_apply(text, candidates[at])):
            text = smaller
            candidates = list(edits(frontend.parse(Source(text))))
        else:
            at += 1
    return text


def _normalised(text):
    try:
        tree = frontend.parse(Source(text))
    except ParseError:
        return None
    return None if frontend.check(tree) else frontend.to_source(tree)


def _apply(text, edit):
    """An edit is a list of spans, each with its new text."""
    for span, new in sorted(edit, key=lambda change: -change[0].start):
        text = text[: span.start] + new + text[span.end :]
    return text


def _nodes(tree):
    """Every node and every list of nodes, the larger first."""
    nodes = [tree]
    for node in nodes:
        nodes += (part for part in node if isinstance(part, list) or hasattr(part, "span"))
    return nodes


def _blocks(tree):
    for node in _nodes(tree):
        if isinstance(node, syntax.Function | syntax.While):
            yield node.body
        elif isinstance(node, syntax.If):
            yield from (node.then, node.otherwise)


def _lines(first, last):
    """The span of whole statements. That of a call leaves out its semicolon."""
    span = first.span.to(last.span)
    return span._replace(end=span.end + isinstance(last, syntax.Call))


def _without(items, index):
    """The change that takes one item out of a list with commas."""
    item = items[index].span
    if index + 1 < len(items):
        return item._replace(end=item.source.text.index(",", item.end) + 1), ""
    return item._replace(start=item.source.text.rindex(",", 0, item.start)) if index else item, ""


def _definitions(tree):
    for item in (*tree.functions, *tree.structs, *tree.externs):
        yield [(item.span, "")]
    for items in (*(f.locals for f in tree.functions), *(s.fields for s in tree.structs)):
        # A name that is still used would only fail the checker, which is slower than this test.
        for index, item in enumerate(items):
            if sum(1 for _ in _mentions(tree, items, item.name.text)) == 1:
                yield [_without(items, index)]


def _mentions(tree, items, name):
    scope = next((f for f in tree.functions if f.locals is items), tree)
    return (node for node in _nodes(scope) if isinstance(node, syntax.Name) and node.text == name)


def _statements(tree):
    """Delete runs of statements, the longest runs first (delta debugging)."""
    blocks = list(_blocks(tree))
    for length in (64, 16, 4, 1):
        for block in blocks:
            kept = len(block) - (bool(block) and isinstance(block[-1], syntax.Return))
            for end in range(kept, length // 4, -length):
                yield [(_lines(block[max(0, end - length)], block[end - 1]), "")]


def _bodies(tree):
    """Put the inside of an `if` or a `while` in its place."""
    for node in _nodes(tree):
        if isinstance(node, syntax.If | syntax.While):
            for block in (part for part in node if isinstance(part, list) and part):
                inside = _lines(block[0], block[-1]).text
                is_arm = node.span.source.text.endswith("else ", 0, node.span.start)
                yield [(node.span, f"{{ {inside} }}" if is_arm else inside)]


def _parameters(tree):
    """Drop a parameter, with its argument in each direct call."""
    calls = [n for n in _nodes(tree) if isinstance(n, syntax.Call)]
    for function in tree.functions:
        own = [call for call in calls if call.callee.span.text == function.name.text]
        for index in range(len(function.parameters)):
            lists = (function.parameters, *(call.arguments for call in own))
            if all(len(items) == len(function.parameters) for items in lists):
                yield [_without(items, index) for items in lists]


def _expressions(tree):
    """Put a constant, or one of its operands, in the place of an expression."""
    for node in _nodes(tree):
        if isinstance(node, syntax.Expression) and len(_nodes(node)) > 1:
            operands = [part for p in node for part in (p if isinstance(p, list) else [p])]
            texts = [part.span.text for part in operands if isinstance(part, syntax.Expression)]
            for text in ("1", "nil", *texts):
                yield [(node.span, f"({text})")]
