"""Hands a `Matcher` to the C extension, as an NFA."""

from itertools import chain

from dragonet.parser.engines.native import _engine
from dragonet.regex.ordered.alphabet import classify
from dragonet.regex.ordered.matcher import Matcher
from dragonet.regex.ordered.nfa import nfa_of


def native_matcher(matcher: Matcher) -> _engine.Matcher:
    """It has the same `match`, and knows the contexts that `matcher` is given later, too."""
    nfa = nfa_of(matcher)
    size = len(nfa.sets) // 8 + 1

    def read_page(page: int) -> tuple[list[int], bytes]:
        ranges = classify(matcher, nfa.sets, page) if page else nfa.latin
        members = b"".join(bits.to_bytes(size, "little") for _, bits in ranges)
        return [start for start, _ in ranges], members

    def read_context(number: int) -> tuple[tuple[int, ...], list[int], bool]:
        terminals, keywords, is_whole = matcher.contexts[number]
        return terminals, [*chain(*keywords)], is_whole

    fallbacks = {t: matcher.compile(*matcher.patterns[t]).match for t in nfa.fallbacks}
    return _engine.Matcher(
        [*chain(*nfa.nodes)],
        [*chain(*nfa.looks)],
        nfa.entries,
        size,
        matcher.is_bytes,
        tuple(map(fallbacks.get, range(len(nfa.entries)))),
        read_page,
        read_context,
        matcher.match,
    )
