"""Which tokens are brackets, and where each is closed, for the off-side rule."""

from collections.abc import Mapping
from weakref import WeakKeyDictionary

from dragonet.lexer.scanner import Automaton
from dragonet.lexer.tables.model import DEAD, NO_RULE
from dragonet.lexer.token import BadToken, Token
from dragonet.parser.input.streams import ScannerStream

NEVER = -1  # where a bracket is closed that has no partner


class Brackets:
    def __init__(self, nesting: Mapping[str, int]) -> None:
        self.nesting = nesting  # by its text, 1 for a bracket that opens and -1 for one that closes
        opening = (text for text in nesting if nesting[text] > 0)
        closing = (text for text in nesting if nesting[text] < 0)
        self._partners = dict(zip(opening, closing, strict=False))

    def is_bracket(self, token: Token, stream: ScannerStream | None) -> bool:
        """Whether a token with the text of a bracket is one, and not such as a string's content."""
        if isinstance(token, BadToken):
            return False
        texts = _short_texts(stream.automaton) if stream else {}
        others = [pair for pair in texts.get(token.kind, ()) if pair[1] not in self.nesting]
        if not others:
            return True
        if any(mode or text == 2 * token.text for mode, text in others):
            return False
        # One kind may stand for all punctuation, unless the bracket has a kind of its own.
        return not any(
            (0, token.text) in pairs and all(text in self.nesting for _, text in pairs)
            for pairs in texts.values()
        )

    def ends(self, stream: ScannerStream) -> dict[int, int]:
        """By the offset of each opening bracket, that of its partner, from a scan of its own."""
        ends: dict[int, int] = {}
        awaited: list[tuple[int, str | None]] = []  # the open brackets, each with its partner
        counts: dict[str | None, int] = {}  # of those partners
        for token in ScannerStream(stream.automaton, stream.source).tokens():
            if token.text not in self.nesting or not self.is_bracket(token, stream):
                continue
            if self.nesting[token.text] > 0:
                partner = self._partners.get(token.text)
                ends[token._start] = NEVER
                awaited.append((token._start, partner))
                counts[partner] = counts.get(partner, 0) + 1
                continue
            # It closes the nearest bracket of its own shape, or else the nearest of any.
            has_partner = bool(counts.get(token.text))
            while awaited:
                start, partner = awaited.pop()
                counts[partner] -= 1
                if partner == token.text or not has_partner:
                    ends[start] = token._start
                    break
        return ends


_SHORT_TEXTS: WeakKeyDictionary[Automaton, dict[str, set[tuple[int, str]]]] = WeakKeyDictionary()


def _short_texts(automaton: Automaton) -> dict[str, set[tuple[int, str]]]:
    """By kind, its texts that are one ASCII character once or twice, each with a mode."""
    if automaton in _SHORT_TEXTS:
        return _SHORT_TEXTS[automaton]
    tables = automaton.tables
    texts: dict[str, set[tuple[int, str]]] = {}
    characters = "".join(map(chr, range(32, 127)))
    symbols = list(zip(characters, automaton.encode(characters), strict=False))
    starts = {(index % len(tables.mode_names), start) for index, start in enumerate(tables.starts)}
    for mode, start in starts:
        for character, symbol in symbols:
            state = start
            for text in character, 2 * character:
                if (state := automaton.move(state, symbol)) == DEAD:
                    break
                if (rule := tables.accepts[state]) != NO_RULE and tables.kinds[rule] >= 0:
                    texts.setdefault(tables.kind_names[tables.kinds[rule]], set()).add((mode, text))
    _SHORT_TEXTS[automaton] = texts
    return texts
