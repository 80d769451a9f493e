"""The formatter of each kind of file, imported when it is first used."""

from pkgutil import resolve_name

from dragonet.languages.limits import require_within_limits
from dragonet.text.source import Source

FORMATTERS = {
    ".cb": "dragonet.languages.cflat.formatter:format_source",
    ".tig": "dragonet.languages.tiger.formatter:format_source",
    ".ebnf": "dragonet.grammar.notations.ebnf.formatter:format_grammar",
}


def format_source(source: Source, suffix: str) -> str:
    """The text in its standard layout. Raises `DragonetError` if it does not parse."""
    if suffix != ".ebnf":
        require_within_limits(source, suffix[1:])
    text: str = resolve_name(FORMATTERS[suffix])(source)
    return text
