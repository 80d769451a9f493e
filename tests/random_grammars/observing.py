"""All that a user can see of a parse, as plain data.

Each generated module has classes of its own, so `face` is that module, or else `dragonet`.
"""

import signal
from contextlib import contextmanager
from itertools import islice
from random import Random
from typing import Any, NamedTuple

import dragonet


class Outcome(NamedTuple):
    value: Any = None
    errors: tuple = ()  # their full texts
    fault: Any = None  # the place of the error that was raised, and what was expected there
    events: tuple = ()  # the calls of actions, and the reads through a hook, in their order


def parse(face, parser, trial, names, recover=False):
    """`names` are those of the grammar's nodes and tokens, each with the names of its children."""
    events = []
    hook = HOOKS[trial.hook](face, events) if trial.hook else None
    actions = _actions(face, trial.actions, names, events) if trial.actions else None
    options = {"actions": actions, "start": trial.start or None, "hook": hook, "recover": recover}
    try:
        with _time_limit():
            result = parser.parse(trial.text, **options)
    except face.ParseError as error:
        # How many actions run before an error is seen depends on the engine.
        return Outcome(None, (*map(str, error.diagnostics),), (error.span[1:], error.expected))
    value, errors = result if recover else (result, ())
    return Outcome(plain(face, value), (*map(str, errors),), None, tuple(events))


@contextmanager
def _time_limit():
    """A parse that never ends is a failure to report, like any other."""

    def give_up(*_):
        raise TimeoutError

    handler = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, 5)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)


def tokens(face, parser, text):
    errors = []
    found = [plain(face, [*parser.tokens(text, errors, skipped=each)]) for each in (False, True)]
    return found, [*map(str, errors)]


def forest(parser, trial):
    """How many trees there are, and the first few."""
    try:
        trees = parser.forest(trial.text, start=trial.start or None)
    except dragonet.ParseError as error:
        return str(error)
    return trees.count(), plain(dragonet, [*islice(trees, 3)])


def plain(face, value):
    if isinstance(value, face.Tree):
        # Not the named children themselves: to repeat them would double the size at each level.
        children = value.children
        places = {name: _indexes(child, children) for name, child in value.named.items()}
        return value.rule, value.span[1:], places, plain(face, children)
    if isinstance(value, face.Token):
        return value.kind, value.span[1:], value.text, *["inserted"] * value.inserted
    if isinstance(value, face.Span):
        return value[1:]
    if isinstance(value, dict):
        return {key: plain(face, item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return (list if isinstance(value, list) else tuple)(plain(face, item) for item in value)
    return value if isinstance(value, str | int | None) else type(value).__name__


def _indexes(named, children):
    """Where a named child stands, or each of a list of them."""
    found = [index for index, child in enumerate(children) if child is named]
    if isinstance(named, list) and not found:
        return [_indexes(each, children) for each in named]
    return found


def _actions(face, seed, names, events):
    def logged(name, value):
        events.append(name)
        return value

    actions = {}
    for name, children in names.items():
        random = Random(f"{seed} {name}")
        bodies = ["None", "0", "[*rest]", "(name, *rest)", "(name, *rest)", "(x for x in rest)"]
        parameters, body = "*rest", random.choice(bodies)
        if children is not None and random.random() < 0.5:
            wanted = [name.replace("class", "class_") for name in sorted({"span", *children})]
            wanted = ", ".join(random.sample(wanted, random.randint(1, len(wanted))))
            forms = [f"{wanted}, *rest", f"*rest, {wanted}"]
            parameters, body = random.choice(forms), f"(name, {wanted}, rest)"
        if random.random() < 0.6:
            scope = {"logged": logged, "name": name}
            actions[name] = eval(f"lambda {parameters}: logged(name, {body})", scope)
    return actions


def _each(change):
    """A hook that puts the tokens of `change(face, token, events)` in the place of each."""

    def make(face, events):
        def hook(tokens):
            for token in tokens:
                changed = change(face, token, events)
                events.append(token.span.start)
                yield from changed

        return hook

    return make


def _retagged(face, token, kind):
    return [face.Token(kind, token.text, token.span) if token.text == "tt" else token]


def _informed(face, token, events):
    """Like C's type names, it depends on which actions have run."""
    count = sum(isinstance(event, str) for event in events)
    return _retagged(face, token, "TYPE") if count % 2 else [token]


HOOKS = {
    "same": _each(lambda face, token, _: [token]),
    "eager": lambda face, _: list,
    "dropping": _each(lambda face, token, _: [] if token.text in ("b", ",") else [token]),
    "retagging": _each(lambda face, token, _: _retagged(face, token, "TYPE")),
    "unknown": _each(lambda face, token, _: _retagged(face, token, "UNKNOWN")),
    "placeless": _each(lambda face, token, _: [face.Token(token.kind, token.text)]),
    "informed": _each(_informed),
    "indenter": lambda face, _: face.Indenter(),
}
