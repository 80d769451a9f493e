"""Putting simultaneous moves in sequence: first the trees of the move graph, then its cycles."""

from collections import Counter
from collections.abc import Callable


def sequentialise(sources: dict[int, int], spare: Callable[[int], int]) -> list[tuple[int, int]]:
    """(destination, source) pairs that leave in each key of `sources` what its value held.

    `spare(x)` gives an unused place that can hold what `x` does.
    """
    pending = {place: source for place, source in sources.items() if place != source}
    if pending.keys().isdisjoint(pending.values()):
        return list(pending.items())
    readers = Counter(pending.values())
    moves: list[tuple[int, int]] = []
    for place in list(pending):
        while place in pending and not readers[place]:
            source = pending.pop(place)
            moves.append((place, source))
            readers[source] -= 1
            place = source
    for start in list(pending):
        if start in pending:
            saved, place = spare(start), start
            moves.append((saved, start))
            while (source := pending.pop(place)) != start:
                moves.append((place, source))
                place = source
            moves.append((place, saved))
    return moves
