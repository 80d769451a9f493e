"""Finds the user's function for a rule, and matches its parameters with the rule's children.

A parameter with the name of a named child gets that child, and one called `span` gets the span of
the rule. The remaining children fill the other parameters in order. A `**` parameter gets the
named children that are left.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache
from keyword import iskeyword
from types import CodeType, FunctionType, MethodType
from typing import Any, NamedTuple

from dragonet.parser.trees.tree import Places, Tree, indexes, select
from dragonet.text.source import Source, Span

# What a parameter gets, if not a named child.
NEXT_CHILD = "<next>"
SPAN = "<span>"

# In the flags of a code object.
_HAS_VARARGS = 0x04
_HAS_VARKEYWORDS = 0x08


class Signature(NamedTuple):
    positional: tuple[str, ...]
    variadic: bool
    keyword_only: tuple[str, ...]
    variadic_keyword: str | None = None  # the name of the `**` parameter


class Plan(NamedTuple):
    """How to call a function. The last of `arguments` are passed by the `keywords`."""

    arguments: tuple[str, ...] = ()  # each is NEXT_CHILD, SPAN or the name of a child
    rest: bool = True  # whether the children that are left follow the positional arguments
    keywords: tuple[str, ...] = ()
    names: tuple[str, ...] = ()  # the names among the arguments
    spare_names: tuple[str, ...] = ()  # the other names, if there is a `**` parameter for them
    unnamed_count: int = 0  # with those: how many parameters take the next child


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
        spare = _names_left(plan, places, len(children)) if plan.spare_names else ()
        if plan.names or spare:
            taken = {index for name in plan.names + spare for index in indexes(places[name])}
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
        for name in spare:
            by_keyword[name] = select(children, places[name])
        if plan.rest:
            arguments += rest
        return function(*arguments, **by_keyword)

    def call_on(self, node: Tree) -> Any:
        return self.call(node.children, node._places, *node.span)


def _names_left(plan: Plan, places: Places, count: int) -> tuple[str, ...]:
    """The names for `**`. Parameters that the unnamed children cannot fill take the first ones."""
    named = sum(len(indexes(place)) for place in places.values())
    unfilled = plan.unnamed_count - (count - named)
    if unfilled <= 0:
        return plan.spare_names
    in_order = sorted((i, name) for name in plan.spare_names for i in indexes(places[name]))
    taken = {name for _, name in in_order[:unfilled]}
    return tuple(name for name in plan.spare_names if name not in taken)


def find_function(actions: object, name: str) -> Callable[..., Any] | None:
    """The entry of a mapping, or the method of an object, for a rule or a kind of token."""
    if isinstance(actions, Mapping):
        found = actions.get(name)
    else:
        found = getattr(actions, method_name(actions, name), None)
    wants_self = isinstance(found, FunctionType) and found.__code__.co_varnames[:1] == ("self",)
    if wants_self and isinstance(actions, type):
        raise TypeError(f"the actions are the class {actions.__name__}; pass an instance of it")
    return found if callable(found) else None


def method_name(actions: object, name: str) -> str:
    """A name that Python or the object's class has a use for gets a `_` after it."""
    is_taken = iskeyword(name) or name.startswith("__")
    return name + "_" if is_taken or name in getattr(actions, "_not_actions", ()) else name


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
    unnamed_count = leading.count(NEXT_CHILD)
    rest = signature.variadic or unnamed_count > 0
    while leading and leading[-1] == NEXT_CHILD:
        leading.pop()
    keywords = tuple(parameter for parameter in signature.keyword_only if parameter in meanings)
    arguments = (*leading, *(meanings[keyword] for keyword in keywords))
    plan = Plan(arguments, rest, keywords, tuple(name for name in fields if name in arguments))
    # The `(*args, **kwargs)` of a decorator stands for parameters that may have any names.
    double_star = signature.variadic_keyword
    if double_star == "named" or (double_star and not signature.variadic):
        spare = tuple(name for name in fields if name not in arguments)
        plan = plan._replace(spare_names=spare, unnamed_count=unnamed_count)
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
    variadic = bool(code.co_flags & _HAS_VARARGS)
    last = count + len(keyword_only) + variadic
    variadic_keyword = names[last] if code.co_flags & _HAS_VARKEYWORDS else None
    return Signature(names[is_bound:count], variadic, keyword_only, variadic_keyword)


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
        next((name for name, kind in kinds.items() if kind == Parameter.VAR_KEYWORD), None),
    )
