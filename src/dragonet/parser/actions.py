"""Finds the user's function for a rule, and matches its parameters with the rule's children.

A parameter with the name of a named child gets that child, and one called `span` gets the span of
the rule. The remaining children fill the other parameters in order.
"""

from collections.abc import Callable, Collection, Mapping
from functools import lru_cache
from keyword import iskeyword
from types import CodeType, FunctionType, MethodType
from typing import Any, NamedTuple

from dragonet.parser.tree import Places, indexes, select
from dragonet.text.source import Source, Span

# What a parameter gets, if not a named child.
NEXT_CHILD = "<next>"
SPAN = "<span>"

_HAS_VARARGS = 0x04  # in the flags of a code object


class Signature(NamedTuple):
    positional: tuple[str, ...]
    variadic: bool
    keyword_only: tuple[str, ...]


class Plan(NamedTuple):
    """The arguments of a call: `leading`, the children that are left if `rest`, and keywords."""

    leading: tuple[str, ...] = ()
    rest: bool = True
    keywords: tuple[str, ...] = ()
    by_keyword: tuple[str, ...] = ()  # what each of `keywords` gets


ALL_CHILDREN = Plan()


class Action(NamedTuple):
    function: Callable[..., Any]
    plan: Plan

    def call(
        self, children: list[Any], places: Places, source: Source, start: int, end: int
    ) -> Any:
        function, plan = self
        if plan is ALL_CHILDREN:
            return function(*children)
        supply: dict[str, Any] = {SPAN: Span(source, start, end)}
        taken: set[int] = set()
        for name in plan.leading + plan.by_keyword:
            if name in places:
                place = places[name]
                supply[name] = select(children, place)
                taken.update(indexes(place))
        rest = (child for index, child in enumerate(children) if index not in taken)
        leading = [next(rest, None) if x == NEXT_CHILD else supply[x] for x in plan.leading]
        keywords = {k: supply[x] for k, x in zip(plan.keywords, plan.by_keyword, strict=True)}
        return function(*leading, *(rest if plan.rest else ()), **keywords)


def find_function(actions: object, name: str) -> Callable[..., Any] | None:
    """The entry of a mapping, or the method of an object, for a rule or a kind of token."""
    if isinstance(actions, Mapping):
        found = actions.get(name)
    elif name.startswith("__") or name in getattr(actions, "_not_actions", ()):
        found = getattr(actions, name + "_", None)
    else:
        found = getattr(actions, name + "_" if iskeyword(name) else name, None)
    return found if callable(found) else None


def find_action(actions: object, rule: str, fields: Collection[str]) -> Action | None:
    """The action for the nodes called `rule`, whose children may have the names `fields`."""
    function = find_function(actions, rule)
    if function is None:
        return None
    return Action(function, _plan(_signature(function), tuple(fields)))


@lru_cache(maxsize=4096)
def _plan(signature: Signature, fields: tuple[str, ...]) -> Plan:
    meanings = {"span": SPAN} | {name + "_" if iskeyword(name) else name: name for name in fields}
    leading = [meanings.get(parameter, NEXT_CHILD) for parameter in signature.positional]
    rest = signature.variadic or NEXT_CHILD in leading
    while leading and leading[-1] == NEXT_CHILD:
        leading.pop()
    keywords = tuple(parameter for parameter in signature.keyword_only if parameter in meanings)
    plan = Plan(tuple(leading), rest, keywords, tuple(meanings[name] for name in keywords))
    return ALL_CHILDREN if plan == ALL_CHILDREN else plan


def _signature(function: Callable[..., Any]) -> Signature:
    plain = function.__func__ if isinstance(function, MethodType) else function
    if isinstance(plain, FunctionType) and not hasattr(plain, "__wrapped__"):
        return _code_signature(plain.__code__, is_bound=plain is not function)
    return _inspected_signature(function)


def _code_signature(code: CodeType, is_bound: bool) -> Signature:
    """The common case, read from the code: `inspect` is slow to import and to call."""
    names, count = code.co_varnames, code.co_argcount
    keyword_only = names[count : count + code.co_kwonlyargcount]
    return Signature(names[is_bound:count], bool(code.co_flags & _HAS_VARARGS), keyword_only)


def _inspected_signature(function: Callable[..., Any]) -> Signature:
    from inspect import Parameter, signature

    try:
        kinds = {name: p.kind for name, p in signature(function).parameters.items()}
    except (TypeError, ValueError):  # Some built-in functions have no signature.
        return Signature((), True, ())
    return Signature(
        tuple(name for name, kind in kinds.items() if kind < Parameter.VAR_POSITIONAL),
        Parameter.VAR_POSITIONAL in kinds.values(),
        tuple(name for name, kind in kinds.items() if kind == Parameter.KEYWORD_ONLY),
    )
