"""Finds the user's function for a rule, and matches its parameters with the rule's children.

A parameter with the name of a named child gets that child, and one called `span` gets the span of
the rule. The remaining children fill the other parameters in order.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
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
    """How to call a function. The last of `arguments` are passed by the `keywords`."""

    arguments: tuple[str, ...] = ()  # each is NEXT_CHILD, SPAN or the name of a child
    rest: bool = True  # whether the children that are left follow the positional arguments
    keywords: tuple[str, ...] = ()
    names: tuple[str, ...] = ()  # the names among the arguments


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
        leftovers = children
        if plan.names:
            taken = {index for name in plan.names for index in indexes(places[name])}
            leftovers = [child for index, child in enumerate(children) if index not in taken]
        rest = iter(leftovers)
        arguments = []
        for wanted in plan.arguments:
            if wanted == NEXT_CHILD:
                arguments.append(next(rest, None))
            elif wanted == SPAN:
                arguments.append(Span(source, start, end))
            else:
                arguments.append(select(children, places[wanted]))
        by_keyword = {keyword: arguments.pop() for keyword in reversed(plan.keywords)}
        if plan.rest:
            arguments += rest
        return function(*arguments, **by_keyword)


def find_function(actions: object, name: str) -> Callable[..., Any] | None:
    """The entry of a mapping, or the method of an object, for a rule or a kind of token."""
    if isinstance(actions, Mapping):
        found = actions.get(name)
    elif name.startswith("__") or name in getattr(actions, "_not_actions", ()):
        found = getattr(actions, name + "_", None)
    else:
        found = getattr(actions, name + "_" if iskeyword(name) else name, None)
    if isinstance(actions, type) and _wants_self(found):
        raise TypeError(f"the actions are the class {actions.__name__}; pass an instance of it")
    return found if callable(found) else None


def _wants_self(function: object) -> bool:
    return isinstance(function, FunctionType) and function.__code__.co_varnames[:1] == ("self",)


def find_converters(actions: object, kinds: Sequence[str]) -> tuple[Callable[..., Any] | None, ...]:
    """For each kind of token, the function that converts it, if there is one."""
    if actions is None:
        return (None,) * len(kinds)
    return tuple([find_function(actions, kind) for kind in kinds])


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
    arguments = (*leading, *(meanings[keyword] for keyword in keywords))
    plan = Plan(arguments, rest, keywords, tuple(name for name in fields if name in arguments))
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
