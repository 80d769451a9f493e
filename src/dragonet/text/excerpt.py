"""A message as a terminal shows it: the place, the source line, and carets beneath."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dragonet.support.terminal import display_width, visible

if TYPE_CHECKING:
    from dragonet.text.source import Span

_COLOURS = {"error": "1;31", "warning": "1;35", "note": "1;36"}
_TAB_STOP = 4
_CONTEXT = 80  # characters of a long line shown on each side of the fault


def render(severity: str, message: str, span: Span | None, colour: bool) -> str:
    def paint(text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if colour else text

    style = _COLOURS[severity]
    words = "\n".join(visible(line) for line in message.split("\n"))
    heading = f"{paint(severity + ':', style)} {words}"
    if span is None:
        return heading
    line, before, width = _excerpt(span)
    number = f"{span.line:>4}"
    return (
        f"{paint(visible(str(span)) + ':', '1')} {heading}\n"
        f"{f'{number} | {line}'.rstrip()}\n"
        f"{' ' * len(number)} | {' ' * before}{paint('^' * width, style)}"
    )


def _excerpt(span: Span) -> tuple[str, int, int]:
    """The line to show, and the column and the width of the carets."""
    text, line = span.source.text, span.source.line_span(span.line)
    start = min(span.start, line.end)
    first, last = max(line.start, start - _CONTEXT), min(line.end, start + _CONTEXT)
    end = max(start, min(span.end, last))
    shown = "..." if first > line.start else ""
    widths = []
    for piece in (text[first:start], text[start:end], text[end:last]):
        for c in piece:
            shown += (
                " " * (_TAB_STOP - display_width(shown) % _TAB_STOP) if c == "\t" else visible(c)
            )
        widths.append(display_width(shown))
    return shown + ("..." if last < line.end else ""), widths[0], max(1, widths[1] - widths[0])
