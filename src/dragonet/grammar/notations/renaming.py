"""Names from one notation made fit for another, and kept distinct."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from dragonet.grammar.model import ERROR, Grammar
from dragonet.grammar.notations.common import unquote
from dragonet.text.cursor import Lexeme


def rename(
    names: Iterable[str], fitting: Callable[[str], str], reserved: Iterable[str] = ()
) -> dict[str, str]:
    """A new name for each. Those that fit as they are have the first choice."""
    preferred = {name: fitting(name) for name in names}
    taken = set(reserved)
    chosen = {}
    for name in sorted(preferred, key=lambda name: preferred[name] != name):
        candidate, number = preferred[name], 1
        while candidate in taken:
            number += 1
            candidate = f"{identifier(preferred[name])}_{number}"
        taken.add(candidate)
        chosen[name] = candidate
    return chosen


def identifier(text: str) -> str:
    """ASCII letters, digits and `_`, with a letter first: `E'` is E_prime, and `+` PLUS."""
    if re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", text):
        return text
    if re.search("[A-Za-z]", text):
        text = re.sub("['′’]", " prime ", text) if text[0] != "'" else text
    else:
        text = " ".join(c if c.isdigit() else unicodedata.name(c, "") for c in text)
        text = re.sub(r"HYPHEN-| (SIGN|MARK)\b", "", text)
    name = "_".join(re.findall("[A-Za-z0-9]+", text))
    return name if name[:1].isalpha() else f"X{name}"


def token_names(grammar: Grammar) -> list[str]:
    """The terminals but `error`, and the names that only precedence uses."""
    ranked = (symbol.name for level in grammar.levels for symbol in level.symbols)
    names = dict.fromkeys([*grammar.terminals, *ranked])
    return [name for name in names if name != ERROR or grammar.notation == "bnf"]


def literal_text(grammar: Grammar, token: str) -> str | None:
    """The text of a token that has no name but its spelling."""
    if grammar.notation == "bnf":
        return grammar.terminals[token].text
    if token[0] not in "\"'":
        return None
    return unquote(Lexeme("literal", token, grammar.rules[0].span))
