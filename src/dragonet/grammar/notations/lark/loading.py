"""From the text of a Lark grammar to its terminals and plain rules."""

from collections import Counter
from collections.abc import Collection, Sequence

from dragonet.grammar.notations.lark.definitions import Definitions
from dragonet.grammar.notations.lark.expansion import expand_rules
from dragonet.grammar.notations.lark.imports import ImportPaths
from dragonet.grammar.notations.lark.model import CompiledGrammar, PackageResource, Rule
from dragonet.grammar.notations.lark.terminals import Terminals
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span


def load(
    source: Source,
    starts: Sequence[str],
    import_paths: ImportPaths = (),
    keep_all_tokens: bool = False,
    maybe_placeholders: bool = True,
    terminals_to_keep: Collection[str] = (),
    resource: PackageResource | None = None,
) -> CompiledGrammar:
    """Compile a grammar, or raise `GrammarError`.

    Relative imports start from `resource` if the text is from a package, and else from the name
    of `source`; for the name "<string>", from the main script. If `terminals_to_keep` is "*", the
    grammar is read for its terminals, and needs no start rule.
    """
    definitions = Definitions(source, resource or source.name, import_paths)
    grammar = compile_definitions(definitions, starts, keep_all_tokens, terminals_to_keep)
    if terminals_to_keep != "*":
        require_starts(grammar, starts, source)
    if maybe_placeholders:
        return grammar
    rules = (r._replace(empty_indices=()) if r.empty_indices else r for r in grammar.rules)
    return grammar._replace(rules=tuple(rules))


def compile_definitions(
    definitions: Definitions,
    starts: Sequence[str],
    keep_all_tokens: bool = False,
    terminals_to_keep: Collection[str] = (),
) -> CompiledGrammar:
    terminals = Terminals(definitions)
    rules = _without_unused(expand_rules(definitions, terminals, keep_all_tokens), starts)
    origins = {rule.origin for rule in rules}
    wanted = {*definitions.ignore, *terminals_to_keep}
    for rule in rules:
        for name, is_terminal, _ in rule.symbols:
            if is_terminal:
                wanted.add(name)
            elif name not in origins:
                what = "a terminal" if name in terminals.by_name else "a template"
                raise GrammarError(f"{name} is {what}, and is used as a rule", rule.span)
    kept = (t for t in terminals.by_name.values() if terminals_to_keep == "*" or t.name in wanted)
    declared = (str(name) for name, each in definitions.by_name.items() if each.body is None)
    ignore = tuple(map(str, definitions.ignore))
    files, searches = definitions.files, tuple(dict.fromkeys(definitions.searches))
    return CompiledGrammar(tuple(kept), tuple(rules), ignore, files, tuple(declared), searches)


def require_starts(grammar: CompiledGrammar, starts: Sequence[str], source: Source) -> None:
    origins = {rule.origin for rule in grammar.rules}
    for start in starts:
        if start not in origins:
            raise GrammarError(f"the start rule {start} is not defined", Span(source, 0, 0))


def _without_unused(rules: list[Rule], starts: Sequence[str]) -> list[Rule]:
    """Drop rules by counting references. As in Lark, unreachable rules that form a cycle stay."""
    uses: dict[str, set[str]] = {rule.origin: set() for rule in rules}
    for origin, symbols, *_ in rules:
        uses[origin].update([s.name for s in symbols if not s.is_terminal and s.name != origin])
    references = Counter(name for names in (starts, *uses.values()) for name in names)
    unused = [name for name in uses if not references[name]]
    for origin in unused:
        for name in uses.get(origin, ()):
            references[name] -= 1
            if not references[name]:
                unused.append(name)
    return [rule for rule in rules if references[rule.origin]]
