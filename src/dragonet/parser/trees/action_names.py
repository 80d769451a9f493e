"""Finds the actions that can never be called, because their names are not in the grammar."""

from collections.abc import Iterable, Iterator, Mapping
from weakref import WeakKeyDictionary

from dragonet.parser.trees.actions import method_name
from dragonet.text.spelling import suggest


class ActionNames:
    """The names of a grammar's rules, labels and tokens. Each parse asks, so it caches."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = frozenset(names)
        self._near_misses: dict[str, str | None] = {}
        self._suspects: WeakKeyDictionary[type, list[str]] = WeakKeyDictionary()

    def warnings(self, actions: object) -> Iterator[str]:
        """About each unknown key of a mapping, or each method that is nearly an action."""
        if isinstance(actions, Mapping):
            if not self._names.issuperset(actions):
                yield from (self._about_key(key) for key in actions if key not in self._names)
            return
        owner = actions if isinstance(actions, type) else type(actions)
        if owner not in self._suspects:
            self._suspects[owner] = [name for name in dir(owner) if self._near_miss(name)]
        own = [n for n, value in getattr(actions, "__dict__", {}).items() if callable(value)]
        for name in dict.fromkeys([*self._suspects[owner], *filter(self._near_miss, own)]):
            meant = method_name(actions, self._near_miss(name) or "")
            is_method = name in own or callable(getattr(owner, name, None))
            # Beside the right name, a similar one is a method of the object's own.
            is_own = name in getattr(actions, "_not_actions", ()) or hasattr(actions, meant)
            if is_method and not is_own:
                yield _message(name, meant)

    def _about_key(self, key: object) -> str:
        literal = f'"{key}"'
        return _message(key, literal if literal in self._names else suggest(str(key), self._names))

    def _near_miss(self, method: str) -> str | None:
        if method.startswith("_") or method in self._names:
            return None
        if method not in self._near_misses:
            possible = (name for name in self._names if name.isidentifier() and name[0] != "_")
            self._near_misses[method] = suggest(method, possible)
        return self._near_misses[method]


def _message(name: object, meant: str | None) -> str:
    problem = f"the action {name!r} is never called: no rule, label or token has that name"
    return f"{problem}; did you mean {meant!r}?" if meant else problem
