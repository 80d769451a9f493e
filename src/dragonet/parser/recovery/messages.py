"""Syntax errors in the words of the grammar: what came, and what was expected."""

from collections.abc import Iterable, Iterator, Sequence

from dragonet.lexer.token import BadToken, Token
from dragonet.parser.grammar_data import END, GrammarData
from dragonet.parser.input.streams import Lookahead
from dragonet.support.wording import shortened
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import ParseError
from dragonet.text.source import Span
from dragonet.text.spelling import suggest

_FEW = 5  # so many tokens are listed; more give way to the names of rules
_MAX_LISTED = 16
_MAX_QUOTED = 40  # characters of a token


def syntax_error(
    grammar: GrammarData,
    lookahead: Lookahead,
    expected: Sequence[int],
    rules: Iterable[int] = (),
    hints: Iterable[Note] = (),
) -> ParseError:
    """`expected` are the terminals that could have come, and `rules` those that could begin."""
    terminal, token, _ = lookahead
    expected = sorted((t for t in expected if t != grammar.error), key=lambda t: t == END)
    if isinstance(token, BadToken):
        diagnostic = token.diagnostic
    else:
        message = f"unexpected {_describe(grammar, terminal, token)}"
        words, notes = _summarise(grammar, expected, rules)
        if words:
            message += f"; expected {_either(words)}"
        span = _end_of_text(token.span) if terminal == END else token.span
        hints = _misspelling(grammar, token, expected) or hints
        diagnostic = Diagnostic(message, span, (*hints, *notes))
    error = ParseError([diagnostic])
    error.expected = tuple(grammar.kinds[terminal] for terminal in expected)
    return error


def endless_input(end: Lookahead) -> Diagnostic:
    message = "unexpected end of input; the grammar would take it again and again"
    return Diagnostic(message, _end_of_text(end.token.span))


def _describe(grammar: GrammarData, terminal: int, token: Token) -> str:
    is_known = 0 <= terminal < len(grammar.kinds)
    title = _title(grammar, terminal) if is_known else token.kind
    text = shortened(token.text, _MAX_QUOTED)
    is_spelt_out = _is_literal(title) and (title[1:-1] == text or "\\" in title)
    return title if is_spelt_out or not text else f"{title} {text!r}"


def _title(grammar: GrammarData, symbol: int) -> str:
    return grammar.titles[symbol] or ""


def _is_literal(title: str) -> bool:
    return title.startswith(("'", '"'))


def _summarise(
    grammar: GrammarData, expected: Sequence[int], rules: Iterable[int]
) -> tuple[list[str], list[Note]]:
    """Words for the terminals. Where a phrase stands for several, a note lists them."""
    phrases, notes = [], []
    for terminals, phrase, remark in _phrases(grammar, rules) if len(expected) > _FEW else ():
        covered = [terminal for terminal in expected if terminals >> terminal & 1]
        if len(covered) > 2 and 2 * len(covered) > terminals.bit_count():
            expected = [terminal for terminal in expected if not terminals >> terminal & 1]
            phrases.append(phrase)
            notes.append(Note(f"{remark} {_either([_title(grammar, t) for t in covered])}"))
    return [_title(grammar, terminal) for terminal in expected] + phrases, notes


def _phrases(grammar: GrammarData, rules: Iterable[int]) -> Iterator[tuple[int, str, str]]:
    """Sets of terminals that have a name: they begin a rule, or continue a left-recursive one."""
    for rule in sorted(rules, key=lambda rule: -grammar.first[rule].bit_count()):
        title = _title(grammar, rule)
        yield grammar.first[rule], title, f"{title} begins with"
    operators: dict[int, int] = {}
    for left, right, *_ in grammar.productions:
        if len(right) > 1 and right[0] == left and right[1] < len(grammar.kinds):
            operators[left] = operators.get(left, 0) | 1 << right[1]
    for rule in sorted(operators, key=lambda rule: -operators[rule].bit_count()):
        if title := _title(grammar, rule):
            yield operators[rule], f"more of the {title}", f"{title} goes on with"


def _either(words: Sequence[str]) -> str:
    if len(words) > _MAX_LISTED:
        words = [*words[: _MAX_LISTED - 2], f"one of {len(words) - _MAX_LISTED + 2} more"]
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _misspelling(grammar: GrammarData, token: Token, expected: Sequence[int]) -> list[Note]:
    keywords = {
        grammar.samples[terminal]: _title(grammar, terminal)
        for terminal in expected
        if _is_literal(_title(grammar, terminal)) and grammar.samples[terminal].isidentifier()
    }
    near = suggest(token.text, keywords) if len(token.text) > 2 else None
    return [] if near is None else [Note(f"did you mean {keywords[near]}?")]


def _end_of_text(end: Span) -> Span:
    """The place after the last visible character, where there is a line to show."""
    offset = len(end.source.text.rstrip())
    return Span(end.source, offset, offset)
