"""Makes a failing case small, by greedy edits of its nested tuples."""

import re

from tests.random_grammars.cases import Alternative, Trial

_MAX_ATTEMPTS = 1500


def shrink(case, failing):
    """`failing(case)` gives None, or else the case with only the trial that fails."""
    at, has_shrunk = 0, False
    for _ in range(_MAX_ATTEMPTS):
        candidates = list(_smaller(case))
        if at >= len(candidates):
            if not has_shrunk:
                break
            at, has_shrunk = 0, False
        elif smaller := failing(_with_shorter_texts(candidates[at], case)):
            case, has_shrunk = smaller, True
        else:
            at += 1
    return case


def _with_shorter_texts(case, before):
    """A symbol can often leave the grammar only as its word leaves the text."""
    if case.rules == before.rules or len(case.trials) != 1:
        return case
    [trial] = case.trials
    words = re.finditer(r"\S+", trial.text)
    texts = (trial.text[: word.start()] + trial.text[word.end() :] for word in words)
    return case._replace(trials=(trial, *(trial._replace(text=text) for text in texts)))


def _smaller(value):
    """The values that one edit makes, the larger edits first."""
    if isinstance(value, str):
        for length in (8, 3, 1):
            yield from (value[:at] + value[at + length :] for at in range(0, len(value), length))
    elif type(value) is tuple:
        yield from (value[:at] + value[at + 1 :] for at in range(len(value)))
        for at, part in enumerate(value):
            if not isinstance(part, str):
                yield from ((*value[:at], new, *value[at + 1 :]) for new in _smaller(part))
    else:
        yield from _simpler(value)
        for field, part in value._asdict().items():
            if type(part) is tuple or (isinstance(value, Trial) and field == "text"):
                yield from (value._replace(**{field: new}) for new in _smaller(part))


def _simpler(value):
    for field, default in value._field_defaults.items():
        if getattr(value, field) != default and field not in ("symbol", "alternatives", "notation"):
            yield value._replace(**{field: default})
    if isinstance(value, Alternative):
        for at, item in enumerate(value.items):
            for inner in item.alternatives:
                yield value._replace(
                    items=(*value.items[:at], *inner.items, *value.items[at + 1 :])
                )
