"""Declare a batch of types that may refer to each other.

First each record and array becomes an empty type, then each alias is followed to one that is
known, and last the fields and elements are filled in.
"""

from dragonet import Span, Symbol
from dragonet.languages.tiger.environment import Environment
from dragonet.languages.tiger.syntax import ArrayType, Name, RecordType, TypeDeclaration
from dragonet.languages.tiger.types import UNKNOWN, Array, Record, Type, listed


def declare_types(environment: Environment, batch: list[TypeDeclaration], scope: Span) -> None:
    environment.refuse_duplicates((d.name for d in batch), "one batch of types")
    declared: list[tuple[Symbol[Type], Name | RecordType | ArrayType]] = []
    for name, definition, span in batch:
        type_ = UNKNOWN
        if not isinstance(definition, Name):
            type_ = (Record if isinstance(definition, RecordType) else Array)(name.text, name.span)
        declared.append((environment.declare(name, "type", type_, span, scope), definition))
    _resolve_aliases(environment, {s: d for s, d in declared if isinstance(d, Name)})
    for symbol, definition in declared:
        match symbol.type, definition:
            case Array() as array, ArrayType(element):
                array.element = environment.named_type(element)
            case Record() as record, RecordType():
                _declare_fields(environment, record, definition, symbol)


def _resolve_aliases(environment: Environment, unresolved: dict[Symbol[Type], Name]) -> None:
    for start in list(unresolved):
        chain: dict[Symbol[Type], None] = {}
        symbol: Symbol[Type] | None = start
        while symbol is not None and symbol in unresolved:
            chain[symbol] = None
            symbol = environment.look_up(unresolved.pop(symbol), "type")
        if symbol is not None and symbol in chain:
            _report_cycle(environment, list(chain)[list(chain).index(symbol) :])
        for alias in chain:
            alias.type = UNKNOWN if symbol is None else symbol.type


def _report_cycle(environment: Environment, cycle: list[Symbol[Type]]) -> None:
    shown = listed((symbol.name for symbol in cycle), " = ") + f" = {cycle[0].name}"
    assert cycle[0].span is not None
    message = f"a cycle of types must pass through a record or an array: {shown}"
    environment.report(message, cycle[0].span)


def _declare_fields(
    environment: Environment, record: Record, definition: RecordType, parent: Symbol[Type]
) -> None:
    environment.refuse_duplicates((field.name for field in definition.fields), "one record type")
    environment.records.append(record)
    for name, annotation, span in definition.fields:
        type_ = environment.named_type(annotation)
        field = Symbol(name.text, "field", type_, name.span, extent=span, parent=parent)
        environment.index.symbols.append(field)
        record.fields.setdefault(name.text, field)
