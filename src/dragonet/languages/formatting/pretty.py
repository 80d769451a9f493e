"""Oppen's pretty printer: it chooses where lines break in a stream of text, breaks and boxes.

One pass measures how much must fit after each break, and a second prints. Both are linear.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

WIDTH = 100
_FARTHEST_ALIGNMENT = 60  # beyond this column a box indents instead, to leave room for its text
_DEEPEST_INDENT = 80  # so that the text of deep nesting is not quadratic in size
_INFINITE = WIDTH + 1


class Begin(NamedTuple):
    """Opens a box. If it does not fit, then all its breaks are taken, or those that must be."""

    indent: int
    aligns: bool  # whether the indent counts from its first text, or from the box around it
    consistent: bool


class End(NamedTuple):
    pass


class Break(NamedTuple):
    flat: str  # what it prints if it is not taken
    offset: int = 0  # from the indent of its box
    forced: int = 0  # the line ends that it must print


class TrailingComment(NamedTuple):
    """A comment after some text. Those that end adjacent lines are aligned, and take no room."""

    text: str


Item: TypeAlias = str | Begin | End | Break | TrailingComment


class _Box(NamedTuple):
    indent: int
    breaks_all: bool


def render(items: Sequence[Item]) -> str:
    sizes = _measure(items)
    lines: list[list[str]] = [[]]
    comments: dict[int, str] = {}
    boxes, column = [_Box(0, False)], 0
    for index, (item, size) in enumerate(zip(items, sizes, strict=True)):
        match item:
            case str():
                lines[-1].append(item)
                column = len(item) - item.rindex("\n") - 1 if "\n" in item else column + len(item)
            case Begin(indent, aligns, consistent):
                base = boxes[-1].indent
                if aligns:
                    base = column if column <= _FARTHEST_ALIGNMENT else min(column, base + 4)
                boxes.append(_Box(base + indent, consistent and column + size > WIDTH))
            case End():
                boxes.pop()
            case Break(flat, offset, forced):
                indent = min(boxes[-1].indent + offset, _DEEPEST_INDENT)
                if forced or boxes[-1].breaks_all or column + size > WIDTH:
                    if isinstance(items[index - 1], TrailingComment):
                        comments[len(lines) - 1] = lines[-1].pop()
                    lines += [[] for _ in range(forced - 1)]
                    lines.append([" " * indent])
                    column = indent
                else:
                    lines[-1].append(flat)
                    column += len(flat)
            case TrailingComment(text):
                lines[-1].append(f" {text}")
                column += 1 + len(text)
    return "\n".join(_with_comments(["".join(line).rstrip(" ") for line in lines], comments))


def _measure(items: Sequence[Item]) -> list[int]:
    """For a box or a break: the width from it to the next break that is not in a box within."""
    sizes = [0] * len(items)
    total = 0
    boxes: list[list[int]] = [[]]  # for each that is open: its Begin, and its latest break
    closed: list[int] = []  # what the next break will settle
    for index, item in enumerate(items):
        match item:
            case str():
                total += _INFINITE if "\n" in item else len(item)
            case TrailingComment(text):
                after = items[index + 1]
                total += 0 if isinstance(after, Break) and after.forced else 1 + len(text)
            case Begin():
                sizes[index] = -total
                boxes.append([index])
            case End():
                closed += boxes.pop()
            case Break(flat, _, forced):
                if boxes[-1] and isinstance(items[boxes[-1][-1]], Break):
                    closed.append(boxes[-1].pop())
                while closed:
                    sizes[closed.pop()] += total
                sizes[index] = -total
                boxes[-1].append(index)
                total += _INFINITE if forced else len(flat)
    for index in (*closed, *boxes[-1]):
        sizes[index] += total
    return sizes


def _with_comments(lines: list[str], comments: dict[int, str]) -> list[str]:
    for first in (number for number in comments if number - 1 not in comments):
        last = first
        while last + 1 in comments:
            last += 1
        run = range(first, last + 1)
        column = max(len(lines[number]) for number in run)
        if column + 1 + max(len(comments[number]) for number in run) > WIDTH:
            column = 0
        for number in run:
            lines[number] = f"{lines[number]:<{column}} {comments[number]}"
    return lines
