"""The formatter of each kind of file, imported when it is first used."""

from pkgutil import resolve_name

from dragonet.text.source import Source

FORMATTERS = {
    ".cb": "dragonet.languages.formatting.cflat:format_source",
    ".tig": "dragonet.languages.formatting.tiger:format_source",
    ".ebnf": "dragonet.grammar.formatter:format_grammar",
}


def format_source(source: Source, suffix: str) -> str:
    """The text in its standard layout. Raises `DragonetError` if it does not parse."""
    text: str = resolve_name(FORMATTERS[suffix])(source)
    return text
