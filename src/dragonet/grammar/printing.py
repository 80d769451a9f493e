"""Parts of a rule as `.ebnf` text on one line, for messages and for the writers."""

from collections.abc import Iterable, Iterator

from dragonet.grammar.bnf import EMPTY
from dragonet.grammar.model import Action, Alternative, Grammar, Group, Item, Symbol


def spell_items(items: Iterable[Item]) -> str:
    return " ".join(map(spell_item, items)) or EMPTY


def spell_item(item: Item) -> str:
    if isinstance(item, Action):
        return f"{{action on line {item.span.line}}}"
    text = (item.literal or item.name) if isinstance(item, Symbol) else spell_group(item)
    return f"{item.field}:{text}" if item.field else text


def spell_group(group: Group) -> str:
    inside = " | ".join(spell_items(alternative.items) for alternative in group.alternatives)
    if group.optional:
        return f"{{ {inside} }}" if group.repeated else f"[ {inside} ]"
    match group.alternatives:
        case [Alternative(items=[Symbol(field=None)])] if group.repeated:
            return f"{inside}+"
    return f"({inside})+" if group.repeated else f"({inside})"


def spell_expectation(grammar: Grammar) -> Iterator[str]:
    if grammar.expectation is not None:
        yield f"%expect {grammar.expectation.shift_reduce}"
        if grammar.expectation.reduce_reduce:
            yield f"%expect-rr {grammar.expectation.reduce_reduce}"
