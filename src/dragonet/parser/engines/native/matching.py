"""Hands a `Matcher` to the C extension."""

from dragonet.parser.engines.native import _engine
from dragonet.regex.ordered.matcher import Matcher


def native_matcher(matcher: Matcher) -> _engine.Matcher:
    """It has the same `match`, and knows the contexts that `matcher` is given later, too."""
    return _engine.Matcher(matcher)
